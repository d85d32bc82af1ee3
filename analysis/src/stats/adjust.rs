//! Corrections for testing a family of hypotheses.
//!
//! A test that could not be computed stays in its family, as if it had p = 1.

use super::Gap;

pub fn bonferroni(family: &[Result<f64, Gap>]) -> Vec<Option<f64>> {
    family.iter().map(|p| p.ok().map(|p| (p * family.len() as f64).min(1.0))).collect()
}

pub fn holm(family: &[Result<f64, Gap>]) -> Vec<Option<f64>> {
    let mut order: Vec<(f64, usize)> = family.iter().zip(0..).filter_map(|(p, index)| Some((p.ok()?, index))).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut adjusted = vec![None; family.len()];
    let mut floor = 0.0_f64;
    for (rejected, (p, index)) in order.into_iter().enumerate() {
        floor = floor.max(p * (family.len() - rejected) as f64).min(1.0);
        adjusted[index] = Some(floor);
    }
    adjusted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adjustments_match_a_worked_example() {
        let family = [Ok(0.125), Ok(0.031_25), Err(Gap::AllTied), Ok(0.156_25), Ok(0.75)];
        assert_eq!(bonferroni(&family), [Some(0.625), Some(0.156_25), None, Some(0.781_25), Some(1.0)]);
        assert_eq!(holm(&family), [Some(0.5), Some(0.156_25), None, Some(0.5), Some(1.0)]);
    }
}
