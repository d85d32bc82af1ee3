//! An SVG's style sheets, resolved to declarations for each element, so that its copy needs no ids or classes.

use super::xml::unquoted;
use roxmltree::Node;
use simplecss::{AttributeOperator, PseudoClass, Selector};
use std::collections::BTreeSet;

/// Each is tried on each element.
const MAX_RULES: usize = 1_000;

#[derive(Default)]
pub struct Sheet<'a> {
    /// Weakest first.
    rules: Vec<(Selector<'a>, &'a str)>,
    /// The `@font-face` rules that carry their font.
    pub fonts: String,
}

pub fn without_comments(css: &str) -> String {
    let mut parts = css.split("/*");
    let first = parts.next().unwrap_or_default();
    [first].into_iter().chain(parts.map(|part| part.split_once("*/").map_or("", |(_, after)| after))).collect()
}

/// Each property with its value.
pub fn declarations(mut block: &str) -> impl Iterator<Item = (&str, &str)> {
    let parts = std::iter::from_fn(move || {
        let end = unquoted(block, ';').unwrap_or(block.len());
        let part = Some(&block[..end]).filter(|_| !block.is_empty());
        block = block.get(end + 1..).unwrap_or_default();
        part
    });
    parts.filter_map(|part| part.split_once(':')).map(|(name, value)| (name.trim(), value.trim()))
}

impl<'a> Sheet<'a> {
    /// `removed` gets what cannot be kept.
    pub fn parse(mut css: &'a str, removed: &mut BTreeSet<&'static str>) -> Result<Self, String> {
        let mut sheet = Self::default();
        while let Some(open) = unquoted(css, '{') {
            let (mut selectors, close) = (css[..open].trim(), closing_brace(css, open));
            let block = &css[open + 1..close];
            css = css.get(close + 1..).unwrap_or_default();
            while let Some(end) = unquoted(selectors, ';') {
                removed.extend(selectors.starts_with("@import").then_some("outside references"));
                selectors = selectors[end + 1..].trim();
            }
            if selectors == "@font-face" {
                let carried = block
                    .split("url(")
                    .skip(1)
                    .all(|url| url.trim_start_matches([' ', '"', '\'']).starts_with("data:"));
                match carried && !block.contains('\\') {
                    true => sheet.fonts += &format!("@font-face{{{block}}}"),
                    false => drop(removed.insert("outside references")),
                }
                continue;
            }
            for written in selectors.split(',').map(str::trim) {
                match Selector::parse(if written == ":root" { "svg" } else { written })
                    .filter(|_| !written.starts_with('@'))
                {
                    Some(selector) => sheet.rules.push((selector, block)),
                    None => drop(removed.insert("style rules beyond plain selectors")),
                }
            }
        }
        removed.extend(css.contains("@import").then_some("outside references"));
        if sheet.rules.len() > MAX_RULES {
            return Err(format!("it has more than {MAX_RULES} style rules"));
        }
        sheet.rules.sort_by_key(|(selector, _)| selector.specificity());
        Ok(sheet)
    }

    /// The blocks that apply to an element, weakest first.
    pub fn blocks(&self, node: Node) -> Vec<&'a str> {
        self.rules.iter().filter(|(selector, _)| selector.matches(&Element(node))).map(|(_, block)| *block).collect()
    }
}

fn closing_brace(css: &str, open: usize) -> usize {
    let mut depth = 0;
    let close = css[open..].bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    });
    close.map_or(css.len(), |close| open + close)
}

struct Element<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Element)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Element)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
