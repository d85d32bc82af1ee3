//! The figures of a comparison's report.

use std::collections::BTreeMap;

use super::comparison::Comparison;
use super::data::Data;
use super::pairs::Pair;
use super::tables::stem;
use crate::document::Document;
use crate::error::Result;
use crate::figure::forest::{self, Forest};
use crate::figure::lines::{self, Lines, Series};
use crate::figure::violin::{Slot, Violins};
use crate::figure::{Look, Mark};
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::mean_of;

/// Beyond these, a figure is harder to read than its table.
const MOST_SERIES: usize = 7;
const MOST_PANELS: usize = 8;
const MOST_PAIRS: usize = 45;
const MOST_ITEMS: usize = 5000;
const VIOLINS: &str = "Shapes show the subjects' means; dots are their mean, with its 95% interval.";

fn violins<'a>(measure: &'a str, series: Vec<(String, Look)>, panels: Vec<(String, Vec<Slot<'a>>)>) -> Violins<'a> {
    Violins { title: measure, axis_title: measure, scale: 1.0, anchors: &[], cuts_outliers: false, series, panels }
}

fn legend(figure: &Violins) -> String {
    figure.cut_note().map_or(VIOLINS.to_owned(), |note| format!("{VIOLINS} {note}"))
}

pub fn means(document: &mut Document, comparison: &Comparison, factor: usize) -> Result<()> {
    let effect = &comparison.effects[factor];
    let slots =
        effect.levels.iter().map(|own| Slot { name: own.level.clone(), group: "", estimates: vec![&own.estimate] });
    let series = vec![("Subjects".to_owned(), Look::BLUE)];
    let figure = violins(&comparison.measure, series, vec![(effect.factor.clone(), slots.collect())]);
    let caption = format!("{} by {}. {}", comparison.measure, effect.factor, legend(&figure));
    document.figure(format!("{}-means", stem(factor)), caption, figure.draw(document.kind)?);
    Ok(())
}

/// The first factor in colours, the second along the axis, and a panel for each combination of the rest.
pub fn cells(document: &mut Document, comparison: &Comparison) -> Result<()> {
    let [first, second, rest @ ..] = comparison.effects.as_slice() else {
        return Ok(());
    };
    let none = Estimate::of(Vec::new());
    let mut others: Vec<&[String]> = Vec::new();
    for cell in &comparison.cells {
        if !others.contains(&&cell.levels[2..]) {
            others.push(&cell.levels[2..]);
        }
    }
    if first.levels.len() > MOST_SERIES || others.len() > MOST_PANELS {
        return Ok(());
    }
    let panel = |others: &&[String]| {
        let estimate = |a: &String, b: &String| {
            let own = comparison.cells.iter().find(|cell| cell.levels.iter().eq([a, b].into_iter().chain(*others)));
            own.map_or(&none, |cell| &cell.result)
        };
        let slots = second.levels.iter().map(|b| Slot {
            name: b.level.clone(),
            group: "",
            estimates: first.levels.iter().map(|a| estimate(&a.level, &b.level)).collect(),
        });
        let fixed = rest.iter().zip(*others).map(|(effect, level)| format!(", for {} = {level}", effect.factor));
        (format!("By {}{}", second.factor, fixed.collect::<String>()), slots.collect())
    };
    let series = first.levels.iter().enumerate().map(|(place, own)| (own.level.clone(), Look::nth(place))).collect();
    let figure = violins(&comparison.measure, series, others.iter().map(panel).collect());
    let caption = format!(
        "{} at each combination of levels, with {} in colours. {}",
        comparison.measure,
        first.factor,
        legend(&figure)
    );
    document.figure("cells", caption, figure.draw(document.kind)?);
    Ok(())
}

fn over_items(pair: &Pair) -> Option<Mark> {
    pair.over_items.as_ref()?.test.map(|test| Mark { value: test.estimate, range: Some(test.ci) }).ok()
}

pub fn differences(document: &mut Document, comparison: &Comparison, factor: usize) -> Result<()> {
    let effect = &comparison.effects[factor];
    if effect.pairs.len() > MOST_PAIRS {
        return Ok(());
    }
    let mut series = vec![("For new subjects".to_owned(), Look::BLUE)];
    if effect.pairs.iter().any(|pair| over_items(pair).is_some()) {
        series.push(("For new subjects and new items".to_owned(), Look::ORANGE));
    }
    let marks = |pair: &Pair| [Mark::of(&pair.difference, 1.0), over_items(pair)][..series.len()].to_vec();
    let title = format!("Difference in {}", comparison.measure);
    let figure = Forest {
        title: &title,
        axis_title: &title,
        rows: effect.pairs.iter().map(Pair::name).collect(),
        panels: vec![forest::Panel { name: effect.factor.clone(), marks: effect.pairs.iter().map(marks).collect() }],
        series,
        band: comparison.settings.margin,
    };
    let band = if figure.band.is_some() { " The shaded band is the margin of equivalence." } else { "" };
    let caption = format!("Differences between levels of {}, with 95% intervals.{band}", effect.factor);
    document.figure(format!("{}-differences", stem(factor)), caption, figure.draw(document.kind)?);
    Ok(())
}

/// For a factor of two levels, the difference in each item or, where each level has its own, their means.
pub fn items(document: &mut Document, comparison: &Comparison, data: &Data, factor: usize) -> Result<()> {
    let ([pair], 1..=MOST_ITEMS) = (comparison.effects[factor].pairs.as_slice(), data.items.len()) else {
        return Ok(());
    };
    let [a, b] = [0, 1].map(|level| {
        let mut values: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        data.observations(factor, level)
            .iter()
            .for_each(|trial| values.entry(trial.item).or_default().push(trial.value));
        values.into_iter().filter_map(|(item, all)| Some((item, mean_of(all.into_iter())?))).collect::<BTreeMap<_, _>>()
    });
    let shared: Vec<f64> = a.iter().filter_map(|(item, mean)| Some(mean - b.get(item)?)).collect();
    let (caption, y_title, anchors, all) = if 2 * shared.len() >= a.len().max(b.len()) {
        let caption = format!("The difference {} in each item that has both levels, in rising order.", pair.name());
        (caption, format!("Difference in {}", comparison.measure), &[0.0][..], vec![(pair.name(), shared)])
    } else {
        let all = [(&pair.a, a), (&pair.b, b)].map(|(name, means)| (name.clone(), means.into_values().collect()));
        (
            "The mean of each level's own items, in rising order.".to_owned(),
            comparison.measure.clone(),
            &[][..],
            all.into(),
        )
    };
    let legend: Vec<_> = all.iter().enumerate().map(|(place, (name, _))| (name.clone(), Look::nth(place))).collect();
    let series = all.into_iter().zip(&legend).map(|((_, mut values), &(_, look))| {
        values.sort_by(f64::total_cmp);
        let marks = values.into_iter().zip(1..).map(|(value, rank)| (f64::from(rank), Mark { value, range: None }));
        Series { look, marks: marks.collect(), dots: Vec::new() }
    });
    let name = comparison.effects[factor].factor.clone();
    let panels = vec![lines::Panel { name, y_title: &y_title, anchors, series: series.collect() }];
    let figure = Lines { title: "By item", x_title: "Item", logarithmic: false, shared: true, legend, panels };
    document.figure(format!("{}-items", stem(factor)), caption, figure.draw(document.kind)?);
    Ok(())
}
