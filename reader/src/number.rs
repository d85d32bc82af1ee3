//! Numbers, truth values and missing values as they are spelt in the wild.

use unicode_normalization::UnicodeNormalization;

/// Magnitudes outside these are refused or read as zero, so that no sum of cubes leaves `f64`.
const LARGEST: f64 = 1e50;
const SMALLEST: f64 = 1e-50;
const GROUP_SPACERS: [char; 3] = [' ', '\'', '’'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl DecimalMark {
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    /// Reads a number with this mark. The other mark, or a space, may group thousands. `75%` is 75,
    /// and a list of one number, `[0.53]`, is that number.
    #[inline]
    pub fn read(self, text: &str) -> Option<f64> {
        let value = self.read_any_size(text)?;
        (value.abs() <= LARGEST).then_some(if value.abs() < SMALLEST { 0.0 } else { value })
    }

    /// [`read`](Self::read) for every finite number.
    #[inline]
    pub fn read_any_size(self, text: &str) -> Option<f64> {
        let plain = (self == Self::Point || !text.contains('.')).then(|| text.parse().ok()).flatten();
        let value: f64 = plain.or_else(|| only_element(text)).or_else(|| self.respell(text)?.parse().ok())?;
        value.is_finite().then_some(value)
    }

    fn respell(self, text: &str) -> Option<String> {
        let (mark, grouper) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let text = plain(text);
        let text = text.strip_suffix('%').map_or(&*text, str::trim_end);
        let (whole, fraction) = text.split_once(mark).map_or((text, None), |(w, f)| (w, Some(f)));
        let groups: Vec<_> = whole.split(|c| c == grouper || GROUP_SPACERS.contains(&c)).collect();
        if let [first, rest @ ..] = groups.as_slice()
            && !rest.is_empty()
        {
            let first = first.trim_start_matches(['-', '+']);
            let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
            let triples = rest.iter().all(|group| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit()));
            if !(leads && triples) {
                return None;
            }
        }
        Some(groups.concat() + &fraction.map(|digits| format!(".{digits}")).unwrap_or_default())
    }

    /// The mark that `text` can only have been written with.
    pub fn shown_by(text: &str) -> Option<Self> {
        match (Self::Point.read_any_size(text), Self::Comma.read_any_size(text)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }

    /// Whether `text` needs a known mark. Semicolons between cells are the sign of a country where
    /// even 1.234 may be a whole number.
    pub(crate) fn is_needed_for(text: &str, separator: Option<u8>) -> bool {
        (text.contains(',') || separator == Some(b';'))
            && matches!((Self::Point.read(text), Self::Comma.read(text)), (Some(a), Some(b)) if a != b)
    }
}

/// With ASCII digits, signs and spaces, and without the apostrophe that keeps a spreadsheet from
/// interpreting a cell.
pub fn plain(text: &str) -> String {
    let text = text.trim().trim_start_matches('\'');
    if text.is_ascii() {
        return text.to_owned();
    }
    // Normalising would turn 10² into 102.
    let kept = |c: char| if matches!(c, '²' | '³' | '¹' | '\u{2070}'..='\u{209f}') { '^' } else { c };
    text.chars().map(kept).nfkc().map(|c| if matches!(c, '\u{2212}' | '\u{2013}') { '-' } else { c }).collect()
}

/// The number in a list of one, as Python and JavaScript print it whatever the country.
fn only_element(text: &str) -> Option<f64> {
    let inside = text.strip_prefix('[')?.strip_suffix(']')?.trim().trim_matches(['\'', '"']);
    inside.strip_prefix("np.float64(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(inside).parse().ok()
}

pub fn is_percentage(text: &str) -> bool {
    text.ends_with(['%', '％'])
}

/// Whether a cell has only digits and what may stand between them. Quicker than reading it.
#[inline]
pub(crate) fn looks_numeric(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',' | b'-'))
        && text.bytes().any(|b| b.is_ascii_digit())
}

/// What R, pandas, JavaScript, SQL and spreadsheets write for no name. "None", "null" and "-" may be real levels.
#[inline]
pub fn is_missing_name(text: &str) -> bool {
    matches!(text, "" | "NA" | "N/A" | "n/a" | "#N/A" | "#NV" | "<NA>" | "NaN" | "nan" | "NULL" | "undefined" | "\\N")
}

/// What they, Python, SPSS and people write for no number.
#[inline]
pub fn is_missing(text: &str) -> bool {
    const SPELLINGS: [&str; 15] =
        ["na", "n/a", "n.a.", "nan", "null", "none", "undefined", "[]", "[none]", "#null!", ".", "-", "--", "–", "—"];
    !text.starts_with(|c: char| c.is_ascii_digit())
        && (is_missing_name(text) || SPELLINGS.iter().any(|spelling| text.eq_ignore_ascii_case(spelling)))
}

#[inline]
pub fn truth(text: &str) -> Option<bool> {
    let among = |words: [&str; 6]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    if among(["1", "true", "yes", "wahr", "vrai", "verdadero"]) {
        Some(true)
    } else {
        among(["0", "false", "no", "falsch", "faux", "falso"]).then_some(false)
    }
}

/// A number whose reading does not depend on knowing the decimal mark.
pub fn unambiguous(text: &str) -> Option<f64> {
    match (DecimalMark::Point.read(text), DecimalMark::Comma.read(text)) {
        (Some(point), Some(comma)) if point != comma => None,
        (point, comma) => point.or(comma),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_the_readings_that_a_person_would_see() {
        for (text, point, comma) in [
            ("12", Some(12.0), Some(12.0)),
            ("0.626", Some(0.626), None),
            ("0,626", None, Some(0.626)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("1.234,5", None, Some(1234.5)),
            ("1\u{a0}234,5", None, Some(1234.5)),
            ("1'234.5", Some(1234.5), None),
            ("−1,5E-2", None, Some(-0.015)),
            ("４８．４", Some(48.4), None),
            ("75%", Some(75.0), Some(75.0)),
            ("7,5\u{a0}%", None, Some(7.5)),
            ("[1.234]", Some(1.234), Some(1.234)),
            ("[np.float64(0.53)]", Some(0.53), Some(0.53)),
            ("[1,2]", None, None),
            ("10²", None, None),
            ("1.2.3", None, None),
            ("12 34", None, None),
            ("inf", None, None),
            ("NaN", None, None),
            ("1e300", None, None),
        ] {
            assert_eq!((DecimalMark::Point.read(text), DecimalMark::Comma.read(text)), (point, comma), "{text}");
        }
    }

    #[test]
    fn none_is_no_number_but_may_be_a_level() {
        assert!(["None", "undefined", "[]", "NA", ""].into_iter().all(is_missing));
        assert!(is_missing_name("undefined") && !is_missing_name("None") && !is_missing("0"));
    }
}
