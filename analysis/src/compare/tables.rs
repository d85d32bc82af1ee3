//! A comparison's numbers as tables.

use super::comparison::Comparison;
use super::effect::Effect;
use super::pairs::{ALPHA, Pair, exponential};
use crate::document::format::{decimals_for, setting};
use crate::document::{Cell, Table};
use crate::stats::Gap;
use crate::stats::equivalence::Equivalence;

fn p(p: Option<f64>, gap: Option<Gap>) -> Cell {
    Cell::p(p.ok_or(gap.unwrap_or(Gap::NoData)), ALPHA)
}

/// The start of the names of a factor's files. A column's own name may not suit a file.
pub fn stem(factor: usize) -> String {
    format!("factor-{}", factor + 1)
}

impl Pair {
    pub fn name(&self) -> String {
        format!("{} − {}", self.a, self.b)
    }
}

impl Comparison {
    /// Enough for four digits of the largest mean.
    pub fn decimals(&self) -> usize {
        let means = self.effects.iter().flat_map(|effect| &effect.levels).filter_map(|level| level.estimate.mean);
        decimals_for(means.fold(0.0, |most, mean| mean.abs().max(most))) + 1
    }

    /// The tables of one factor. Those that do not apply have no rows.
    pub fn factor_tables(&self, factor: usize) -> Vec<Table> {
        let (effect, decimals) = (&self.effects[factor], self.decimals());
        let table = |name: &str, caption: &str, columns: &[&str], row: &dyn Fn(&Pair) -> Option<Vec<Cell>>| {
            let mut table = Table::new(format!("{}-{name}", stem(factor)), caption, &[&["Pair"], columns].concat());
            for (pair, cells) in effect.pairs.iter().filter_map(|pair| Some((pair, row(pair)?))) {
                table.row([Cell::text(pair.name())].into_iter().chain(cells));
            }
            table
        };
        let test = if effect.between { "Mann-Whitney" } else { "Wilcoxon" };
        let caption =
            format!("Differences in {} between levels of {}, with {test} tests.", self.measure, effect.factor);
        let pairs = table("pairs", &caption, &["Difference", "r", "p", "p Holm"], &|pair| {
            let r = Cell::number(pair.rank_biserial.ok_or(pair.not_computed.unwrap_or(Gap::NoData)), 2);
            let difference = Cell::estimate(&pair.difference, 1.0, decimals);
            Some(vec![difference, r, p(pair.p, pair.not_computed), Cell::adjusted(pair.p_adjusted, ALPHA)])
        });
        let caption = "For new subjects and new items together.";
        let items = table("over-items", caption, &["Difference", "t", "df", "p", "p Holm"], &|pair| {
            let (crossed, value) = (pair.over_items.as_ref()?, pair.difference.mean?);
            Some(vec![
                Cell::Mean { value, ci: crossed.test.map(|test| test.ci), decimals },
                Cell::number(crossed.test.map(|test| test.statistic), 2),
                Cell::number(crossed.test.map(|test| test.df), 1),
                Cell::p(crossed.test.map(|test| test.p), ALPHA),
                Cell::adjusted(crossed.p_adjusted, ALPHA),
            ])
        });
        let has = |part: fn(&Pair) -> bool| effect.pairs.iter().any(part);
        let kinds =
            [("Of medians", has(|pair| pair.of_medians.is_some())), ("Ratio", has(|pair| pair.ratio.is_some()))];
        let columns: Vec<_> = kinds.iter().filter_map(|&(name, shown)| shown.then_some(name)).collect();
        let described = ["the difference of the subjects' medians", "the ratio of geometric means"];
        let described: Vec<_> =
            described.into_iter().zip(kinds).filter_map(|(text, kind)| kind.1.then_some(text)).collect();
        let caption = format!("Less moved by extreme trials: {}.", described.join(", and "));
        let robust = table("robust", &caption, &columns, &|pair| {
            let medians = pair.of_medians.iter().map(|medians| Cell::estimate(medians, 1.0, decimals));
            let ratio = pair.ratio.iter().map(|ratio| Cell::estimate(&exponential(ratio), 1.0, 3));
            Some(medians.chain(ratio).collect()).filter(|_| !columns.is_empty())
        });
        let caption = "McNemar's exact test, on the subjects that have a 1 at only one of the levels.";
        let changes = table("mcnemar", caption, &["First only", "Second only", "p", "p Holm"], &|pair| {
            let own = pair.mcnemar.as_ref()?;
            let [a, b] =
                own.test.map(|test| [test.only_a, test.only_b].map(Cell::Count)).unwrap_or([Cell::Blank, Cell::Blank]);
            Some(vec![a, b, Cell::p(own.test.map(|test| test.p), ALPHA), Cell::adjusted(own.p_adjusted, ALPHA)])
        });
        let margin = setting(self.settings.margin.unwrap_or_default());
        let caption = format!("Equivalence within ±{margin} by two one-sided t tests. A small p shows equivalence.");
        let columns = &["t", "df", "p", "p over items"][..3 + usize::from(has(|pair| pair.over_items.is_some()))];
        let equivalence = table("equivalence", &caption, columns, &|pair| {
            let own = pair.equivalence.as_ref()?;
            let parts = [Cell::number(own.map(|test| test.statistic), 2), Cell::number(own.map(|test| test.df), 1)];
            let ps = [own].into_iter().chain(&pair.equivalence_over_items);
            Some(
                parts.into_iter().chain(ps.map(|test| Cell::p(test.map(|test: &Equivalence| test.p), ALPHA))).collect(),
            )
        });
        vec![self.levels(factor), pairs, items, changes, equivalence, robust, self.slope(factor, effect)]
    }

    fn levels(&self, factor: usize) -> Table {
        let effect = &self.effects[factor];
        let caption = format!("Mean {} at each level of {}.", self.measure, effect.factor);
        let columns = &["Level", "Mean", "Subjects"][..2 + usize::from(effect.between)];
        let mut table = Table::new(format!("{}-means", stem(factor)), caption, columns);
        for level in &effect.levels {
            let cells = [Cell::text(&level.level), Cell::estimate(&level.estimate, 1.0, self.decimals())];
            table.row(cells.into_iter().chain(effect.between.then_some(Cell::Count(level.estimate.n))));
        }
        table
    }

    fn slope(&self, factor: usize, effect: &Effect) -> Table {
        let how = if effect.between { "by one line through all subjects" } else { "by a line for each subject" };
        let caption = format!("Change in {} for each unit of {}, {how}.", self.measure, effect.factor);
        let mut table = Table::new(format!("{}-slope", stem(factor)), caption, &["Factor", "Slope", "p"]);
        // With two levels it says no more than their difference.
        if let Some(slope) = effect.slope.as_ref().filter(|_| effect.levels.len() > 2) {
            let largest =
                slope.estimate.ci.into_iter().flatten().chain(slope.estimate.mean).fold(0.0, |a, b| b.abs().max(a));
            let estimate = Cell::estimate(&slope.estimate, 1.0, decimals_for(largest));
            table.row([Cell::text(&effect.factor), estimate, p(slope.p, slope.estimate.not_computed)]);
        }
        table
    }

    pub fn anova_table(&self) -> Table {
        let caption = format!(
            "ANOVA of {}: type III, with the Greenhouse-Geisser correction and generalised eta squared (ges).",
            self.measure
        );
        let mut table = Table::new("anova", caption, &["Term", "F", "df1", "df2", "p", "ges"]);
        let is_whole = |df: f64| (df - df.round()).abs() < 1e-9;
        let terms = self.anova.iter().flatten();
        let decimals =
            if terms.clone().flat_map(|term| term.test.map(|test| test.df)).flatten().all(is_whole) { 0 } else { 2 };
        for term in terms {
            table.row([
                Cell::text(&term.term),
                Cell::number(term.test.map(|test| test.f), 2),
                Cell::number(term.test.map(|test| test.df[0]), decimals),
                Cell::number(term.test.map(|test| test.df[1]), decimals),
                Cell::p(term.test.map(|test| test.p), ALPHA),
                Cell::number(term.test.map(|test| test.ges), 3),
            ]);
        }
        table
    }

    pub fn cell_table(&self) -> Table {
        let columns: Vec<_> =
            self.effects.iter().map(|effect| effect.factor.as_str()).chain(["Mean", "Subjects"]).collect();
        let mut table = Table::new("cells", format!("Mean {} at each combination of levels.", self.measure), &columns);
        for cell in &self.cells {
            let numbers = [Cell::estimate(&cell.result, 1.0, self.decimals()), Cell::Count(cell.result.n)];
            table.row(cell.levels.iter().map(Cell::text).chain(numbers));
        }
        table
    }

    pub fn reliability_table(&self) -> Table {
        let within = self.effects.iter().filter(|effect| !effect.between).map(|effect| effect.factor.as_str());
        let columns: Vec<_> = within.chain(["Alpha"]).collect();
        let mut table = Table::new("reliability", "Cronbach's alpha of the scale.", &columns);
        for cell in &self.reliability {
            let alpha = cell.result.map(|scale| Cell::Mean { value: scale.alpha, ci: Ok(scale.ci), decimals: 2 });
            table.row(cell.levels.iter().map(Cell::text).chain([alpha.unwrap_or_else(Cell::Missing)]));
        }
        table
    }
}
