//! The copy of an SVG that participants get. It draws the same, but runs nothing, loads nothing, and
//! has none of the names, titles and comments that could give an answer away.

use super::css::{self, Sheet};
use super::{Named, vocabulary, xml};
use roxmltree::Node;
use std::collections::{BTreeSet, HashMap};

const XLINK: &str = "http://www.w3.org/1999/xlink";

pub struct Copy {
    pub markup: String,
    pub width: f64,
    pub height: f64,
    pub named: Vec<Named>,
    pub removed: Vec<String>,
}

/// Whether an id is needed is known only at the end, when all references have been seen.
enum Piece<'a> {
    Markup(String),
    Id(&'a str),
}

struct Writer<'a> {
    namespace: Option<&'a str>,
    sheet: Sheet<'a>,
    pieces: Vec<Piece<'a>>,
    /// The neutral number of each id that something refers to.
    ids: HashMap<String, usize>,
    elements: usize,
    named: Vec<Named>,
    removed: BTreeSet<&'static str>,
}

pub fn clean(bytes: &[u8]) -> Result<Copy, String> {
    let text = xml::decode(bytes)?;
    let document = xml::parse(&text)?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err("it is not a PNG, JPEG, WebP or SVG picture".into());
    }
    let (width, height) = size(root).ok_or("it has neither a viewBox nor a width and height")?;
    let styles =
        root.descendants().filter(|node| node.is_text() && node.parent().is_some_and(|p| p.has_tag_name("style")));
    let styles = css::without_comments(&styles.filter_map(|node| node.text()).collect::<String>());
    let mut removed = BTreeSet::new();
    removed.extend(
        document
            .root()
            .children()
            .any(|node| node.pi().is_some_and(|pi| pi.target == "xml-stylesheet"))
            .then_some("outside references"),
    );
    let sheet = Sheet::parse(&styles, &mut removed)?;
    let namespace = root.tag_name().namespace();
    let mut writer =
        Writer { namespace, sheet, pieces: Vec::new(), ids: HashMap::new(), elements: 0, named: Vec::new(), removed };

    let mut markup = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#);
    if !root.has_attribute("viewBox") {
        markup += &format!(r#" viewBox="0 0 {width} {height}""#);
    }
    writer.inside(root, true);
    let Writer { sheet, pieces, ids, named, removed, .. } = writer;
    for piece in pieces {
        match piece {
            Piece::Markup(text) => markup += &text,
            Piece::Id(id) => markup.extend(ids.get(id).map(|number| format!(r#" id="svg-{number}""#))),
        }
    }
    // Last, so that the places of the other elements do not depend on it.
    if !sheet.fonts.is_empty() {
        markup += &format!("<style>{}</style>", xml::escape(&sheet.fonts));
    }
    Ok(Copy {
        markup: markup + "</svg>",
        width,
        height,
        named,
        removed: removed.into_iter().map(str::to_owned).collect(),
    })
}

/// In CSS pixels.
fn size(root: Node) -> Option<(f64, f64)> {
    const UNITS: [(&str, f64); 7] = [
        ("px", 1.0),
        ("pt", 96.0 / 72.0),
        ("pc", 16.0),
        ("in", 96.0),
        ("mm", 96.0 / 25.4),
        ("cm", 96.0 / 2.54),
        ("", 1.0),
    ];
    let length = |name| {
        let written = root.attribute(name)?.trim();
        UNITS.iter().find_map(|(unit, px)| Some(written.strip_suffix(unit)?.trim().parse::<f64>().ok()? * px))
    };
    let numbers = root.attribute("viewBox").unwrap_or_default().split([' ', ',', '\t']).filter_map(|n| n.parse().ok());
    let (width, height) = match (length("width"), length("height"), &numbers.collect::<Vec<f64>>()[..]) {
        (Some(width), Some(height), _) => (width, height),
        (Some(width), None, [_, _, w, h]) => (width, width * h / w),
        (None, Some(height), [_, _, w, h]) => (height * w / h, height),
        (None, None, [_, _, w, h]) => (*w, *h),
        _ => return None,
    };
    Some(((width * 100.0).round() / 100.0, (height * 100.0).round() / 100.0))
}

impl<'a> Writer<'a> {
    fn push(&mut self, markup: String) {
        self.pieces.push(Piece::Markup(markup));
    }

    fn element(&mut self, node: Node<'a, 'a>, visible: bool) {
        let name = match node.tag_name().name() {
            "a" if is_lettering(node) => "tspan",
            "a" => "g",
            name => name,
        };
        if name == "script" || node.tag_name().namespace() == self.namespace && !vocabulary::draws(name) {
            self.removed.extend(match name {
                "script" => Some("scripts"),
                "foreignObject" => Some("embedded HTML"),
                "set" | "animate" | "animateMotion" | "animateTransform" => Some("animation"),
                _ if vocabulary::is_unseen(name) => None,
                _ => Some("elements that browsers do not draw"),
            });
            return;
        }
        if node.tag_name().namespace() != self.namespace {
            return;
        }
        let visible = visible && !vocabulary::is_template(name);
        let (id, classes) = (node.attribute("id"), node.attribute("class"));
        if visible && id.or(classes).is_some() {
            let classes = classes.unwrap_or_default().split_whitespace().map(str::to_owned).collect();
            self.named.push(Named { place: self.elements, id: id.map(str::to_owned), classes });
        }
        self.elements += 1;
        self.push(format!("<{name}"));
        self.inside(node, visible);
        self.push(format!("</{name}>"));
    }

    /// An element's attributes and content.
    fn inside(&mut self, node: Node<'a, 'a>, visible: bool) {
        self.pieces.extend(node.attribute("id").map(Piece::Id));
        let is_root = node.parent_element().is_none();
        let mut attributes = Vec::new();
        for attribute in node.attributes() {
            match (attribute.namespace(), attribute.name()) {
                (None, "width" | "height" | "x" | "y") if is_root => {}
                (None, name) if name.starts_with("on") => drop(self.removed.insert("scripts")),
                (None, name) if vocabulary::is_attribute(name) => {
                    attributes.extend(self.value(attribute.value()).map(|value| (name, value)))
                }
                (Some(roxmltree::NS_XML_URI), "space") => attributes.push(("xml:space", attribute.value().to_owned())),
                _ => {}
            }
        }
        let plain = node.attributes().find(|each| each.namespace().is_none() && each.name() == "href");
        if let Some(target) = plain.map(|each| each.value()).or(node.attribute((XLINK, "href"))) {
            attributes.extend(self.reference(target.trim(), node.tag_name().name()).map(|target| ("href", target)));
        }
        let own = css::without_comments(node.attribute("style").unwrap_or_default());
        let mut style = String::new();
        for (name, value) in self.sheet.blocks(node).into_iter().chain([&own[..]]).flat_map(css::declarations) {
            if vocabulary::is_property(name) && !(is_root && matches!(name, "width" | "height" | "max-width")) {
                style.extend(self.value(value).map(|value| format!("{name}:{value};")));
            }
        }
        attributes.extend((!style.is_empty()).then_some(("style", style)));
        let written: String =
            attributes.iter().map(|(name, value)| format!(r#" {name}="{}""#, xml::escape(value))).collect();
        self.push(written + ">");
        for child in node.children() {
            if child.is_element() {
                self.element(child, visible);
            } else if child.is_text() && is_lettering(child) {
                self.push(xml::escape(child.text().unwrap_or_default()));
            }
        }
    }

    fn neutral(&mut self, id: &str) -> String {
        let next = self.ids.len();
        format!("#svg-{}", self.ids.entry(id.to_owned()).or_insert(next))
    }

    fn reference(&mut self, target: &str, element: &str) -> Option<String> {
        match (target.strip_prefix('#'), element) {
            (Some(_), "a") => None,
            (Some(id), _) => Some(self.neutral(id)),
            (None, "image" | "feImage") if target.starts_with("data:image/") => Some(target.to_owned()),
            (None, _) => {
                self.removed.insert("outside references");
                None
            }
        }
    }

    /// A value with its references renamed; `None` if one of them leads outside.
    fn value(&mut self, mut rest: &str) -> Option<String> {
        let mut value = String::new();
        let lower = rest.to_ascii_lowercase();
        // An escape could spell any function.
        let mut outside = rest.contains('(')
            && (rest.contains('\\') || ["image-set(", "src(", "image("].iter().any(|f| lower.contains(f)));
        while let Some(start) = lower[lower.len() - rest.len()..].find("url(") {
            let (target, after) = rest[start + 4..].split_once(')').unwrap_or_default();
            match target.trim().trim_matches(['"', '\'']).strip_prefix('#') {
                Some(id) => value += &format!("{}url({})", &rest[..start], self.neutral(id)),
                None => outside = true,
            }
            rest = after;
        }
        self.removed.extend(outside.then_some("outside references"));
        (!outside).then(|| value + rest)
    }
}

fn is_lettering(node: Node) -> bool {
    node.ancestors().any(|each| each.is_element() && each.tag_name().name() == "text")
}
