//! The effect of each factor on a measure, whatever the other factors' levels.

use serde::Serialize;

use super::class::Class;
use super::comparison::Comparison;
use super::contrast::Pending;
use super::data::Data;
use super::items::OverItems;
use super::test::holm;
use crate::export::factor::Pick;
use crate::export::plan::Plan;
use crate::stats::bootstrap::Estimate;
use crate::stats::slope::Slope;
use crate::stats::student::Student;
use crate::stats::{Gap, Outcome};

/// More levels than this have too many pairs to read.
const MOST_PAIRED: usize = 8;

#[derive(Serialize)]
pub struct Effect<'a> {
    pub factor: &'a str,
    pub levels: Vec<LevelMean<'a>>,
    #[serde(flatten)]
    pub comparison: Comparison<Pick<'a>>,
    /// For a numeric factor with more than two levels.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trend: Option<Trend>,
}

#[derive(Serialize)]
pub struct LevelMean<'a> {
    pub level: Pick<'a>,
    #[serde(flatten)]
    pub mean: Estimate,
}

#[derive(Serialize)]
pub struct Trend {
    #[serde(flatten)]
    pub line: Line,
    pub p_holm: Option<f64>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Line {
    /// A line for each participant.
    Within(Slope),
    /// One line through the participants' means.
    Between { regression: Outcome<Student> },
}

impl<'a> LevelMean<'a> {
    pub fn all_of(data: &Data, levels: &[Pick<'a>]) -> Vec<Self> {
        let mean = |level| Estimate::of_present(&data.means(&Class::of([level])));
        levels.iter().map(|&level| Self { level, mean: mean(level) }).collect()
    }
}

impl Trend {
    fn of(data: &Data, levels: &[Pick]) -> Self {
        let x: Vec<_> = levels.iter().map(|level| level.position()).collect();
        let columns: Vec<_> = levels.iter().map(|&level| data.means(&Class::of([level]))).collect();
        let line = if levels[0].factor.between {
            let points = x.iter().zip(&columns).flat_map(|(&x, column)| column.iter().flatten().map(move |&y| (x, y)));
            let (x, y): (Vec<_>, Vec<_>) = points.unzip();
            Line::Between { regression: Student::of_slope(&x, &y).into() }
        } else {
            Line::Within(Slope::of(&x, &columns, data.plan().zero_method))
        };
        Self { line, p_holm: None }
    }

    pub fn p(&self) -> Result<f64, Gap> {
        match &self.line {
            Line::Within(slope) => slope.wilcoxon.map(|test| test.p),
            Line::Between { regression } => regression.map(|test| test.p),
        }
    }
}

/// Adds the pairs unless they are too many, each also over the items of `sampled`.
pub fn add_pairs<'a>(comparison: Comparison<Pick<'a>>, plan: &Plan, sampled: Option<&Data>) -> Comparison<Pick<'a>> {
    let mut comparison = if comparison.levels() <= MOST_PAIRED { comparison.with_pairs(plan) } else { comparison };
    for pair in &mut comparison.pairs {
        pair.over_items = sampled.map(|data| OverItems::of(data, [pair.a, pair.b]).into());
    }
    comparison
}

/// `factors` holds each factor's levels, at least two. Their tests and slopes are one family.
pub fn all_of<'a>(data: &Data, sampled: Option<&Data>, factors: &[Vec<Pick<'a>>]) -> Vec<Effect<'a>> {
    let effect = |levels: &Vec<Pick<'a>>| {
        let (factor, classes) = (levels[0].factor, Class::crossed(std::slice::from_ref(levels)));
        Effect {
            factor: &factor.name,
            levels: LevelMean::all_of(data, levels),
            comparison: add_pairs(Comparison::of(data, levels.clone(), &classes), data.plan(), sampled),
            trend: (factor.numeric && levels.len() > 2).then(|| Trend::of(data, levels)),
        }
    };
    let mut effects: Vec<_> = factors.iter().map(effect).collect();
    holm(effects.iter_mut().flat_map(|Effect { comparison, trend, .. }| {
        [comparison.member()].into_iter().chain(trend.as_mut().map(|trend| (trend.p(), &mut trend.p_holm)))
    }));
    effects
}

impl Effect<'_> {
    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        pending.add(self.levels.iter_mut().map(|level| &mut level.mean));
        self.comparison.wait(pending);
        if let Some(Trend { line: Line::Within(line), .. }) = &mut self.trend {
            pending.add([&mut line.slope]);
        }
    }
}
