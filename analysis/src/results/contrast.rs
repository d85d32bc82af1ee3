//! One level against another, within participants or between them.

use serde::Serialize;

use super::class::Class;
use super::data::Data;
use super::test::Test;
use crate::export::factor::Pick;
use crate::export::plan::Plan;
use crate::stats::binary::mcnemar;
use crate::stats::bootstrap::{Bootstrap, Estimate};
use crate::stats::describe::mean;
use crate::stats::equivalence::{Equivalence, equivalence};
use crate::stats::mann_whitney::mann_whitney;
use crate::stats::repeated::{complete_cases, paired_difference};
use crate::stats::student::Student;
use crate::stats::wilcoxon::{fewest_pairs, wilcoxon};
use crate::stats::{Gap, Outcome, independent};

/// Estimates that wait for their intervals, which cost far less when drawn together.
pub struct Pending<'e> {
    bootstrap: Bootstrap,
    estimates: Vec<&'e mut Estimate>,
}

impl<'e> Pending<'e> {
    pub fn new(plan: &Plan, seed: u64) -> Self {
        Self {
            bootstrap: Bootstrap { seed, draws: plan.bootstrap_draws, interval: plan.interval },
            estimates: Vec::new(),
        }
    }

    pub fn add(&mut self, estimates: impl IntoIterator<Item = &'e mut Estimate>) {
        self.estimates.extend(estimates);
    }

    pub fn draw(self) {
        self.bootstrap.add_intervals(self.estimates);
    }
}

/// One mean minus another.
#[derive(Clone, Serialize)]
pub struct Difference {
    #[serde(flatten)]
    pub estimate: Estimate,
    /// The two samples, if they are of different participants.
    #[serde(skip)]
    pub groups: Option<[Vec<f64>; 2]>,
}

impl Difference {
    pub fn of(a: &[Option<f64>], b: &[Option<f64>], independent: bool) -> Self {
        if !independent {
            return Self { estimate: paired_difference(a, b), groups: None };
        }
        let [a, b] = [a, b].map(|column| column.iter().flatten().copied().collect::<Vec<_>>());
        let mean = mean(&a).zip(mean(&b)).map(|(a, b)| a - b);
        Self { estimate: Estimate { n: a.len() + b.len(), mean, ..Estimate::of(Vec::new()) }, groups: Some([a, b]) }
    }

    /// The difference with its test. `binary` says that the values are single answers of yes or no.
    pub fn tested(columns: [&[Option<f64>]; 2], independent: bool, binary: bool, plan: &Plan) -> (Self, Outcome<Test>) {
        let difference = Self::of(columns[0], columns[1], independent);
        let test = match &difference.groups {
            Some([a, b]) => mann_whitney(a, b).map(Test::MannWhitney),
            None if binary => {
                let both = complete_cases(&columns);
                mcnemar(&both[0], &both[1]).map(Test::McNemar)
            }
            None => wilcoxon(&difference.estimate.values, plan.zero_method).map(Test::Wilcoxon),
        };
        (difference, test.into())
    }

    pub fn equivalence(&self, margin: f64, alpha: f64) -> Result<Equivalence, Gap> {
        match &self.groups {
            Some([a, b]) => Student::welch(a, b)?.equivalence(margin, alpha),
            None => equivalence(&self.estimate.values, margin, alpha),
        }
    }

    /// No verdict rests on so few participants that a rank test could never be significant.
    pub fn enough(&self, alpha: f64) -> Result<(), Gap> {
        let Some([a, b]) = &self.groups else { return Gap::unless_at_least(fewest_pairs(alpha), self.estimate.n) };
        Gap::unless_at_least(2, a.len().min(b.len()))?;
        let orders: f64 = (1..=a.len()).map(|i| (b.len() + i) as f64 / i as f64).product();
        if 2.0 / orders < alpha { Ok(()) } else { Err(Gap::TooFew) }
    }

    /// How many pairs of one value from each side there are.
    pub fn pairs(&self) -> usize {
        self.groups.as_ref().map_or(self.estimate.n.pow(2), |[a, b]| a.len() * b.len())
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        let Some([a, b]) = &self.groups else { return pending.add([&mut self.estimate]) };
        // The draws follow the order of the samples, and a contrast must have one interval either way round.
        let (sign, [a, b]) = if a <= b { (1.0, [a, b]) } else { (-1.0, [b, a]) };
        let found = independent::Difference::of(a, b, &pending.bootstrap);
        let signed = |value: f64| sign * value + 0.0;
        self.estimate.mean = found.mean.map(signed);
        self.estimate.ci = found.ci.map(|[low, high]| if sign > 0.0 { [low, high] } else { [high, low].map(signed) });
        self.estimate.not_computed = found.not_computed;
    }
}

#[derive(Clone, Serialize)]
pub struct Contrast<'a> {
    pub a: Pick<'a>,
    pub b: Pick<'a>,
    pub mean_a: Estimate,
    pub mean_b: Estimate,
    /// `a` minus `b`.
    pub difference: Difference,
    pub test: Outcome<Test>,
}

/// Two levels as every contrast has them: the later one, and the earlier as its reference.
pub fn ordered([a, b]: [Pick; 2]) -> [Pick; 2] {
    if a.position() < b.position() { [b, a] } else { [a, b] }
}

impl<'a> Contrast<'a> {
    pub fn of(data: &Data, [a, b]: [Pick<'a>; 2], within: &Class<'a>) -> Self {
        let classes = [within.with(a), within.with(b)];
        let [x, y] = classes.each_ref().map(|class| data.means(class));
        let (difference, test) = Difference::tested([&x, &y], a.factor.between, data.is_binary(&classes), data.plan());
        Self { a, b, mean_a: Estimate::of_present(&x), mean_b: Estimate::of_present(&y), difference, test }
    }

    pub fn p(&self) -> Result<f64, Gap> {
        self.test.map(Test::p)
    }

    /// Positive if the test sees `a` higher.
    pub fn direction(&self) -> f64 {
        self.test.map(Test::direction).ok().flatten().unwrap_or(0.0)
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        pending.add([&mut self.mean_a, &mut self.mean_b]);
        self.difference.wait(pending);
    }
}
