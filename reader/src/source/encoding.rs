//! Finds a text's encoding.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The encoding that the first bytes give away, or an error if they are not text.
pub(super) fn marked(head: &[u8]) -> Result<Option<&'static Encoding>, &'static str> {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Ok(Some(encoding));
    }
    // Some programs pad a file with zeros.
    let head = &head[..head.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    let zeros = |offset| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, 0) => Ok(None),
        (even, odd) if odd > 4 * even && odd > head.len() / 8 => Ok(Some(UTF_16LE)),
        (even, odd) if even > 4 * odd && even > head.len() / 8 => Ok(Some(UTF_16BE)),
        (even, odd) if even + odd < head.len() / 40 + 2 && !head.iter().any(|byte| (1..9).contains(byte)) => Ok(None),
        _ => Err("this is not text; save it as CSV in UTF-8"),
    }
}

/// The legacy encoding that an XML declaration names.
pub(super) fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// The likeliest encoding of a text that is not valid UTF-8. One that is UTF-8 but for a few bytes
/// is damaged, not legacy.
pub(super) fn guess(bytes: impl Read) -> io::Result<&'static Encoding> {
    /// Bytes of lines with other than ASCII to look at. The detector is slow.
    const ENOUGH: usize = 1 << 20;
    let mut sample = Vec::new();
    for line in BufReader::new(bytes).split(b'\n') {
        let line = line?;
        if !line.is_ascii() {
            sample.extend(line.into_iter().take(16 * ENOUGH).chain([b'\n']));
        }
        if sample.len() >= ENOUGH {
            break;
        }
    }
    let good: usize = sample.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let bad = sample.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if good >= 3 * bad {
        return Ok(UTF_8);
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&sample, true);
    Ok(detector.guess(None, false))
}
