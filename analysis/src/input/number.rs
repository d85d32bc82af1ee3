//! Numbers, truth values and missing values as they are spelt in the wild.

/// Magnitudes outside these are refused or read as zero, so that no sum of cubes leaves `f64`.
const LARGEST: f64 = 1e50;
const SMALLEST: f64 = 1e-50;
const GROUP_SPACERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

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

    /// Reads a number with this mark. The other mark, or a space, may group thousands.
    pub fn read(self, text: &str) -> Option<f64> {
        let plain = (self == Self::Point).then(|| text.parse().ok()).flatten();
        let value: f64 = plain.or_else(|| self.respell(text)?.parse().ok())?;
        (value.abs() <= LARGEST).then_some(if value.abs() < SMALLEST { 0.0 } else { value })
    }

    fn respell(self, text: &str) -> Option<String> {
        let (mark, grouper) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let text = text.replace('−', "-");
        let (whole, fraction) = text.split_once(mark).map_or((&*text, None), |(w, f)| (w, Some(f)));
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
        match (Self::Point.read(text), Self::Comma.read(text)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

/// What R, pandas, SQL and spreadsheets write for no name. "null" and "-" may be real levels.
pub fn is_missing_name(text: &str) -> bool {
    ["", "NA", "N/A", "n/a", "#N/A", "#NV", "<NA>", "NaN", "nan", "NULL"].contains(&text)
}

/// What they, SPSS and people write for no number.
pub fn is_missing(text: &str) -> bool {
    is_missing_name(text) || ["na", "nan", "null", ".", "-"].iter().any(|spelling| text.eq_ignore_ascii_case(spelling))
}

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
            ("1.2.3", None, None),
            ("12 34", None, None),
            ("inf", None, None),
            ("NaN", None, None),
            ("1e300", None, None),
        ] {
            assert_eq!((DecimalMark::Point.read(text), DecimalMark::Comma.read(text)), (point, comma), "{text}");
        }
    }
}
