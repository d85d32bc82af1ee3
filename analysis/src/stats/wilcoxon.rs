//! The Wilcoxon signed-rank test of paired differences.

use serde::{Deserialize, Serialize};

use super::ranks::{Ranking, tie_term};
use super::{Gap, Method, normal_tail};

const MOST_EXACT: usize = 50;
const MOST_EXACT_WITH_TIES: usize = 13;

/// What becomes of pairs that do not differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum ZeroMethod {
    /// Rank them, and split their ranks between the signs
    #[default]
    Zsplit,
    /// Rank them, then drop their ranks
    Pratt,
    /// Drop them before ranking
    Wilcox,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Wilcoxon {
    /// The smaller of the two rank sums.
    pub statistic: f64,
    pub p: f64,
    pub method: Method,
    /// (R₊ − R₋) / (R₊ + R₋): positive when the differences tend to be.
    pub rank_biserial: f64,
}

/// Tests whether `differences`, from [`super::ranks::differences`], lie symmetrically about zero.
pub fn wilcoxon(differences: &[f64], zero_method: ZeroMethod) -> Result<Wilcoxon, Gap> {
    let n = differences.len();
    Gap::unless_at_least(2, n)?;
    let zeros = differences.iter().filter(|&&d| d == 0.0).count();
    if zeros == n {
        return Err(Gap::AllTied);
    }
    let kept = differences.iter().filter(|&&d| d != 0.0 || zero_method != ZeroMethod::Wilcox);
    let ranking = Ranking::of(&kept.clone().map(|d| d.abs()).collect::<Vec<_>>());
    let signed = kept.zip(&ranking.ranks);
    let sum = |sign: f64| signed.clone().filter(|(d, _)| **d * sign > 0.0).fold(0.0, |sum, (_, rank)| sum + rank);
    let (plus, minus) = (sum(1.0), sum(-1.0));

    let tied = ranking.ties > 0.0 || zeros > 0;
    let (method, p) = if n <= if tied { MOST_EXACT_WITH_TIES } else { MOST_EXACT } {
        let ranks = signed.filter(|(d, _)| **d != 0.0).map(|(_, &rank)| rank);
        (Method::Exact, 2.0 * lower_tail(ranks, plus.min(minus)))
    } else {
        let squares = |count: f64| count * (count + 1.0) * (2.0 * count + 1.0);
        let mut variance = squares(ranking.ranks.len() as f64) - ranking.ties / 2.0;
        if zero_method == ZeroMethod::Pratt {
            variance -= squares(zeros as f64) - tie_term(zeros as f64) / 2.0;
        }
        let z = (plus - minus).abs() / 2.0 / (variance / 24.0).sqrt();
        (Method::Normal, 2.0 * normal_tail(z))
    };
    let split = match zero_method {
        ZeroMethod::Zsplit => zeros as f64 * (zeros + 1) as f64 / 4.0,
        ZeroMethod::Pratt | ZeroMethod::Wilcox => 0.0,
    };
    Ok(Wilcoxon {
        statistic: plus.min(minus) + split,
        p: p.min(1.0),
        method,
        rank_biserial: (plus - minus) / (plus + minus + 2.0 * split),
    })
}

/// The fewest pairs with which p can fall below `alpha`.
pub fn fewest_pairs(alpha: f64) -> usize {
    (2.0 / alpha).log2().floor() as usize + 1
}

/// The share of all sign patterns whose positive ranks sum to at most `limit`.
fn lower_tail(ranks: impl Iterator<Item = f64>, limit: f64) -> f64 {
    // Average ranks are multiples of one half, so doubled they index an array.
    let mut ways = vec![0.0; (2.0 * limit) as usize + 1];
    ways[0] = 1.0;
    let mut patterns = 1.0;
    for rank in ranks {
        let step = (2.0 * rank) as usize;
        for sum in (step..ways.len()).rev() {
            ways[sum] += ways[sum - step];
        }
        patterns *= 2.0;
    }
    ways.iter().sum::<f64>() / patterns
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rank_biserial_is_the_balance_of_the_rank_sums() {
        let r = |method| wilcoxon(&[0.0, -1.0, 2.0, 3.0], method).unwrap().rank_biserial;
        assert_eq!(r(ZeroMethod::Wilcox), (5.0 - 1.0) / 6.0);
        assert_eq!(r(ZeroMethod::Pratt), (7.0 - 2.0) / 9.0);
        assert_eq!(r(ZeroMethod::Zsplit), (7.5 - 2.5) / 10.0);
    }

    #[test]
    fn degenerate_samples_name_their_gap() {
        let gap = |differences: &[f64]| wilcoxon(differences, ZeroMethod::Zsplit).unwrap_err();
        assert_eq!(gap(&[]), Gap::NoData);
        assert_eq!(gap(&[1.0]), Gap::TooFew);
        assert_eq!(gap(&[0.0; 20]), Gap::AllTied);
    }

    #[test]
    fn six_pairs_are_the_fewest_that_can_be_significant() {
        let p = |n| wilcoxon(&vec![1.0; n], ZeroMethod::Zsplit).unwrap().p;
        assert_eq!((p(5), p(6), fewest_pairs(0.05)), (0.0625, 0.03125, 6));
    }
}
