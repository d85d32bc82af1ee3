use super::*;
use proptest::prelude::*;

fn svg(inside: &str) -> Examined {
    let file = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:ink="urn:x" width="72pt" height="1in">{inside}</svg>"#
    );
    examine(file.as_bytes()).unwrap()
}

#[test]
fn scripts_and_outside_references_go_with_a_warning() {
    for (inside, removed) in [
        ("<script>evil()</script>", "scripts"),
        (r#"<rect onclick="evil()"/>"#, "scripts"),
        (r#"<h:script xmlns:h="http://www.w3.org/1999/xhtml">evil()</h:script>"#, "scripts"),
        (r#"<a xlink:href="javascript:evil()"><rect/></a>"#, "outside references"),
        (r#"<image href="https://evil.example/a.png"/>"#, "outside references"),
        (r#"<use href="evil.svg#a"/>"#, "outside references"),
        (r#"<rect fill="URL(//evil.example#a)"/>"#, "outside references"),
        (r#"<rect style="fill:u\72l(//evil.example)"/>"#, "outside references"),
        ("<style>@import url(//evil.example); rect{fill:red}</style>", "outside references"),
        ("<style>@font-face{font-family:a;src:url(//evil.example)}</style>", "outside references"),
        ("<foreignObject><p>evil</p></foreignObject>", "embedded HTML"),
        (r#"<rect><set attributeName="fill" to="evil"/></rect>"#, "animation"),
    ] {
        let Examined { picture, cleaned } = svg(inside);
        assert_eq!(picture.removed, [removed], "{inside}");
        assert!(!cleaned.unwrap().contains("evil"), "{inside}");
    }
}

#[test]
fn no_name_gives_the_answer_away_and_styles_still_apply() {
    let Examined { picture, cleaned } = svg(
        r##"<!-- secret --><title>secret</title><style>.pick{fill:red} #secret{fill:url(#secret-paint)}</style>
        <defs><linearGradient id="secret-paint" class="pick"/></defs>
        <g ink:label="secret" data-is="secret" answer="secret"><rect class="pick" style="stroke:blue"/><rect id="secret" class="pick secret"/></g>"##,
    );
    assert_eq!((picture.width, picture.height, picture.removed.len()), (96.0, 96.0, 0));
    assert_eq!(
        cleaned.unwrap(),
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="0 0 96 96"><defs><linearGradient id="svg-0" style="fill:red;"></linearGradient></defs><g><rect style="fill:red;stroke:blue;"></rect><rect style="fill:red;fill:url(#svg-0);"></rect></g></svg>"#
    );
    let named: Vec<_> = picture.named.iter().map(|each| (each.place, each.id.as_deref())).collect();
    assert_eq!(named, [(3, None), (4, Some("secret"))]);
}

#[test]
fn what_no_browser_could_show_is_refused_with_the_cause() {
    let png = [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x03\0\0\0\x02"[..], &[0; 13], b"IEND\xaeB`\x82"].concat();
    assert_eq!(examine(&png).map(|each| (each.picture.width, each.picture.height)), Ok((3.0, 2.0)));
    let deep = format!(r#"<svg viewBox="0 0 9 9">{}"#, r#"<g a="/>">"#.repeat(100_000));
    for (bytes, cause) in [
        (&png[..30], "cut off"),
        (b"GIF89a", "not a PNG"),
        (b"<html></html>", "not a PNG"),
        (b"<svg><g></svg>", "not valid SVG"),
        (b"<svg/>", "neither a viewBox"),
        (br#"<svg width="9000" height="9000"/>"#, "16 million"),
        (deep.as_bytes(), "nested"),
    ] {
        assert!(examine(bytes).err().unwrap().contains(cause), "{cause}");
    }
}

#[test]
fn a_declared_encoding_is_followed() {
    let file = b"<?xml version='1.0' encoding='ISO-8859-1'?><svg viewBox='0 0 9 9'><text>K\xf6ln &lt; 3</text></svg>";
    assert!(examine(file).unwrap().cleaned.unwrap().contains("<text>Köln &lt; 3</text>"));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_style_gives_well_formed_markup(style in r#"([a-z:;{}()#"'/*\\@, é]|url\(|@font-face){0,30}"#) {
        let escaped = xml::escape(&style);
        let cleaned = svg(&format!(r#"<style>{escaped}</style><a style="{escaped}" fill="{escaped}"/>"#)).cleaned.unwrap();
        prop_assert!(roxmltree::Document::parse(&cleaned).is_ok());
    }
}
