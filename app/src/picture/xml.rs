//! From the bytes of an SVG to its tree, within limits.

use encoding_rs::{Encoding, UTF_8};
use roxmltree::{Document, ParsingOptions};

/// The parser and the copy both recurse.
const MAX_DEPTH: usize = 200;
const MAX_NODES: u32 = 400_000;

/// In the encoding that the file marks or declares.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let declared = opening.split_once("encoding=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let encoding = declared.and_then(|label| Encoding::for_label(label.as_bytes())).filter(|e| e.is_ascii_compatible());
    let (text, _, damaged) = encoding.unwrap_or(UTF_8).decode(bytes);
    match text.trim_start() {
        text if !text.starts_with('<') => Err("it is not a PNG, JPEG, WebP or SVG picture".into()),
        _ if damaged => Err("its text is not in the encoding that it declares; save it as UTF-8".into()),
        text => Ok(text.to_owned()),
    }
}

pub fn parse(text: &str) -> Result<Document<'_>, String> {
    if depth(text) > MAX_DEPTH {
        return Err(format!("its elements are nested more than {MAX_DEPTH} deep"));
    }
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|cause| format!("it is not valid SVG ({cause})"))
}

fn depth(mut text: &str) -> usize {
    let (mut depth, mut deepest) = (0_usize, 0);
    while let Some((_, rest)) = text.split_once('<') {
        let after = |end: &str| rest.split_once(end).map_or("", |(_, after)| after);
        text = match rest.as_bytes() {
            [b'!', b'-', b'-', ..] => after("-->"),
            [b'!', b'[', ..] => after("]]>"),
            [b'?', ..] => after("?>"),
            [b'!', ..] => rest,
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                rest
            }
            _ => {
                let end = unquoted(rest, '>').unwrap_or(rest.len());
                depth += usize::from(!rest[..end].ends_with('/'));
                deepest = deepest.max(depth);
                &rest[end..]
            }
        };
    }
    deepest
}

/// Where `wanted` first stands outside quotes and round brackets.
pub fn unquoted(text: &str, wanted: char) -> Option<usize> {
    let mut closing = None;
    text.char_indices().find_map(|(at, letter)| {
        match (closing, letter) {
            (None, _) if letter == wanted => return Some(at),
            (None, '"' | '\'') => closing = Some(letter),
            (None, '(') => closing = Some(')'),
            (Some(end), _) if letter == end => closing = None,
            _ => {}
        }
        None
    })
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
