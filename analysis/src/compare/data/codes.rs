//! Finds values that look like codes for "no answer" rather than like measurements.

use crate::document::format::{counted, setting};
use crate::input::quoted;
use crate::stats::describe::median;

/// Files use only a few codes. More unusual values than this are data.
const MOST_CODES: usize = 4;
/// With so many different values, a measure is fine enough for a pile or a gap to stand out.
const FINE: usize = 10;

/// A value and the number of rows that have it.
#[derive(Clone, Copy)]
struct Pile {
    value: f64,
    rows: usize,
}

/// A warning for each suspect among the `values` of a column.
pub fn warnings(column: &str, mut values: Vec<f64>) -> Vec<String> {
    let range = |rest: &[Pile]| format!("from {} to {}", setting(rest[0].value), setting(rest[rest.len() - 1].value));
    let (suspects, rest) = suspects(&mut values);
    let warning = |Pile { value, rows }| {
        format!(
            "Column {} has {value} in {}, while its other values run {}. It was analysed as a \
             measurement. If it stands for a time-out or no answer, add --missing {value}",
            quoted(column),
            counted(rows, "row"),
            range(&rest),
        )
    };
    suspects.into_iter().map(warning).collect()
}

fn suspects(values: &mut [f64]) -> (Vec<Pile>, Vec<Pile>) {
    values.sort_unstable_by(f64::total_cmp);
    let piles = values.chunk_by(|a, b| a == b).map(|same| Pile { value: same[0] + 0.0, rows: same.len() });
    let (mut suspects, mut rest) = (Vec::new(), piles.collect::<Vec<_>>());
    for find in [far_nines, negatives, heaps] {
        let found = find(&rest);
        rest.retain(|pile| found.iter().all(|code| code.value != pile.value));
        suspects.extend(found);
    }
    (suspects, rest)
}

/// The usual distance between neighbouring values, if there are two.
fn step(piles: &[Pile]) -> Option<f64> {
    median(piles.windows(2).map(|two| two[1].value - two[0].value))
}

/// 99, -999, 9998, 77 and the like, as survey programs write them.
fn is_nines(value: f64) -> bool {
    let digits = value.abs().to_string().replace('.', "");
    let (most, last) = digits.split_at(digits.len() - 1);
    let repeated = |digit: char| digits.chars().all(|own| own == digit);
    repeated('9') || repeated('8') || repeated('7') && !most.is_empty() || {
        !most.is_empty() && most.bytes().all(|digit| digit == b'9') && ["7", "8"].contains(&last)
    }
}

fn far_nines(piles: &[Pile]) -> Vec<Pile> {
    let low = piles.iter().take(MOST_CODES).take_while(|pile| pile.value < 0.0 && is_nines(pile.value)).count();
    let high = piles[low..].iter().rev().take(MOST_CODES).take_while(|p| p.value > 0.0 && is_nines(p.value)).count();
    let (start, end) = (&piles[..low], &piles[piles.len() - high..]);
    // Some of them may be the end of the scale, as 8 and 9 are beside 99.
    let apart = |low: usize, high: usize| {
        let rest = &piles[low..piles.len() - high];
        let (step, span) = (step(rest)?, rest[rest.len() - 1].value - rest[0].value);
        let rows = |piles: &[Pile]| piles.iter().map(|pile| pile.rows).sum::<usize>();
        let is_rating = rest.len() < FINE && step == 1.0 && rows(rest) >= 3 * rest.len();
        let is_far = |code: Pile, edge: Pile| {
            let gap = (code.value - edge.value).abs();
            rows(rest) >= 6
                && (gap >= span && (code.rows > 1 || gap >= 3.0 * span) || is_rating && code.rows > 1 && gap > step)
        };
        let below = low == 0 || is_far(start[low - 1], rest[0]);
        let above = high == 0 || is_far(piles[piles.len() - high], rest[rest.len() - 1]);
        (below && above).then(|| [&start[..low], &end[end.len() - high..]].concat())
    };
    let choices = (0..=low).flat_map(|low| (0..=high).map(move |high| (low, high)));
    choices.filter_map(|(low, high)| apart(low, high)).max_by_key(Vec::len).unwrap_or_default()
}

/// A few negative values where all others are not.
fn negatives(piles: &[Pile]) -> Vec<Pile> {
    let (below, rest) = piles.split_at(piles.partition_point(|pile| pile.value < 0.0));
    let (Some(nearest), Some(step)) = (below.last(), step(rest)) else {
        return Vec::new();
    };
    let is_code = |pile: &Pile| pile.rows > 1 || pile.value == -1.0 || is_nines(pile.value);
    let apart = rest[0].value - nearest.value > 1.5 * step;
    // A scale from -1 to 1 uses its lower end about as often as the others.
    let rows: usize = piles.iter().map(|pile| pile.rows).sum();
    let mirrored = rest[rest.len() - 1].value == -nearest.value && 5 * nearest.rows >= rows;
    let lone = below.len() == 1 && nearest.rows > 1 && !mirrored;
    let suspect = below.len() <= MOST_CODES && below.iter().all(is_code) && (apart || lone);
    if suspect { below.to_vec() } else { Vec::new() }
}

/// Zeros far below a fine measure, and a heap at its upper end that is no scale's ceiling.
fn heaps(piles: &[Pile]) -> Vec<Pile> {
    let ([least, rest @ .., greatest], Some(step), true) = (piles, step(piles), piles.len() > FINE) else {
        return Vec::new();
    };
    let span = rest[rest.len() - 1].value - rest[0].value;
    let zeros = least.value == 0.0 && least.rows > 1 && rest[0].value > (10.0 * step).max(span / 50.0);
    let usual = rest.iter().map(|pile| pile.rows).max().unwrap_or(0);
    let far = greatest.rows > 1 && greatest.value - rest[rest.len() - 1].value > span;
    let heaped = greatest.rows >= 3 * usual && 2 * rest.len() > rest.iter().map(|pile| pile.rows).sum();
    let limit = (far || heaped) && ![1.0, 100.0].contains(&greatest.value);
    [(zeros, *least), (limit, *greatest)].into_iter().filter_map(|(suspect, pile)| suspect.then_some(pile)).collect()
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;
    use rand_distr::StandardNormal;

    use super::*;

    fn found(data: &[f64], added: &[f64]) -> Vec<f64> {
        let mut found: Vec<f64> = suspects(&mut [data, added].concat()).0.iter().map(|pile| pile.value).collect();
        found.sort_by(f64::total_cmp);
        found
    }

    fn sample(seed: u64, n: usize, shape: fn(f64) -> f64) -> Vec<f64> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        (0..n).map(|_| shape(random.sample(StandardNormal))).collect()
    }

    const MILLISECONDS: fn(f64) -> f64 = |z| (600.0 * (0.25 * z).exp()).round();
    const SECONDS: fn(f64) -> f64 = |z| MILLISECONDS(z) / 1000.0;
    const RATINGS: fn(f64) -> f64 = |z| (4.0 + 1.5 * z).round().clamp(1.0, 7.0);
    const SIGNED: fn(f64) -> f64 = |z| (5.0 * z).round();
    const CORRECT: fn(f64) -> f64 = |z| f64::from(z > -1.0);

    #[test]
    fn codes_are_found_in_every_kind_of_measure() {
        for (shape, codes) in [
            (MILLISECONDS, &[-1.0][..]),
            (MILLISECONDS, &[0.0]),
            (MILLISECONDS, &[-99.0, -1.0, 9999.0]),
            (MILLISECONDS, &[5000.0]),
            (SECONDS, &[-0.001]),
            (SECONDS, &[-2.0, -1.0]),
            (RATINGS, &[-9.0, -1.0]),
            (RATINGS, &[9.0]),
            (RATINGS, &[98.0, 99.0]),
            (SIGNED, &[-999.0]),
            (CORRECT, &[-1.0]),
        ] {
            assert_eq!(found(&sample(1, 200, shape), &codes.repeat(4)), codes);
        }
        assert_eq!(found(&sample(1, 200, MILLISECONDS), &[-1.0]), [-1.0]);
        assert_eq!(found(&sample(1, 200, |z| MILLISECONDS(z).min(800.0)), &[]), [800.0]);
    }

    #[test]
    fn plain_measures_raise_no_suspicion() {
        let others: [fn(f64) -> f64; 6] = [
            |z| z,
            |z| RATINGS(z) - 4.0,
            |z| RATINGS(z) + 2.0,
            |z| (1.3 * z).round().clamp(-1.0, 1.0),
            |z| (70.0 + 30.0 * z).round().clamp(0.0, 100.0),
            |z| (z * 0.2).max(0.0),
        ];
        for (kind, shape) in [MILLISECONDS, SECONDS, RATINGS, SIGNED, CORRECT].into_iter().chain(others).enumerate() {
            for (seed, n) in (0..10).flat_map(|seed| [(seed, 100), (seed, 2000)]) {
                assert_eq!(found(&sample(seed, n, shape), &[]), [0.0; 0], "measure {kind}, {n} rows");
            }
        }
        assert!(found(&[], &[]).is_empty() && found(&[9.0], &[-9.0]).is_empty());
    }
}
