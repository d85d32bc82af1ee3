//! Turns a file's bytes into text.

use chardetng::EncodingDetector;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{MAX_FILE_BYTES, quoted};
use crate::Error;

/// The text with LF line ends. A byte-order mark decides the encoding, then `named`; a legacy code
/// page is guessed, with a warning.
pub(super) fn text(bytes: &[u8], named: Option<&str>, warnings: &mut Vec<String>) -> Result<String, Error> {
    if bytes.len() > MAX_FILE_BYTES {
        let cause = format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
        return Err(Error::input("", cause));
    }
    if [b"PK\x03\x04".as_slice(), b"\xd0\xcf\x11\xe0", b"\x1f\x8b"].iter().any(|magic| bytes.starts_with(magic)) {
        return Err(Error::input("", "this is a workbook or an archive; save the points as CSV or GeoJSON"));
    }
    let (encoding, mark) = match (Encoding::for_bom(bytes), named) {
        (Some(marked), _) => marked,
        (None, Some(name)) => {
            let unknown = || Error::input("encoding", format!("{} is not known; try windows-1252", quoted(name)));
            (Encoding::for_label(name.as_bytes()).ok_or_else(unknown)?, 0)
        }
        (None, None) => (guess(bytes, warnings), 0),
    };
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if damaged {
        let line = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER));
        let cause = format!(
            "this is not {} text; save the file as UTF-8, or name its encoding with --encoding",
            encoding.name()
        );
        return Err(Error::input(format!("line {}", line.unwrap_or(0) + 1), cause));
    }
    // DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
    let text = text.trim_end_matches(['\u{1a}', '\0']).replace('\u{feff}', "");
    if text.trim().is_empty() {
        return Err(Error::input("", "the file is empty"));
    }
    Ok(text)
}

fn guess(bytes: &[u8], warnings: &mut Vec<String>) -> &'static Encoding {
    let zeros_at = |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    for (offset, encoding) in [(1, UTF_16LE), (0, UTF_16BE)] {
        if zeros_at(offset) > bytes.len() / 8 && zeros_at(offset) > zeros_at(1 - offset) {
            return encoding;
        }
    }
    let (mut letters, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        letters += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    // A few faults among many good letters are damage to UTF-8, not another encoding.
    if faults * 3 <= letters {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new();
    detector.feed(bytes, true);
    let encoding = detector.guess(None, false);
    warnings.push(format!(
        "The file is not UTF-8 and was read as {}. If names look wrong, save it as UTF-8 or use --encoding.",
        encoding.name()
    ));
    encoding
}
