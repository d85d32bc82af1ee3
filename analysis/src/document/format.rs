//! Numbers and lists as they appear in prose.

use crate::stats::bootstrap::Estimate;

/// With a true minus sign, and none before a zero.
pub fn number(value: f64, decimals: usize) -> String {
    if value.abs() >= 1e9 {
        return format!("{value:.2e}").replace('-', "−");
    }
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    if value < 0.0 && !is_zero { format!("−{digits}") } else { digits }
}

/// The decimals that show three significant digits of `value`.
pub fn decimals_for(value: f64) -> usize {
    if value == 0.0 { 2 } else { (2.0 - value.abs().log10().floor()).clamp(0.0, 12.0) as usize }
}

/// A setting, with as many decimals as it has.
pub fn setting(value: f64) -> String {
    let text = number(value, 9);
    if text.contains('e') { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

pub fn count(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", self::count(count / 1000), count % 1000),
    }
}

/// "1 trial" or "2 trials".
pub fn counted(how_many: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(how_many), if how_many == 1 { "" } else { "s" })
}

pub fn p_value(p: f64) -> String {
    match p {
        ..0.001 => "<\u{a0}0.001".to_owned(),
        _ => number(p, 3),
    }
}

/// "p = 0.012" or "p < 0.001".
pub fn p_clause(p: f64) -> String {
    format!("p\u{a0}{}{}", if p < 0.001 { "" } else { "=\u{a0}" }, p_value(p))
}

pub fn interval([low, high]: [f64; 2], decimals: usize) -> String {
    format!("[{},\u{a0}{}]", number(low, decimals), number(high, decimals))
}

/// "0.21 s, 95% CI [0.18, 0.24]", with values multiplied by `scale`.
pub fn estimate(estimate: &Estimate, scale: f64, decimals: usize, unit: &str) -> String {
    let mean = estimate.mean.map_or("not available".to_owned(), |mean| number(mean * scale, decimals) + unit);
    match estimate.ci {
        Some(ci) => {
            format!("{mean}, 95%\u{a0}CI\u{a0}{}", interval(ci.map(|end| end * scale), decimals))
        }
        None => mean,
    }
}

/// "a, b and c".
pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    joined(items, "and")
}

/// "a, b or c".
pub fn alternatives(items: impl IntoIterator<Item = impl ToString>) -> String {
    joined(items, "or")
}

fn joined(items: impl IntoIterator<Item = impl ToString>, word: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [most @ .., last] if !most.is_empty() => format!("{} {word} {last}", most.join(", ")),
        _ => items.concat(),
    }
}

pub fn capitalised(text: impl ToString) -> String {
    let text = text.to_string();
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!(
            [number(-0.004, 2), number(-0.006, 2), setting(0.07 * 100.0), setting(100.0)],
            ["0.00", "−0.01", "7", "100"]
        );
        assert_eq!([counted(1, "trial"), counted(1_002_003, "trial")], ["1 trial", "1,002,003 trials"]);
        assert_eq!([list([1]), list([1, 2, 3])], ["1", "1, 2 and 3"]);
    }
}
