//! Interactions between factors: the ANOVA, and the means of those that stand.

use super::statistics::{EXPLORATORY, freedom};
use super::topic::{Topic, series};
use crate::document::format::{capitalised, list, number, p_clause};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::figure::violin::Slot;
use crate::results::interactions::{CellMean, Term};
use crate::results::sets::MeasureResult;
use crate::stats::anova::FTest;

/// More levels than this have no colours of their own.
const MOST_SERIES: usize = 7;

fn titles<'a>(term: &Term<'a>) -> Vec<&'a str> {
    term.factors.iter().map(|levels| levels[0].factor.title.as_str()).collect()
}

pub fn write(document: &mut Document, topic: &Topic, result: &MeasureResult) -> Result<()> {
    let Some(first) = result.anova.first() else { return Ok(()) };
    document.heading("Interactions");
    let sentences: Vec<_> = result.anova.iter().filter_map(|term| sentence(topic, term)).collect();
    document.paragraph(match result.anova.iter().map(|term| term.test.get()).reduce(|a, b| b.or(a)) {
        Some(Err(gap)) => format!("Interactions cannot be tested: {gap}."),
        _ if sentences.is_empty() => format!("{EXPLORATORY} No interaction was significant."),
        _ => format!("{EXPLORATORY} {}", sentences.join(" ")),
    });
    let model = if first.full_model { "ANOVA of all factors" } else { "A two-way ANOVA for each pair of factors" };
    let caption = format!(
        "{model}, on participants’ mean {}: type III, with the Greenhouse-Geisser correction and generalised eta \
         squared. N counts those with all cells. Bold marks significance after Holm’s correction over the interactions.",
        topic.unit.name
    );
    let columns = ["Term", "N", "F", "df effect", "df error", "Eta squared", "p", "p Holm"];
    let mut table = Table::new(topic.file_name("-anova"), caption, &columns);
    for term in &result.anova {
        let cell = |part: fn(&FTest) -> f64, decimals| Cell::number(term.test.map(part), decimals);
        table.row([
            Cell::Text(capitalised(titles(term).join(" × "))),
            Cell::Count(term.participants),
            cell(|test| test.f, 2),
            cell(|test| test.df[0], 1),
            cell(|test| test.df[1], 1),
            cell(|test| test.ges, 3),
            Cell::p(term.test.map(|test| test.p), 0.0),
            Cell::adjusted(term.p_holm, topic.alpha),
        ]);
    }
    document.table(table);
    for (term, position) in result.anova.iter().zip(1..).filter(|(term, _)| !term.cells.is_empty()) {
        let in_classes = |factor: &str| {
            term.factors.len() == 2 && term.factors.iter().any(|l| l[0].factor.name == factor && l.len() == 2)
        };
        if !result.contrasts.iter().any(|breakdown| in_classes(breakdown.factor)) {
            cells(document, topic, term, &topic.file_name(&format!("-interaction-{position}")))?;
        }
    }
    Ok(())
}

fn sentence(topic: &Topic, term: &Term) -> Option<String> {
    let (p, test, titles) = (term.p_holm.filter(|&p| p < topic.alpha)?, term.test.get().ok()?, titles(term));
    let found = match titles.as_slice() {
        [one, other] => format!("The effect of {one} on {} depended on {other}", topic.unit.name),
        _ => format!("{} interacted", capitalised(list(titles))),
    };
    Some(format!(
        "{found} (F({}, {})\u{a0}=\u{a0}{}, corrected {}, generalised eta squared {}){}.",
        freedom(test.df[0]),
        freedom(test.df[1]),
        number(test.f, 2),
        p_clause(p),
        number(test.ges, 3),
        range(topic, term).unwrap_or_default(),
    ))
}

/// The difference between two levels of the first factor that varies most, where it is least and greatest.
fn range(topic: &Topic, term: &Term) -> Option<String> {
    let [levels, others] = term.factors.as_slice() else { return None };
    let mean = |level: usize, other: usize| term.cells.get(level * others.len() + other)?.mean.mean;
    let ends = |(a, b): (usize, usize)| {
        let gap = |other: usize| Some((mean(a, other)? - mean(b, other)?, others[other]));
        let mut gaps: Vec<_> = (0..others.len()).filter_map(gap).collect();
        gaps.sort_by(|x, y| x.0.total_cmp(&y.0));
        Some((levels[a], levels[b], [*gaps.first()?, *gaps.last()?]))
    };
    let all = (1..levels.len()).flat_map(|a| (0..a).map(move |b| (a, b))).filter_map(ends);
    let (a, b, ends) = all.max_by(|(.., x), (.., y)| (x[1].0 - x[0].0).total_cmp(&(y[1].0 - y[0].0)))?;
    let [least, most] = ends.map(|(gap, at)| format!("{} {}", topic.unit.amount(gap), at.phrase()));
    Some(format!(": the difference ({}) went from {least} to {most}", a.against('−', b)))
}

fn cells(document: &mut Document, topic: &Topic, term: &Term, name: &str) -> Result<()> {
    let title = format!("{} by {}", capitalised(&topic.unit.name), list(titles(term)));
    if let [levels, others] = term.factors.as_slice()
        && levels.len() <= MOST_SERIES
    {
        let slots = others.iter().enumerate().map(|(place, other)| Slot {
            name: other.name(),
            group: "",
            estimates: term.cells.iter().skip(place).step_by(others.len()).map(|cell| &cell.mean).collect(),
        });
        let legend = levels.iter().copied().map(series).collect();
        topic.violins(document, (name, &title), legend, vec![(String::new(), slots.collect())])?;
    }
    let mut table =
        Table::new(name, format!("{title}: means with 95% intervals."), &["Levels", "N", &topic.unit.heading()]);
    for CellMean { levels, mean } in &term.cells {
        table.row([Cell::Text(levels.name()), Cell::Count(mean.n), topic.unit.cell(mean)]);
    }
    document.table(table);
    Ok(())
}
