//! Several levels against each other: one test of them all, then pairs.

use serde::Serialize;

use super::class::Class;
use super::contrast::{Difference, Pending};
use super::data::Data;
use super::items::OverItems;
use super::test::{Test, holm};
use crate::export::plan::Plan;
use crate::stats::binary::cochran;
use crate::stats::friedman::friedman;
use crate::stats::kruskal_wallis::kruskal_wallis;
use crate::stats::mann_whitney::{MannWhitney, mann_whitney};
use crate::stats::repeated::{Column, complete_cases};
use crate::stats::{Gap, Outcome, adjust};

#[derive(Serialize)]
pub struct Comparison<L> {
    pub participants: usize,
    pub omnibus: Outcome<Test>,
    /// The omnibus test's p, corrected over its table.
    pub p_holm: Option<f64>,
    pub pairs: Vec<Pair<L>>,
    #[serde(skip)]
    names: Vec<L>,
    /// Paired levels keep only the participants who have them all, if there are any.
    #[serde(skip)]
    columns: Vec<Column>,
    /// For each level, a number for the participants that it was measured on.
    #[serde(skip)]
    groups: Vec<usize>,
    #[serde(skip)]
    binary: bool,
}

#[derive(Serialize)]
pub struct Pair<L> {
    pub a: L,
    pub b: L,
    /// `a` minus `b`.
    pub difference: Difference,
    pub test: Outcome<Test>,
    /// Corrected over the pairs of this comparison.
    pub p_holm: Option<f64>,
    #[serde(flatten)]
    pub unpaired: Option<Unpaired>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub over_items: Option<Outcome<OverItems>>,
}

/// A pair tested as if its samples were independent, which some protocols prescribe.
#[derive(Serialize)]
pub struct Unpaired {
    pub mann_whitney: Outcome<MannWhitney>,
    pub p_bonferroni: Option<f64>,
}

impl<L: Clone> Comparison<L> {
    /// Compares the `classes`, which go by `names`.
    pub fn of(data: &Data, names: Vec<L>, classes: &[Class]) -> Self {
        let first_alike = |class: &Class| classes.iter().position(|other| other.group() == class.group());
        let groups = classes.iter().filter_map(first_alike).collect();
        let columns = classes.iter().map(|class| data.means(class)).collect();
        Self::new(names, columns, groups, data.is_binary(classes), data.plan())
    }

    /// Compares columns of the same participants.
    pub fn paired(names: Vec<L>, columns: Vec<Column>, binary: bool, plan: &Plan) -> Self {
        let groups = vec![0; names.len()];
        Self::new(names, columns, groups, binary, plan)
    }

    fn new(names: Vec<L>, mut columns: Vec<Column>, groups: Vec<usize>, binary: bool, plan: &Plan) -> Self {
        let paired = groups.iter().all(|&group| group == 0);
        let complete = if paired { complete_cases(&columns) } else { Vec::new() };
        let subjects = 0..columns.first().map_or(0, Vec::len);
        let participants = match complete.first() {
            Some(level) => level.len(),
            None => subjects.filter(|&subject| columns.iter().any(|column| column[subject].is_some())).count(),
        };
        if paired && participants > 0 {
            columns = complete.iter().map(|level| level.iter().copied().map(Some).collect()).collect();
        }
        let omnibus = match columns.as_slice() {
            [a, b] => Difference::tested([a, b], !paired, binary, plan).1,
            _ if paired && binary => cochran(&complete).map(Test::Cochran).into(),
            _ if paired => friedman(&complete).map(Test::Friedman).into(),
            _ if groups.iter().enumerate().all(|(level, &group)| level == group) => {
                kruskal_wallis(&columns.iter().map(present).collect::<Vec<_>>()).map(Test::KruskalWallis).into()
            }
            // Partly paired levels have no common rank test, but their pairs do.
            _ => Err(Gap::NoData).into(),
        };
        Self { participants, omnibus, p_holm: None, pairs: Vec::new(), names, columns, groups, binary }
    }

    pub fn levels(&self) -> usize {
        self.names.len()
    }

    fn indices(&self) -> impl Iterator<Item = (usize, usize)> + use<L> {
        let levels = self.levels();
        (0..levels).flat_map(move |a| (a + 1..levels).map(move |b| (a, b)))
    }

    /// Adds every pair of levels, corrected as one family.
    pub fn with_pairs(mut self, plan: &Plan) -> Self {
        let pair = |(a, b): (usize, usize)| {
            let independent = self.groups[a] != self.groups[b];
            let (difference, test) =
                Difference::tested([&self.columns[a], &self.columns[b]], independent, self.binary, plan);
            let (a, b) = (self.names[a].clone(), self.names[b].clone());
            Pair { a, b, difference, test, p_holm: None, unpaired: None, over_items: None }
        };
        self.pairs = self.indices().map(pair).collect();
        holm(self.pairs.iter_mut().map(|pair| (pair.test.map(Test::p), &mut pair.p_holm)));
        self
    }

    /// Adds Mann-Whitney tests with Bonferroni's correction to the pairs.
    pub fn with_unpaired(mut self) -> Self {
        let test = |(a, b): (usize, usize)| mann_whitney(&present(&self.columns[a]), &present(&self.columns[b]));
        let tests: Vec<_> = self.indices().take(self.pairs.len()).map(test).collect();
        let corrected = adjust::bonferroni(&tests.iter().map(|test| test.map(|test| test.p)).collect::<Vec<_>>());
        for ((pair, test), p_bonferroni) in self.pairs.iter_mut().zip(tests).zip(corrected) {
            pair.unpaired = Some(Unpaired { mann_whitney: test.into(), p_bonferroni });
        }
        self
    }

    pub fn p(&self) -> Result<f64, Gap> {
        self.omnibus.map(Test::p)
    }

    /// Its place in a family of omnibus tests.
    pub fn member(&mut self) -> (Result<f64, Gap>, &mut Option<f64>) {
        (self.p(), &mut self.p_holm)
    }

    /// Whether the levels differ after correction.
    pub fn stands(&self, alpha: f64) -> bool {
        self.p_holm.is_some_and(|p| p < alpha)
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        self.pairs.iter_mut().for_each(|pair| pair.difference.wait(pending));
    }
}

impl<L> Comparison<L> {
    /// The omnibus test, of two levels as the later against the earlier.
    pub fn turned_omnibus(&self) -> Result<Test, Gap> {
        let pairs = self.columns.iter().take(2).map(|column| column.iter().flatten().count()).product();
        self.omnibus.map(|test| test.reversed(pairs))
    }
}

fn present(column: &Column) -> Vec<f64> {
    column.iter().flatten().copied().collect()
}
