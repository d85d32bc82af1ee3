//! The effect of each factor on a measure: means, tests, pairs and slopes.

use super::statistics::{
    EXPLORATORY, OMNIBUS_COLUMNS, OMNIBUS_LEGEND, Sides, Turned, clause, freedom, gate, omnibus_cells,
    statistic_heading, statistic_legend,
};
use super::topic::Topic;
use crate::document::format::{alternatives, capitalised, decimals_for, estimate, list, number, p_clause};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::export::factor::Pick;
use crate::figure::Look;
use crate::figure::violin::Slot;
use crate::results::breakdown::MOST_CLASSES;
use crate::results::claim::Claim;
use crate::results::effects::{Effect, Line, Trend};
use crate::results::items::Comparing;
use crate::results::sets::MeasureResult;
use crate::stats::bootstrap::Estimate;

/// Prose names the means of at most this many levels.
const MOST_NAMED: usize = 5;

fn title(effect: &Effect) -> String {
    effect.levels.first().map(|at| at.level.factor.title.clone()).unwrap_or_default()
}

/// The findings already report on `claims`, which are about this measure and set.
pub fn write(document: &mut Document, topic: &Topic, result: &MeasureResult, claims: &[&Claim]) -> Result<()> {
    let claimed =
        |effect: &Effect| claims.iter().filter(|c| c.factor.name == effect.factor).map(|c| c.levels.len()).max();
    let is_planned = |effect: &Effect| claimed(effect) == Some(effect.levels.len());
    let is_said = |only: &Effect| only.levels.len() == 2 && is_planned(only);
    if result.factors.is_empty() || matches!(result.factors.as_slice(), [only] if is_said(only)) {
        return Ok(());
    }
    document.heading("Each factor");
    let open: Vec<_> = result.factors.iter().filter(|effect| !is_planned(effect)).collect();
    let mut sentences: Vec<_> = open.iter().filter_map(|effect| prose(topic, effect)).collect();
    sentences.extend(result.factors.iter().filter_map(|effect| trend_sentence(topic, effect)));
    let quiet = open.iter().filter(|effect| !effect.comparison.stands(topic.alpha) && effect.comparison.p().is_ok());
    let quiet: Vec<_> = quiet.filter(|effect| claimed(effect).is_none()).map(|effect| title(effect)).collect();
    sentences.extend(
        (!quiet.is_empty())
            .then(|| format!("{} did not depend significantly on {}.", topic.unit.subject(), alternatives(quiet))),
    );
    if !sentences.is_empty() {
        document.paragraph(format!("{EXPLORATORY} {}", sentences.join(" ")));
    }
    let shown: Vec<_> = result.factors.iter().filter(|effect| effect.levels.len() <= MOST_CLASSES).collect();
    if result.contrasts.is_empty() && !shown.is_empty() {
        let slots = shown.iter().flat_map(|effect| {
            effect.levels.iter().map(|at| Slot {
                name: at.level.name(),
                group: effect.factor,
                estimates: vec![&at.mean],
            })
        });
        let title = format!("{} at each level", capitalised(&topic.unit.name));
        let series = vec![("Participants’ means".to_owned(), Look::BLUE)];
        topic.violins(document, (&topic.file_name(""), &title), series, vec![(String::new(), slots.collect())])?;
    }
    let caption = format!("{} at each level of each factor: means with 95% intervals.", topic.unit.heading());
    let mut means = Table::new(topic.file_name("-levels"), caption, &["Factor", "Level", "N", "Mean"]).grouped();
    for (effect, at) in shown.iter().flat_map(|effect| effect.levels.iter().map(move |at| (effect, at))) {
        means.row([
            Cell::Text(capitalised(title(effect))),
            Cell::Text(at.level.name()),
            Cell::Count(at.mean.n),
            topic.unit.cell(&at.mean),
        ]);
    }
    document.table(means);
    document.table(test_table(topic, &result.factors));
    document.table(pair_table(topic, &result.factors));
    Ok(())
}

/// None unless the factor stands after correction.
fn prose(topic: &Topic, effect: &Effect) -> Option<String> {
    let (comparison, unit) = (&effect.comparison, &topic.unit);
    let omnibus = comparison.turned_omnibus().ok().filter(|_| comparison.stands(topic.alpha))?;
    let (test, all) = (clause(&omnibus, comparison.p_holm), comparison.pairs.len());
    let standing: Vec<_> =
        comparison.pairs.iter().map(Turned::of).filter(|pair| pair.standing(topic.alpha).is_some()).collect();
    let carries =
        |pair: &&Turned<Pick>| matches!(pair.over_items, Some(Ok(test)) if test.p * (all as f64) < topic.alpha);
    let sampled = standing.iter().any(|pair| pair.over_items.is_some());
    let carried = sampled.then(|| standing.iter().filter(carries).count());
    if let ([first, second], [pair]) = (effect.levels.as_slice(), standing.as_slice()) {
        let (phrases, means) = ([pair.a.phrase(), pair.b.phrase()], [second.mean.mean, first.mean.mean]);
        let found = Sides { phrases, means, difference: &pair.difference }.sentence(unit, omnibus.direction());
        let reach =
            carried.map_or("", |count| if count > 0 { "; also for new stimuli" } else { "; for these stimuli only" });
        return Some(format!("{found} ({test}{reach})."));
    }
    let mut means: Vec<_> = effect.levels.iter().filter_map(|at| Some((at.mean.mean?, at.level))).collect();
    let named = |&(mean, level): &(f64, Pick)| format!("{} {}", unit.value(mean), level.phrase());
    let means = if means.len() <= MOST_NAMED {
        format!("was {}", list(means.iter().map(named)))
    } else {
        means.sort_by(|a, b| a.0.total_cmp(&b.0));
        format!("ranged from {} to {}", named(means.first()?), named(means.last()?))
    };
    let reach = match carried {
        Some(0) => ", for these stimuli only".to_owned(),
        Some(count) if count == standing.len() => ", also for new stimuli".to_owned(),
        Some(count) => format!(", {count} of them also for new stimuli"),
        None => String::new(),
    };
    let pairs = match standing.len() {
        _ if all == 0 => String::new(),
        0 => " No single pair of levels differed significantly.".to_owned(),
        count if count == all => format!(" All {all} pairs differed{reach}."),
        count => format!(" Of the {all} pairs, {count} differed{reach}."),
    };
    Some(format!("{} depended on {} ({test}): it {means}.{pairs}", unit.subject(), title(effect)))
}

/// The slope with its interval, and the name and statistic of its test.
fn slope(trend: &Trend) -> (Estimate, Option<(String, f64)>) {
    match &trend.line {
        Line::Within(line) => {
            (line.slope.clone(), line.wilcoxon.map(|test| ("Wilcoxon W".to_owned(), test.statistic)).ok())
        }
        Line::Between { regression } => {
            let (found, none) = (regression.get(), Estimate::of(Vec::new()));
            let (mean, ci) = (found.ok().map(|test| test.estimate), found.ok().map(|test| test.ci));
            let n = found.map_or(0, |test| test.df as usize + 2);
            let test = found.ok().map(|test| (format!("t({})", freedom(test.df)), test.statistic));
            (Estimate { n, mean, ci, not_computed: found.err(), ..none }, test)
        }
    }
}

fn slope_decimals(topic: &Topic, slope: &Estimate) -> usize {
    let size = slope.ci.into_iter().flatten().chain(slope.mean).fold(0.0, |most: f64, end| end.abs().max(most));
    decimals_for(size * topic.unit.scale)
}

fn trend_sentence(topic: &Topic, effect: &Effect) -> Option<String> {
    let trend = effect.trend.as_ref()?;
    let (p, (slope, test)) = (trend.p_holm.filter(|&p| p < topic.alpha)?, slope(trend));
    let (name, statistic) = test?;
    Some(format!(
        "For each unit of {}, the mean {} changed by {} ({name}\u{a0}=\u{a0}{}, corrected {}).",
        title(effect),
        topic.unit.name,
        estimate(&slope, topic.unit.scale, slope_decimals(topic, &slope), topic.unit.gap_suffix()),
        number(statistic, 1),
        p_clause(p)
    ))
}

fn test_table(topic: &Topic, effects: &[Effect]) -> Table {
    let has_slopes = effects.iter().any(|effect| effect.trend.is_some());
    let slopes = if has_slopes {
        " A slope’s effect size is the change for each unit of the factor, with its 95% interval."
    } else {
        ""
    };
    let caption = format!("Does the {} depend on a factor? {OMNIBUS_LEGEND}{slopes}", topic.unit.name);
    let mut table = Table::new(topic.file_name("-factors"), caption, &[&["Factor"][..], &OMNIBUS_COLUMNS].concat());
    for effect in effects {
        let name = capitalised(title(effect));
        table.row([Cell::text(&name)].into_iter().chain(omnibus_cells(&effect.comparison, topic.alpha)));
        if let Some(trend) = &effect.trend {
            let (slope, test) = slope(trend);
            let (test, statistic) = test.unzip();
            table.row([
                Cell::Text(format!("{name}, slope")),
                Cell::Count(slope.n),
                test.map_or(Cell::Blank, Cell::Text),
                statistic.map_or(Cell::Blank, |value| Cell::Number { value, decimals: 1 }),
                Cell::estimate(&slope, topic.unit.scale, slope_decimals(topic, &slope)),
                Cell::p(trend.p(), 0.0),
                Cell::adjusted(trend.p_holm, topic.alpha),
            ]);
        }
    }
    table
}

fn pair_table(topic: &Topic, effects: &[Effect]) -> Table {
    let (unit, all) = (&topic.unit, effects.iter().flat_map(|effect| &effect.comparison.pairs));
    let (symbol, sampled) =
        (statistic_heading(all.clone().map(|pair| &pair.test)), all.clone().any(|pair| pair.over_items.is_some()));
    let mut caption = format!(
        "Differences in {} with 95% intervals. {} Holm’s correction covers a factor’s pairs, which are bold only if \
         the factor is.",
        unit.name,
        statistic_legend(&symbol)
    );
    let (difference, items) =
        (unit.gap_heading("A − B"), if topic.measure.is_time() { "A / B over items" } else { "A − B over items" });
    let mut columns = vec!["Factor", "A", "B", &difference, &symbol, "r", "p Holm"];
    if sampled {
        columns.extend([items, "p over items"]);
        caption += " The last two columns hold for new participants and new items together, and are not corrected.";
        caption += if topic.measure.is_time() { " A / B is the ratio of geometric means." } else { "" };
    }
    let mut table = Table::new(topic.file_name("-pairs"), caption, &columns).grouped();
    for effect in effects {
        for pair in effect.comparison.pairs.iter().map(Turned::of) {
            let mut row =
                vec![Cell::Text(capitalised(title(effect))), Cell::Text(pair.a.name()), Cell::Text(pair.b.name())];
            row.push(unit.cell(&pair.difference));
            row.extend(pair.cells(gate(&effect.comparison, topic.alpha)));
            if let Some(test) = pair.over_items {
                row.push(test.map_or_else(Cell::Missing, |test| {
                    let (scale, decimals) =
                        if test.scale == Comparing::Ratio { (1.0, 2) } else { (unit.scale, unit.decimals) };
                    Cell::Mean { value: test.estimate * scale, ci: Ok(test.ci.map(|end| end * scale)), decimals }
                }));
                row.push(Cell::p(test.map(|test| test.p), 0.0));
            }
            table.row(row);
        }
    }
    table
}
