//! Renders a researcher's Markdown so that it can run no script and load nothing.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};

/// Raw HTML is shown as text and an image as its description. Only web and mail
/// links are kept. Headings start at level 2, below the page's own.
pub fn to_html(markdown: &str) -> String {
    let mut link_kept = false;
    let events = Parser::new_ext(markdown, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
        Event::Start(Tag::Link { link_type, ref dest_url, .. }) => {
            link_kept = link_type == pulldown_cmark::LinkType::Email
                || ["https://", "http://", "mailto:"].iter().any(|start| dest_url.starts_with(start));
            link_kept.then_some(event)
        }
        Event::End(TagEnd::Link) => link_kept.then_some(event),
        Event::Start(Tag::Heading { level, id, classes, attrs }) => {
            Some(Event::Start(Tag::Heading { level: level.max(HeadingLevel::H2), id, classes, attrs }))
        }
        Event::End(TagEnd::Heading(level)) => Some(Event::End(TagEnd::Heading(level.max(HeadingLevel::H2)))),
        other => Some(other),
    });
    let mut out = String::new();
    html::push_html(&mut out, events);
    out
}

/// Makes plain text safe to insert into a line of Markdown.
pub fn escape(text: &str) -> String {
    let marked = |c: char| "\\*[]<`".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(marked).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text_and_nothing_is_loaded() {
        let html = to_html("# T\n\nA <b>b</b> [x](javascript:y) ![alt](https://e.org/i.png) [ok](https://e.org)");
        assert_eq!(html, "<h2>T</h2>\n<p>A &lt;b&gt;b&lt;/b&gt; x alt <a href=\"https://e.org\">ok</a></p>\n");
    }

    #[test]
    fn escaped_text_renders_as_written() {
        assert_eq!(to_html(&escape("a *b* [c](d)")), "<p>a *b* [c](d)</p>\n");
    }
}
