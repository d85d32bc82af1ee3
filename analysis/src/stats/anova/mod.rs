//! Factorial ANOVA with factors within and between subjects, on each subject's cell means.
//!
//! Sums of squares are of type III, so groups count equally whatever their size. Degrees of freedom
//! always carry the Greenhouse-Geisser correction. These are the defaults of R's afex.

mod contrasts;

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use super::{Gap, Outcome};
pub use contrasts::Factor;
use contrasts::{Layout, explained};

/// A sum of squares below this share of the data's own is rounding noise.
const NOISE: f64 = 1e-24;

#[derive(Clone, Debug)]
pub struct Subject {
    /// The level of each between factor.
    pub group: Vec<usize>,
    /// A mean for each combination of within levels. The last factor varies fastest.
    pub cells: Vec<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Term {
    /// Factors joined by colons, those between subjects first.
    pub term: String,
    #[serde(flatten)]
    pub test: Outcome<FTest>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct FTest {
    pub f: f64,
    /// Of the effect and of its error, both multiplied by `epsilon`.
    pub df: [f64; 2],
    pub p: f64,
    /// Generalised eta squared, with all factors taken as manipulated.
    pub ges: f64,
    pub epsilon: f64,
}

/// The subjects' scores on the contrasts of one within term. All its tests share one error.
struct Stratum {
    /// For each contrast, the mean score of each group.
    means: Vec<Vec<f64>>,
    error: f64,
    epsilon: f64,
}

impl Stratum {
    fn new(mut scores: Vec<Vec<f64>>, groups: &[usize], sizes: &[f64]) -> Self {
        let centre = |scores: &mut Vec<f64>| {
            let mut means = vec![0.0; sizes.len()];
            scores.iter().zip(groups).for_each(|(score, &group)| means[group] += score / sizes[group]);
            scores.iter_mut().zip(groups).for_each(|(score, &group)| *score -= means[group]);
            means
        };
        let means = scores.iter_mut().map(centre).collect();
        let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let error: f64 = scores.iter().map(|scores| product(scores, scores)).sum();
        let squares: f64 = scores.iter().flat_map(|a| scores.iter().map(|b| (product(a, b) / error).powi(2))).sum();
        Self { means, error, epsilon: (squares * scores.len() as f64).recip().min(1.0) }
    }
}

/// Tests every main effect and interaction. Factors of one level are passed over.
pub fn anova(within: &[Factor], between: &[Factor], subjects: &[Subject]) -> Result<Vec<Term>, Gap> {
    let (cells, arms) = (Layout::new(within), Layout::new(between));
    Gap::unless_at_least(2, subjects.len())?;
    if arms.size() > subjects.len() {
        return Err(Gap::EmptyCell);
    }
    let groups: Vec<usize> = subjects.iter().map(|subject| arms.place(&subject.group)).collect();
    let mut sizes = vec![0.0; arms.size()];
    groups.iter().for_each(|&group| sizes[group] += 1.0);
    if sizes.contains(&0.0) {
        return Err(Gap::EmptyCell);
    }
    Gap::unless_at_least(sizes.len() + 1, subjects.len())?;

    let rotated: Vec<Vec<f64>> = subjects.iter().map(|subject| cells.rotated(subject.cells.clone())).collect();
    let stratum = |term| {
        let scores = cells.contrasts(term).map(|place| rotated.iter().map(|subject| subject[place]).collect());
        (term, Stratum::new(scores.collect(), &groups, &sizes))
    };
    let strata: Vec<_> = cells.terms().into_iter().map(stratum).collect();
    let all_errors: f64 = strata.iter().map(|(_, stratum)| stratum.error).sum();
    let noise = NOISE * rotated.iter().flatten().map(|score| score * score).sum::<f64>();

    let mut terms = Vec::new();
    for (inner, stratum) in &strata {
        for outer in arms.terms().into_iter().filter(|outer| (*inner, *outer) != (0, 0)) {
            let (squares, rank) = explained(&arms, outer, &sizes, &stratum.means);
            let squares = if squares > noise { squares } else { 0.0 };
            let df = [rank, subjects.len() - sizes.len()].map(|df| (df * stratum.means.len()) as f64);
            let f = squares / df[0] / (stratum.error / df[1]);
            let df = df.map(|df| df * stratum.epsilon);
            let distribution = FisherSnedecor::new(df[0], df[1]).ok().filter(|_| stratum.error > noise);
            let ges = squares / (squares + all_errors);
            let test = distribution.map(|ratio| FTest { f, df, p: ratio.sf(f), ges, epsilon: stratum.epsilon });
            let names: Vec<_> = arms.names(outer).chain(cells.names(*inner)).collect();
            terms.push(Term { term: names.join(":"), test: test.ok_or(Gap::Constant).into() });
        }
    }
    Ok(terms)
}
