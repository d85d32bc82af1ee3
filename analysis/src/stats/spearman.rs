//! Spearman's rank correlation, with p from Student's t.

use serde::Serialize;
use statrs::distribution::ContinuousCDF;

use super::ranks::Ranking;
use super::{Gap, student};

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Spearman {
    pub rho: f64,
    pub p: f64,
}

pub fn spearman(x: &[f64], y: &[f64]) -> Result<Spearman, Gap> {
    Gap::unless_at_least(3, x.len())?;
    let centre = (x.len() + 1) as f64 / 2.0;
    let (x, y) = (Ranking::of(x).ranks, Ranking::of(y).ranks);
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - centre) * (b - centre)).sum::<f64>();
    let scale = (product(&x, &x) * product(&y, &y)).sqrt();
    if scale == 0.0 {
        return Err(Gap::Constant);
    }
    let rho = (product(&x, &y) / scale).clamp(-1.0, 1.0);
    let df = x.len() - 2;
    let p = if rho.abs() == 1.0 {
        // Here t is infinite and SciPy answers 0, even for three observations.
        perfect_match_p(&x)
    } else {
        2.0 * student(df)?.sf(rho.abs() * (df as f64 / ((1.0 + rho) * (1.0 - rho))).sqrt())
    };
    Ok(Spearman { rho, p: p.min(1.0) })
}

/// Twice the share of all orders of `ranks` that leave them as they are.
fn perfect_match_p(ranks: &[f64]) -> f64 {
    let mut sorted = ranks.to_vec();
    sorted.sort_by(f64::total_cmp);
    let places_in_group = sorted.chunk_by(|a, b| a == b).flat_map(|group| 1..=group.len());
    places_in_group.zip(1_u32..).fold(2.0, |p, (in_group, overall)| p * in_group as f64 / f64::from(overall))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_perfect_match_of_three_is_no_evidence() {
        let test = spearman(&[1.0, 2.0, 3.0], &[9.0, 5.0, 4.0]).unwrap();
        assert_eq!((test.rho, test.p), (-1.0, 2.0 / 6.0));
        assert_eq!(spearman(&[1.0, 2.0, 3.0], &[4.0; 3]).unwrap_err(), Gap::Constant);
    }
}
