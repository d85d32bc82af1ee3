//! Renders a researcher's Markdown so that it can run no script and load nothing from elsewhere.

use pulldown_cmark::{CowStr, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd, html};

/// Tags that only shape words, and that Markdown has no or not always a spelling for.
const SHAPING: [&str; 7] = ["b", "strong", "i", "em", "u", "sub", "sup"];
/// Tags that an author would expect to work. Any other word in angle brackets is text.
const MARKUP: &str = "a audio blockquote body button center code details div embed font form h1 h2 h3 h4 h5 h6 hr html \
    iframe img input li mark object ol p pre script small span style svg table tbody td th thead tr ul video";

enum Html<'a> {
    Break,
    Open(&'static str),
    Close(&'static str),
    Comment,
    Unsupported(&'a str),
    Text(&'a str),
}

/// Splits raw HTML into tags and the text between them.
fn pieces(mut raw: &str) -> impl Iterator<Item = Html<'_>> {
    std::iter::from_fn(move || {
        let length = match raw.as_bytes() {
            [] => return None,
            [b'<', b'!', b'-', b'-', ..] => raw.find("-->").map(|end| end + 3),
            [b'<', ..] => raw.find('>').map(|end| end + 1),
            _ => raw.find('<'),
        };
        let piece;
        (piece, raw) = raw.split_at(length.unwrap_or(raw.len()));
        let Some(tag) = piece.strip_prefix('<').map(str::to_ascii_lowercase) else { return Some(Html::Text(piece)) };
        let bare = tag.trim_matches(['/', '>', ' ']);
        let name = bare.split([' ', '\n']).next().unwrap_or_default();
        Some(match SHAPING.iter().find(|known| **known == bare) {
            Some(known) if tag.starts_with('/') => Html::Close(known),
            Some(known) => Html::Open(known),
            None if bare == "br" => Html::Break,
            None if tag.starts_with("!--") => Html::Comment,
            None if MARKUP.split(' ').chain(SHAPING).any(|known| known == name) => Html::Unsupported(piece),
            None => Html::Text(piece),
        })
    })
}

/// The events with their places in the text. A block of HTML comes as one event.
fn events(markdown: &str) -> impl Iterator<Item = (Event<'_>, std::ops::Range<usize>)> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES).into_offset_iter().filter_map(|(event, range)| match event {
        Event::Start(Tag::HtmlBlock) => Some((Event::InlineHtml(markdown[range.clone()].into()), range)),
        Event::Html(_) | Event::End(TagEnd::HtmlBlock) => None,
        event => Some((event, range)),
    })
}

fn is_web_link(kind: LinkType, address: &str) -> bool {
    kind == LinkType::Email || ["https://", "http://", "mailto:"].iter().any(|start| address.starts_with(start))
}

/// `picture` gives the address of a picture that the text names. Without one, its description is shown.
/// Only web and mail links are kept. Headings start at level 2, below the page's own.
pub fn to_html(markdown: &str, picture: impl Fn(&str) -> Option<String>) -> String {
    let (mut kept, mut open, mut out) = (Vec::new(), Vec::new(), Vec::new());
    let tag = |markup: String| Event::InlineHtml(CowStr::from(markup));
    for (event, _) in events(markdown) {
        match event {
            Event::InlineHtml(raw) => out.extend(pieces(&raw).filter_map(|piece| match piece {
                Html::Break => Some(Event::HardBreak),
                Html::Open(name) => {
                    open.push(name);
                    Some(tag(format!("<{name}>")))
                }
                Html::Close(name) => {
                    open.remove(open.iter().rposition(|each| *each == name)?);
                    Some(tag(format!("</{name}>")))
                }
                Html::Comment => None,
                Html::Unsupported(text) | Html::Text(text) => Some(Event::Text(text.to_owned().into())),
            })),
            Event::Start(Tag::Image { link_type, dest_url, title, id }) => {
                let address = picture(&dest_url);
                kept.push(address.is_some());
                out.extend(
                    address.map(|address| Event::Start(Tag::Image { link_type, dest_url: address.into(), title, id })),
                );
            }
            Event::Start(Tag::Link { link_type, ref dest_url, .. }) => {
                kept.push(is_web_link(link_type, dest_url));
                out.extend(is_web_link(link_type, dest_url).then_some(event));
            }
            Event::End(TagEnd::Link | TagEnd::Image) => out.extend((kept.pop() == Some(true)).then_some(event)),
            Event::Start(Tag::Heading { level, id, classes, attrs }) => {
                out.push(Event::Start(Tag::Heading { level: level.max(HeadingLevel::H2), id, classes, attrs }));
            }
            Event::End(TagEnd::Heading(level)) => out.push(Event::End(TagEnd::Heading(level.max(HeadingLevel::H2)))),
            other => out.push(other),
        }
    }
    out.extend(open.iter().rev().map(|name| tag(format!("</{name}>"))));
    let mut page = String::new();
    html::push_html(&mut page, out.into_iter());
    // The writer aligns cells by a style attribute, which the content security policy forbids.
    ["<th", "<td"]
        .iter()
        .fold(page, |page, cell| page.replace(&format!("{cell} style=\"text-align: "), &format!("{cell} class=\"")))
}

/// What a check must look at.
pub(crate) enum Finding {
    Picture(String),
    /// A link whose words are shown without it.
    Link(String),
    Markup(String),
    /// Lines that would run together, or a row that would lose cells.
    BrokenTable,
}

/// Each with its offset in the text.
pub(crate) fn findings(markdown: &str) -> Vec<(usize, Finding)> {
    let is_rule = |line: &str| line.contains('|') && line.contains("--") && line.chars().all(|c| "|-: ".contains(c));
    let cells = |row: &str| row.replace("\\|", "").trim().trim_matches('|').split('|').count();
    let (mut found, mut columns) = (Vec::new(), 0);
    for (event, range) in events(markdown) {
        let (at, written) = (range.start, &markdown[range]);
        match event {
            Event::Start(Tag::Image { dest_url, .. }) => found.push((at, Finding::Picture(dest_url.into_string()))),
            Event::Start(Tag::Link { link_type, dest_url, .. }) if !is_web_link(link_type, &dest_url) => {
                found.push((at, Finding::Link(dest_url.into_string())));
            }
            Event::InlineHtml(raw) => found.extend(pieces(&raw).find_map(|piece| match piece {
                Html::Unsupported(tag) => Some((at, Finding::Markup(tag.chars().take(40).collect()))),
                _ => None,
            })),
            Event::Start(Tag::Table(alignments)) => columns = alignments.len(),
            Event::Start(Tag::TableRow) if cells(written) > columns => found.push((at, Finding::BrokenTable)),
            Event::Start(Tag::Paragraph) => {
                let rows = written.lines().filter(|line| line.trim_start().starts_with('|')).count();
                found.extend((rows > 1 || written.lines().any(is_rule)).then_some((at, Finding::BrokenTable)));
            }
            _ => {}
        }
    }
    found
}

/// Makes plain text safe to insert into a line of Markdown.
pub fn escape(text: &str) -> String {
    let marked = |c: char| "\\*[]<`".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(marked).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn html(markdown: &str) -> String {
        to_html(markdown, |name| (name == "own.png").then(|| "/p/1".to_owned()))
    }

    #[test]
    fn nothing_runs_and_nothing_is_loaded_from_elsewhere() {
        assert_eq!(
            html(
                "# T\n\nA <b onclick=x>b <your name> [x](javascript:y) ![alt](https://e.org/i.png) [ok](https://e.org)"
            ),
            "<h2>T</h2>\n<p>A &lt;b onclick=x&gt;b &lt;your name&gt; x alt <a href=\"https://e.org\">ok</a></p>\n"
        );
    }

    #[test]
    fn pictures_tables_and_breaks_are_shown() {
        assert_eq!(
            html("a<br>b<!-- note --> m<sup>2</sup> ![A](own.png)"),
            "<p>a<br />\nb m<sup>2</sup> <img src=\"/p/1\" alt=\"A\" /></p>\n"
        );
        assert!(html("|a|b|\n|-|-:|\n|1|2|").contains("<td>1</td><td class=\"right\">2</td>"));
        assert_eq!(html("<b>never closed"), "<p><b>never closed</p>\n</b>");
    }

    #[test]
    fn escaped_text_renders_as_written() {
        assert_eq!(html(&escape("a *b* [c](d)")), "<p>a *b* [c](d)</p>\n");
    }
}
