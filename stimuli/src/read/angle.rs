//! Latitudes and longitudes as people write them.

use orbital_reader::number::plain;
use orbital_reader::text::quoted;

use super::table::no_number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    Longitude,
    Latitude,
}

/// The words for north, south, east and west, in capitals.
const HEMISPHERES: [(Axis, f64, &[&str]); 4] = [
    (Axis::Latitude, 1.0, &["NORTH", "NORTE", "NORD", "С.Ш.", "С. Ш.", "北緯", "北纬", "N"]),
    (Axis::Latitude, -1.0, &["SOUTH", "SUD", "SÜD", "SUR", "SUL", "Ю.Ш.", "Ю. Ш.", "南緯", "南纬", "S"]),
    (Axis::Longitude, -1.0, &["WEST", "OUEST", "OESTE", "OVEST", "З.Д.", "З. Д.", "西経", "西经", "W"]),
    (Axis::Longitude, 1.0, &["EAST", "LESTE", "ESTE", "EST", "OST", "В.Д.", "В. Д.", "東経", "东经", "E"]),
];
/// What stands after degrees, minutes and seconds. Longer words come first.
const UNITS: [&str; 10] = ["DEGREES", "MINUTES", "SECONDS", "DEG", "MIN", "SEC", "D", "M", "度", "分"];
const MARKS: &str = "°\u{30a}*'\"′’‘”“`\u{301}ʹʺʼ:秒 ";

#[derive(Clone, Copy)]
pub(super) struct Angle {
    pub degrees: f64,
    /// Known if a hemisphere is named.
    pub axis: Option<Axis>,
}

/// The axis and sign of a cell that only names a hemisphere.
pub(super) fn hemisphere(cell: &str) -> Option<(Axis, f64)> {
    let word = cell.to_uppercase();
    HEMISPHERES.iter().find(|(.., words)| words.contains(&word.as_str())).map(|&(axis, sign, _)| (axis, sign))
}

/// Degrees, as in `-48,2`, `48.2° S`, `N 48°12.5'`, `48:12:30N`, `48d12m30s` or `481230N`. The error
/// is a cause that follows the column's name.
pub(super) fn read(cell: &str) -> Result<Angle, String> {
    if let Some(degrees) = cell.parse::<f64>().ok().filter(|degrees| degrees.is_finite()) {
        return Ok(Angle { degrees, axis: None });
    }
    let mut text = plain(&cell.replace('º', "°"));
    // After a letter for minutes, the first s is for seconds.
    if let Some(at) = text.find(['m', 'M']).and_then(|minutes| Some(minutes + text[minutes..].find(['s', 'S'])?))
        && text[..at].ends_with(|c: char| c.is_ascii_digit())
        && !text[at..].to_uppercase().starts_with("SEC")
    {
        text.replace_range(at..=at, "\"");
    }
    let text = text.to_uppercase();
    let named = HEMISPHERES.iter().find_map(|&(axis, sign, words)| {
        let without = |word: &&str| text.strip_suffix(word).or_else(|| text.strip_prefix(word));
        let is_whole_word = |rest: &&str| !rest.starts_with(char::is_alphabetic);
        words.iter().filter_map(without).filter(is_whole_word).find_map(|rest| Some((axis, sign, size(rest, true)?)))
    });
    // A hemisphere may also take the place of the degree sign: 48N12.
    let inside = || {
        let (at, letter) = text.match_indices(['N', 'S', 'W']).chain(text.match_indices("E ")).next()?;
        let (axis, sign) = hemisphere(letter.trim()).filter(|_| text[..at].parse::<u8>().is_ok())?;
        Some((axis, sign, size(&format!("{} {}", &text[..at], &text[at + 1..]), true)?))
    };
    match (named.or_else(inside), size(&text, false)) {
        (Some((axis, sign, size)), _) if sign < 0.0 || size.is_sign_positive() => {
            Ok(Angle { degrees: size.abs() * sign, axis: Some(axis) })
        }
        (None, Some(degrees)) => Ok(Angle { degrees, axis: None }),
        _ if size(text.trim_matches('O'), true).is_some() && text.contains('O') => {
            Err(format!("is {}, where O may be east (Ost) or west (ouest, oeste); write E or W", quoted(cell)))
        }
        _ => Err(no_number(cell)),
    }
}

/// Degrees from up to three numbers. Beside a hemisphere, they may be run together.
fn size(text: &str, has_hemisphere: bool) -> Option<f64> {
    let text = UNITS.iter().fold(text.trim().replace(',', "."), |text, unit| text.replace(unit, " "));
    // A mark may stand before the decimals: 30".5
    let text = text.replace("\".", ".").replace("'.", ".").replace("°.", ".");
    let (sign, text) = text.strip_prefix('-').map_or((1.0, &*text), |rest| (-1.0, rest));
    // A hyphen stands between the parts. At the end it may be a minus sign.
    if !has_hemisphere && text.trim_end().ends_with('-') {
        return None;
    }
    let is_mark = |c| MARKS.contains(c) || c == '-' && !text.contains('E');
    let parts: Vec<&str> = text.split(is_mark).filter(|part| !part.is_empty()).collect();
    let mut values = parts.iter().map(|part| part.parse().ok()).collect::<Option<Vec<f64>>>()?;
    if let [only] = parts[..]
        && has_hemisphere
    {
        let value = values[0];
        match only.bytes().take_while(u8::is_ascii_digit).count() {
            4 | 5 => values = vec![(value / 100.0).floor(), value % 100.0],
            6 | 7 => values = vec![(value / 1e4).floor(), (value % 1e4 / 100.0).floor(), value % 100.0],
            _ => {}
        }
    }
    Some(sign * sexagesimal(&values)?)
}

/// Degrees with their minutes and seconds, of which only the last may have decimals.
fn sexagesimal(values: &[f64]) -> Option<f64> {
    let (degrees, rest) = values.split_first()?;
    let fraction: f64 = rest.iter().zip([60.0, 3600.0]).map(|(part, per_degree)| part / per_degree).sum();
    let fits = degrees.is_finite()
        && rest.len() <= 2
        && rest.iter().all(|part| (0.0..=60.0).contains(part) && degrees.fract() == 0.0);
    fits.then(|| degrees + fraction.copysign(*degrees))
}

/// The two coordinates of a cell such as `48.2, 16.4`, `(48,2; 16,4)` or `48° 12' N 16° 24' E`.
pub(super) fn split_pair(cell: &str) -> Option<(&str, &str)> {
    let inside = cell.strip_prefix("geo:").or_else(|| cell.strip_prefix("c(")).unwrap_or(cell);
    let inside = inside.trim_matches(|c: char| c.is_whitespace() || "()[]".contains(c));
    if inside.len() > 100 {
        return None;
    }
    let by_hemispheres = || {
        let mut halves = inside.char_indices().map(|(at, _)| inside.split_at(at));
        halves.find_map(|(first, second)| {
            let (first, second) = (first.trim_end_matches([' ', ',', ';', '/']), second.trim());
            let is_letter = |c: char| c.is_alphabetic() || c == '.';
            let leads = first.starts_with(char::is_alphabetic);
            let is_border = if leads { second.starts_with(char::is_alphabetic) } else { first.ends_with(is_letter) };
            (is_border && read(first).ok()?.axis? != read(second).ok()?.axis?).then_some((first, second))
        })
    };
    let by_separator = || {
        [";", "/", ", ", " ", ",", "，"].into_iter().find_map(|separator| {
            let (first, second) = inside.split_once(separator)?;
            (!second.trim().contains(separator)).then_some((first.trim_end_matches(',').trim(), second.trim()))
        })
    };
    let by_degree_signs = || {
        let (at, _) = inside.match_indices('°').nth(1)?;
        inside[..at].rfind(' ').map(|space| (inside[..space].trim_end_matches(','), inside[space..].trim()))
    };
    let with_height = || match inside.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [first, second, _] if first.contains('.') && second.contains('.') => Some((first, second)),
        _ => None,
    };
    let has_letters = inside.contains(char::is_alphabetic) && inside.contains(|c: char| c.is_ascii_digit());
    has_letters.then(by_hemispheres).flatten().or_else(by_separator).or_else(by_degree_signs).or_else(with_height)
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn a_hyphen_parts_degrees_from_minutes_but_is_not_dropped_from_the_end() {
        assert_eq!(read("48-30").map(|angle| angle.degrees), Ok(48.5));
        assert_eq!(read("48-30-S").map(|angle| angle.degrees), Ok(-48.5));
        assert!(read("0.1246-").is_err() && read("48-30 -").is_err());
    }
}
