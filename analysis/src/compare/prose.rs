//! A comparison's results as sentences for a paper. What they call a finding follows the corrected p.

use super::comparison::Comparison;
use super::effect::Effect;
use super::pairs::{ALPHA, Pair, exponential};
use crate::document::format::{counted, estimate, interval, list, number, p_clause, setting};

/// With more pairs than this, only those that differ get a sentence.
const MOST_TOLD: usize = 3;

pub fn interacts(comparison: &Comparison, effect: &Effect) -> bool {
    let significant = comparison.anova.iter().flatten().filter(|term| term.test.get().is_ok_and(|test| test.p < ALPHA));
    let mut interactions = significant.map(|term| &term.term).filter(|&term| *term != effect.factor);
    interactions.any(|term| format!(":{term}:").contains(&format!(":{}:", effect.factor)))
}

pub fn terms(comparison: &Comparison) -> Option<String> {
    let all = comparison.anova.as_ref().filter(|terms| !terms.is_empty())?;
    let tests = all.iter().filter_map(|term| Some((&term.term, term.test.get().ok()?)));
    let found = tests.filter(|(_, test)| test.p < ALPHA).map(|(term, test)| {
        let [df1, df2] = test.df.map(|df| setting((100.0 * df).round() / 100.0));
        let (f, ges) = (number(test.f, 2), number(test.ges, 3));
        format!("{} (F({df1}, {df2}) = {f}, {}, ges = {ges})", term.replace(':', " × "), p_clause(test.p))
    });
    let (found, all) = (list(found), counted(all.len(), "term"));
    Some(match found.is_empty() {
        true => format!("None of the ANOVA's {all} was significant."),
        false => {
            format!("Of the ANOVA's {all}, which are not corrected for their number, these were significant: {found}.")
        }
    })
}

pub fn passages(comparison: &Comparison, effect: &Effect) -> Vec<String> {
    let (test, statistic, size) = effect.test.names(effect.levels.len());
    let (Some(value), Some(p), Some(r)) = (effect.statistic, effect.p, effect.effect_size) else {
        let reason = effect.not_computed.map(|gap| format!(": {gap}")).unwrap_or_default();
        return vec![format!("The {test} was not computed{reason}.")];
    };
    let (verb, others) = (if p < ALPHA { "found a" } else { "found no significant" }, comparison.effects.len() > 1);
    let mut text = format!(
        "{} {test} {verb} difference in {} between the levels of {} ({statistic} = {}, {}, {size} = {}).",
        if others { "Averaged over the other factors, a" } else { "A" },
        comparison.measure,
        effect.factor,
        number(value, 2).trim_end_matches(".00"),
        p_clause(p),
        number(r, 2),
    );
    let differs = |pair: &&Pair| pair.p_adjusted.is_some_and(|p| p < ALPHA);
    if effect.pairs.len() > MOST_TOLD {
        let found = effect.pairs.iter().filter(differs).count();
        text += &format!(" After correction, {found} of the {} pairs differed significantly.", effect.pairs.len());
    }
    let told = effect.pairs.iter().filter(|pair| effect.pairs.len() <= MOST_TOLD || differs(pair));
    let told = told.filter_map(|pair| pair_sentences(comparison, pair, effect.pairs.len() > 1));
    [text].into_iter().chain(told).collect()
}

fn pair_sentences(comparison: &Comparison, pair: &Pair, corrected: bool) -> Option<String> {
    let (mean, decimals, measure) = (pair.difference.mean?, comparison.decimals(), &comparison.measure);
    let clause = |p: f64| format!("{}{}", if corrected { "corrected " } else { "" }, p_clause(p));
    let tested = pair.p_adjusted.filter(|_| corrected).map(|p| format!(", {}", clause(p))).unwrap_or_default();
    let (a, b, difference) = (&pair.a, &pair.b, estimate(&pair.difference, 1.0, decimals, ""));
    let differs = pair.p_adjusted.is_some_and(|p| p < ALPHA);
    let mut text = match differs && pair.rank_biserial.is_some_and(|r| r * mean > 0.0) {
        true => format!(
            "The mean {measure} was {} for {a} than for {b} (difference {difference}{tested}",
            if mean > 0.0 { "higher" } else { "lower" }
        ),
        false => format!(
            "The mean {measure} for {a} minus that for {b} was {difference} ({}",
            pair.p_adjusted.map_or("not tested".to_owned(), clause)
        ),
    };
    text.extend(
        pair.ratio
            .as_ref()
            .map(|ratio| format!("; ratio of geometric means {}", estimate(&exponential(ratio), 1.0, 3, ""))),
    );
    text += ").";
    if let Some((test, Some(p))) = pair.over_items.as_ref().and_then(|own| Some((own.test.get().ok()?, own.p_adjusted)))
    {
        let verdict = match (differs, p < ALPHA) {
            (true, true) => "This holds for new items too",
            (true, false) => "This is shown for these items only, and not for new ones",
            (false, true) => "Over subjects and items together, the means differ significantly",
            (false, false) => "Nor is a difference shown for new items",
        };
        text += &format!(" {verdict} (95%\u{a0}CI\u{a0}{}, {}).", interval(test.ci, decimals), clause(p));
    }
    Some(text)
}
