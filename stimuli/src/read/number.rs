//! Numbers and angles as people write them.

use unicode_normalization::UnicodeNormalization;

use super::quoted;

/// What a file's numbers show its decimal mark to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
    Unknown,
}

impl DecimalMark {
    /// The mark of the first number in which it cannot be a thousands separator.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, comma_is_likely: bool) -> Self {
        let has_comma = std::cell::Cell::new(false);
        let shown = cells.map(plain).find_map(|text| {
            has_comma.set(has_comma.get() || text.contains(','));
            let mark = text.chars().rfind(|c| matches!(c, '.' | ','))?;
            let other = if mark == '.' { Self::Comma } else { Self::Point };
            let this = if mark == '.' { Self::Point } else { Self::Comma };
            match (is_grouped(&text, mark), text.matches(mark).count()) {
                (false, _) => Some(this),
                (true, 1) => None,
                (true, _) => Some(other),
            }
        });
        shown.unwrap_or(if comma_is_likely && has_comma.get() { Self::Comma } else { Self::Unknown })
    }
}

/// With ASCII digits and signs, and without the spaces or apostrophes that group digits.
fn plain(text: &str) -> String {
    let text: String = text.nfkc().map(|c| if matches!(c, '\u{2212}' | '\u{2013}') { '-' } else { c }).collect();
    let text = text.trim().trim_start_matches('\'');
    let whole = text.split(['.', ',']).next().unwrap_or_default();
    let grouping = [' ', '\'', '’'].into_iter().find(|&mark| is_grouped(whole, mark));
    grouping.map_or_else(|| text.to_owned(), |mark| text.replace(mark, ""))
}

/// Whether `text` is a whole number with `mark` between its groups of three digits.
fn is_grouped(text: &str, mark: char) -> bool {
    let Some((first, rest)) = text.trim_start_matches(['-', '+']).split_once(mark) else {
        return false;
    };
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3 && digits(group))
}

/// A finite number. The error is a cause that follows the column's name.
pub(super) fn number(cell: &str, mark: DecimalMark) -> Result<f64, String> {
    let text = plain(cell);
    if mark == DecimalMark::Unknown && is_grouped(&text, ',') {
        let (decimal, whole) = (text.replace(',', "."), text.replace(',', ""));
        return Err(format!("is {}, which may mean {decimal} or {whole}; write it one of these ways", quoted(cell)));
    }
    let (decimal, grouping) = if mark == DecimalMark::Comma { (',', '.') } else { ('.', ',') };
    let whole = text.split(decimal).next().unwrap_or_default();
    let text =
        if is_grouped(whole, grouping) { text.replacen(grouping, "", whole.matches(grouping).count()) } else { text };
    finite(&text, cell)
}

fn finite(text: &str, cell: &str) -> Result<f64, String> {
    match text.replace(',', ".").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ if cell.is_empty() => Err("is missing".into()),
        _ => Err(format!("is {}, not a finite number", quoted(cell))),
    }
}

/// Degrees, as in `-48,2`, `48.2° S` or `48°12'30"N`. `hemispheres` are the letters of the positive
/// and of the negative one.
pub(super) fn degrees(cell: &str, hemispheres: [char; 2]) -> Result<f64, String> {
    let text = plain(&cell.replace('º', "°")).to_uppercase();
    let without = |letter: char| text.strip_suffix(letter).or_else(|| text.strip_prefix(letter));
    let (text, sign) = match hemispheres.map(without) {
        [Some(rest), _] => (rest, 1.0),
        [_, Some(rest)] => (rest, -1.0),
        _ => (text.as_str(), 1.0),
    };
    let parts = text.split(['°', '\'', '"', '′', '’', '”', ' ']).filter(|part| !part.is_empty());
    let values = parts.map(|part| finite(part, cell)).collect::<Result<Vec<f64>, _>>()?;
    match values[..] {
        [degrees, ref rest @ ..]
            if rest.len() <= 2
                && rest.iter().all(|part| (0.0..60.0).contains(part) && degrees.fract() == 0.0)
                && (sign > 0.0 || degrees.is_sign_positive()) =>
        {
            let fraction: f64 = rest.iter().zip([60.0, 3600.0]).map(|(part, per_degree)| part / per_degree).sum();
            Ok(sign * (degrees + fraction.copysign(degrees)))
        }
        _ => finite("", cell),
    }
}

/// The two numbers of a cell such as `48.2, 16.4`, `(48,2; 16,4)` or `48.2 16.4`.
pub(super) fn split_pair(cell: &str) -> Option<(&str, &str)> {
    let inside = cell.trim_matches(|c: char| c.is_whitespace() || "()[]".contains(c));
    [";", ", ", " ", ",", "，"].into_iter().find_map(|separator| {
        let (first, second) = inside.split_once(separator)?;
        (!second.trim().contains(separator)).then_some((first.trim_end_matches(',').trim(), second.trim()))
    })
}
