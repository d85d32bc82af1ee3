//! What one factor does: the test of its levels, their means, and its slope.

use serde::Serialize;

use super::data::{Cell, Data};
use super::options::Settings;
use super::pairs::{self, Pair};
use crate::stats::binary::{Cochran, cochran, is_binary};
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::median;
use crate::stats::independent::GroupTest;
use crate::stats::repeated::Omnibus;
use crate::stats::slope::Slope;
use crate::stats::student::Student;
use crate::stats::{Gap, Outcome};

#[derive(Clone, Serialize)]
pub struct Effect {
    pub factor: String,
    pub between: bool,
    pub test: Test,
    pub subjects: usize,
    pub statistic: Option<f64>,
    pub p: Option<f64>,
    pub effect_size: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_computed: Option<Gap>,
    pub levels: Vec<Level>,
    pub pairs: Vec<Pair>,
    /// Where each subject has a 0 or a 1 at each level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cochran: Option<Outcome<Cochran>>,
    /// Where the levels are numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slope: Option<Trend>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Test {
    Wilcoxon,
    Friedman,
    MannWhitney,
    KruskalWallis,
}

#[derive(Clone, Serialize)]
pub struct Level {
    pub level: String,
    #[serde(flatten)]
    pub estimate: Estimate,
    /// Of the subjects' means.
    pub median: Option<f64>,
}

/// The change in the measure for each unit of the factor.
#[derive(Clone, Serialize)]
pub struct Trend {
    #[serde(flatten)]
    pub estimate: Estimate,
    pub p: Option<f64>,
}

impl Effect {
    /// Its means still lack their intervals: see [`Self::estimates`].
    pub fn of(data: &Data, factor: usize, settings: &Settings) -> Self {
        let (own, values) = (&data.factors[factor], data.margins(factor, Cell::mean));
        let (subjects, two) = (data.subjects.len(), own.levels.len() == 2);
        let (test, omnibus) = if own.between {
            let omnibus = GroupTest::of(&values).map(|test| {
                let size = match test {
                    GroupTest::MannWhitney(test) => test.rank_biserial,
                    GroupTest::KruskalWallis(test) => test.statistic / (subjects as f64 - 1.0),
                };
                [test.statistic(), test.p(), size]
            });
            (if two { Test::MannWhitney } else { Test::KruskalWallis }, omnibus)
        } else {
            let omnibus = Omnibus::of(&values, settings.zero_method);
            let omnibus = omnibus.map(|test| [test.statistic(), test.p(), test.effect_size()]);
            (if two { Test::Wilcoxon } else { Test::Friedman }, omnibus)
        };
        let [statistic, p, effect_size] = omnibus.map_or([None; 3], |numbers| numbers.map(Some));
        let level = |(name, values): (&String, &Vec<f64>)| Level {
            level: name.clone(),
            estimate: Estimate::of(values.clone()),
            median: median(values.iter().copied()),
        };
        Self {
            factor: own.name.clone(),
            between: own.between,
            test,
            subjects,
            statistic,
            p,
            effect_size,
            not_computed: omnibus.err(),
            levels: own.levels.iter().zip(&values).map(level).collect(),
            pairs: pairs::of(data, factor, &values, settings),
            cochran: (!own.between && is_binary(&values)).then(|| cochran(&values).into()),
            slope: own.numbers().map(|x| Trend::of(&x, &values, own.between, settings)),
        }
    }

    /// The means that wait for a bootstrap interval.
    pub fn estimates(&mut self) -> impl Iterator<Item = &mut Estimate> {
        let levels = self.levels.iter_mut().map(|level| &mut level.estimate);
        let within =
            self.pairs.iter_mut().flat_map(Pair::estimates).chain(self.slope.as_mut().map(|s| &mut s.estimate));
        levels.chain(within.filter(|_| !self.between))
    }
}

impl Trend {
    fn of(x: &[f64], values: &[Vec<f64>], between: bool, settings: &Settings) -> Self {
        if between {
            let points = x.iter().zip(values).flat_map(|(&x, values)| values.iter().map(move |&y| (x, y)));
            let (x, y): (Vec<_>, Vec<_>) = points.unzip();
            let line = Student::of_slope(&x, &y);
            let (mean, ci, p) = (line.ok().map(|t| t.estimate), line.ok().map(|t| t.ci), line.ok().map(|t| t.p));
            return Self {
                estimate: Estimate { n: x.len(), mean, ci, not_computed: line.err(), values: Vec::new() },
                p,
            };
        }
        let columns: Vec<_> = values.iter().map(|level| level.iter().copied().map(Some).collect()).collect();
        let Slope { slope, wilcoxon } = Slope::of(x, &columns, settings.zero_method);
        Self { estimate: slope, p: wilcoxon.map(|test| test.p).ok() }
    }
}

impl Test {
    /// What the test, its statistic and its effect size are called.
    pub fn names(self, levels: usize) -> (&'static str, String, &'static str) {
        match self {
            Self::Wilcoxon => ("Wilcoxon signed-rank test", "W".to_owned(), "rank-biserial r"),
            Self::Friedman => ("Friedman test", format!("chi-squared({})", levels - 1), "Kendall's W"),
            Self::MannWhitney => ("Mann-Whitney test", "U".to_owned(), "rank-biserial r"),
            Self::KruskalWallis => ("Kruskal-Wallis test", format!("H({})", levels - 1), "epsilon-squared"),
        }
    }
}
