//! Tests and differences as clauses of prose and cells of tables.

use super::unit::Unit;
use crate::document::Cell;
use crate::document::format::{interval, number, p_clause, setting};
use crate::results::comparison::{Comparison, Pair, Unpaired};
use crate::results::contrast::Contrast;
use crate::results::items::{Comparing, OverItems};
use crate::results::test::Test;
use crate::stats::bootstrap::Estimate;
use crate::stats::{Gap, Outcome};

pub const LOG_ERROR: &str =
    "The log error is log2(e + 1/8), where e is the distance between the response and the right answer.";
pub const EXPLORATORY: &str = "Exploratory, with Holm’s correction:";
pub const OMNIBUS_COLUMNS: [&str; 6] = ["N", "Test", "Statistic", "Effect size", "p", "p Holm"];
pub const OMNIBUS_LEGEND: &str = "N counts participants. The effect size is Kendall’s W for a Friedman test and the \
    rank-biserial r for a test of two levels. Bold marks significance after Holm’s correction.";
pub const UNPAIRED_LEGEND: &str = "U is the Mann-Whitney test with Bonferroni’s correction. The samples are paired, \
    so the Wilcoxon test W with Holm’s correction suits them better; r is its rank-biserial correlation.";

/// The test's name, and the symbol of its statistic.
pub fn names(test: &Test) -> (&'static str, String) {
    match test {
        Test::Wilcoxon(_) => ("Wilcoxon", "W".to_owned()),
        Test::Friedman(test) => ("Friedman", format!("χ²({})", test.df)),
        Test::MannWhitney(_) => ("Mann-Whitney", "U".to_owned()),
        Test::KruskalWallis(test) => ("Kruskal-Wallis", format!("H({})", test.df)),
        Test::McNemar(_) => ("McNemar", "b".to_owned()),
        Test::Cochran(test) => ("Cochran", format!("Q({})", test.df)),
    }
}

/// "Wilcoxon W = 12, p < 0.001, r = 0.91", with the corrected p if there is one.
pub fn clause(test: &Test, p_holm: Option<f64>) -> String {
    let p = p_holm.map_or_else(|| p_clause(test.p()), |p| format!("corrected {}", p_clause(p)));
    let (name, symbol) = names(test);
    match (test, test.direction()) {
        (Test::McNemar(test), _) => {
            format!("McNemar’s exact test, {} against {} discordant pairs, {p}", test.only_a, test.only_b)
        }
        (_, Some(r)) => {
            format!("{name} {symbol}\u{a0}=\u{a0}{}, {p}, r\u{a0}=\u{a0}{}", setting(test.statistic()), number(r, 2))
        }
        (_, None) => format!("{name} {symbol}\u{a0}=\u{a0}{}, {p}", number(test.statistic(), 2)),
    }
}

/// Degrees of freedom, with a decimal only if they have one.
pub fn freedom(df: f64) -> String {
    number(df, usize::from((df - df.round()).abs() > 1e-6))
}

/// "14% longer", of a ratio of times.
pub fn percent_longer(ratio: f64) -> String {
    let percent = 100.0 * (ratio - 1.0).abs();
    format!("{}% {}", number(percent, usize::from(percent < 10.0)), if ratio < 1.0 { "shorter" } else { "longer" })
}

/// "95% CI [0.10, 0.30], t(40.2) = 4.10, p < 0.001", of a ratio with the ratio before it.
pub fn over_items_clause(test: &OverItems, unit: &Unit) -> String {
    let estimate = match test.scale {
        Comparing::Ratio => format!("ratio {}, 95%\u{a0}CI\u{a0}{}", number(test.estimate, 2), interval(test.ci, 2)),
        Comparing::Difference => format!("95%\u{a0}CI\u{a0}{}", unit.interval(test.ci)),
    };
    format!("{estimate}, t({})\u{a0}=\u{a0}{}, {}", freedom(test.df), number(test.statistic, 2), p_clause(test.p))
}

/// Two sides of a difference, ready for a sentence.
pub struct Sides<'e> {
    pub phrases: [String; 2],
    pub means: [Option<f64>; 2],
    pub difference: &'e Estimate,
}

impl<'e> Sides<'e> {
    pub fn of(contrast: &'e Contrast) -> Self {
        Self {
            phrases: [contrast.a.phrase(), contrast.b.phrase()],
            means: [contrast.mean_a.mean, contrast.mean_b.mean],
            difference: &contrast.difference.estimate,
        }
    }

    /// A sentence without its full stop. `direction` is that of a significant test, if there is one.
    pub fn sentence(&self, unit: &Unit, direction: Option<f64>) -> String {
        let ([a, b], subject, gap) = (&self.phrases, unit.subject(), unit.gap(self.difference));
        let mean = |side: usize| self.means[side].map(|mean| unit.value(mean));
        let [at_a, at_b] =
            [0, 1].map(|side| mean(side).map(|mean| format!(" (M\u{a0}=\u{a0}{mean})")).unwrap_or_default());
        match direction.map(|direction| (unit.comparative(direction), direction * self.difference.mean.unwrap_or(0.0)))
        {
            Some((more, agreement)) if agreement > 0.0 => {
                format!("{subject} was {more} {a}{at_a} than {b}{at_b}, a difference of {gap}")
            }
            Some((more, _)) => {
                format!("{subject} ranked {more} {a}{at_a} than {b}{at_b}, although the means differ by {gap}")
            }
            None => {
                format!(
                    "{subject} {a}{at_a} did not differ significantly from that {b}{at_b}; the difference was {gap}"
                )
            }
        }
    }
}

/// A pair as the report shows every difference: the later level minus the earlier.
pub struct Turned<'p, L> {
    pub a: &'p L,
    pub b: &'p L,
    pub difference: Estimate,
    pub test: Result<Test, Gap>,
    pub p_holm: Option<f64>,
    pub over_items: Option<Result<OverItems, Gap>>,
    unpaired: Option<(Result<f64, Gap>, Option<f64>)>,
}

pub fn negated(estimate: &Estimate) -> Estimate {
    let ci = estimate.ci.map(|[low, high]| [0.0 - high, 0.0 - low]);
    Estimate { mean: estimate.mean.map(|mean| 0.0 - mean), ci, values: Vec::new(), ..*estimate }
}

impl<'p, L> Turned<'p, L> {
    pub fn of(pair: &'p Pair<L>) -> Self {
        let pairs = pair.difference.pairs();
        let unpaired = |Unpaired { mann_whitney, p_bonferroni }: &Unpaired| {
            (mann_whitney.map(|test| pairs as f64 - test.statistic), *p_bonferroni)
        };
        Self {
            a: &pair.b,
            b: &pair.a,
            difference: negated(&pair.difference.estimate),
            test: pair.test.map(|test| test.reversed(pairs)),
            p_holm: pair.p_holm,
            over_items: pair.over_items.as_ref().map(|test| test.map(|test| test.reversed())),
            unpaired: pair.unpaired.as_ref().map(unpaired),
        }
    }

    /// The test, if it is significant after correction.
    pub fn standing(&self, alpha: f64) -> Option<Test> {
        self.test.ok().filter(|_| self.p_holm.is_some_and(|p| p < alpha))
    }

    /// U and its corrected p, if they were asked for. Nothing is bold at an `alpha` of zero.
    pub fn unpaired_cells(&self, alpha: f64) -> [Cell; 2] {
        self.unpaired.map_or([Cell::Blank, Cell::Blank], |(u, p)| [Cell::number(u, 1), Cell::adjusted(p, alpha)])
    }

    /// The statistic, r and the corrected p.
    pub fn cells(&self, alpha: f64) -> [Cell; 3] {
        let [statistic, r, _] = test_cells(&self.test.into());
        [statistic, r, Cell::adjusted(self.p_holm, alpha)]
    }
}

/// The statistic, the effect size and the raw p, which is never bold.
pub fn test_cells(test: &Outcome<Test>) -> [Cell; 3] {
    let size = test.map(Test::effect_size).transpose();
    [
        Cell::number(test.map(Test::statistic), 1),
        size.map_or(Cell::Blank, |size| Cell::number(size, 2)),
        Cell::p(test.map(Test::p), 0.0),
    ]
}

/// The heading over the statistics of some tests of two levels.
pub fn statistic_heading<'t>(tests: impl IntoIterator<Item = &'t Outcome<Test>>) -> String {
    let symbols: std::collections::BTreeSet<_> = tests.into_iter().filter_map(|test| test.map(names).ok()).collect();
    let symbols: Vec<_> = symbols.into_iter().map(|(_, symbol)| symbol).collect();
    if symbols.is_empty() { "W".to_owned() } else { symbols.join(" or ") }
}

/// Says what the symbols in such a heading mean.
pub fn statistic_legend(heading: &str) -> String {
    let meanings = [
        ('W', "W is Wilcoxon’s statistic, "),
        ('U', "U is Mann and Whitney’s statistic, "),
        ('b', "b is the smaller discordant count of McNemar’s exact test, "),
    ];
    let used = meanings.into_iter().filter(|(symbol, _)| heading.contains(*symbol)).map(|(_, meaning)| meaning);
    used.chain(["and r is the rank-biserial correlation."]).collect()
}

/// The cells under [`OMNIBUS_COLUMNS`]. The direction of two levels is the later one's.
pub fn omnibus_cells<L>(comparison: &Comparison<L>, alpha: f64) -> impl Iterator<Item = Cell> + use<L> {
    let test: Outcome<Test> = comparison.turned_omnibus().into();
    let name = test.map(names).map_or(Cell::Blank, |(name, symbol)| Cell::Text(format!("{name} {symbol}")));
    let start = [Cell::Count(comparison.participants), name];
    start.into_iter().chain(test_cells(&test)).chain([Cell::adjusted(comparison.p_holm, alpha)])
}

/// The level at which a comparison's pairs may be marked: none unless the comparison itself stands.
pub fn gate<L: Clone>(comparison: &Comparison<L>, alpha: f64) -> f64 {
    if comparison.stands(alpha) || comparison.omnibus.get().err() == Some(Gap::NoData) { alpha } else { 0.0 }
}
