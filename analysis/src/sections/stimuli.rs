//! The stimuli: what they looked like, and each hypothesis's effect item by item.

use super::passages::file_name;
use super::unit::Unit;
use super::verdicts::{label, unit};
use crate::document::format::{capitalised, count, counted};
use crate::document::{Block, Cell, Document, Picture, Table};
use crate::error::Result;
use crate::export::factor::Pick;
use crate::export::pictures;
use crate::export::set::Set;
use crate::figure::ranked::Ranked;
use crate::figure::{Look, Mark};
use crate::results::Results;
use crate::results::hypothesis::HypothesisResult;
use crate::results::items::{Comparing, ItemEffect};
use crate::stats::Gap;

pub fn write(document: &mut Document, results: &Results) -> Result<()> {
    let examples: Vec<_> = results.study.sets.iter().filter_map(|set| example(results, set)).collect();
    let by_item: Vec<_> = results.hypotheses.iter().zip(1..).filter(|(result, _)| result.by_item.len() > 1).collect();
    if examples.is_empty() && by_item.is_empty() {
        return Ok(());
    }
    document.section("Stimuli");
    document.blocks.extend(examples);
    if !by_item.is_empty() {
        document.paragraph(
            "If an effect varies from item to item, a test over participants alone \
             can find what is only the luck of this selection. So each verdict was also tested with the items as a \
             sample.",
        );
    }
    for (result, position) in by_item {
        if let Some(pair) = result.claim.pair().filter(|pair| pair.iter().all(|level| level.is_used())) {
            items(document, result, pair, &format!("{}-items", file_name(result, position)))?;
        }
    }
    Ok(())
}

fn example(results: &Results, set: &Set) -> Option<Block> {
    let named = if results.study.sets.len() > 1 { format!(" of the set “{}”", set.name) } else { String::new() };
    let plain = set.example.iter().map(|path| (path.clone(), String::new()));
    let paths: Vec<_> = if set.protocol.examples.is_empty() { plain.collect() } else { set.protocol.examples.clone() };
    let picture = |(path, what): &(String, String)| {
        let (media_type, bytes) = pictures::read(&results.sample.export.dir, path)?;
        Some(Picture { description: format!("A stimulus{named}{what}"), media_type, bytes })
    };
    let pictures: Vec<_> = paths.iter().filter_map(picture).collect();
    let shown: Vec<_> = paths.iter().map(|(_, what)| what.as_str()).collect();
    let caption = format!("One of the stimuli{named}{}.", shown.join(" and"));
    (!pictures.is_empty() && pictures.len() == paths.len()).then_some(Block::Pictures(pictures, caption))
}

fn items(document: &mut Document, result: &HypothesisResult, [a, b]: [Pick; 2], name: &str) -> Result<()> {
    let unit = unit(result);
    let is_ratio = result.tested.is_time() && result.claim.margin().is_none();
    let mut crossed: Vec<_> = result.by_item.iter().filter_map(|item| Some((item.effect?, item))).collect();
    crossed.sort_by(|x, y| x.0.total_cmp(&y.0));
    let title = format!("{}: {} by item", label(result.stated), unit.name);
    document.heading(&title);
    if 2 * crossed.len() <= result.by_item.len() {
        return nested(document, result, [a, b], &unit, (name, &title));
    }
    let (neutral, scale, decimals) = if is_ratio { (1.0, 1.0, 2) } else { (0.0, unit.scale, unit.decimals) };
    let with_sign = |sign: f64| crossed.iter().filter(|(effect, _)| (effect - neutral) * sign > 1e-12).count();
    let shared = if a.factor.between {
        " The same two groups are behind every item, so the items do not confirm each other."
    } else {
        ""
    };
    document.paragraph(format!(
        "{} was {} {} than {} for {} of the {}, and {} for {}.{shared}",
        unit.subject(),
        unit.comparative(1.0),
        a.phrase(),
        b.phrase(),
        count(with_sign(1.0)),
        counted(crossed.len(), "item"),
        unit.comparative(-1.0),
        count(with_sign(-1.0)),
    ));
    let sides = a.against(if is_ratio { '/' } else { '−' }, b);
    let heading = if is_ratio { sides } else { unit.gap_heading(&sides) };
    let scaled = |ci: [f64; 2]| ci.map(|end| end * scale);
    let over_items = result.over_items.as_ref().and_then(|test| test.get().ok());
    let mark = |&(effect, item): &(f64, &ItemEffect)| {
        (Mark { value: effect * scale, range: item.ci.map(scaled) }, Look::BLACK)
    };
    let figure = Ranked {
        title: &title,
        x_title: "Items, in order of their effect",
        y_title: &heading,
        neutral: Some(neutral),
        band: over_items.map(|test| scaled(test.ci)),
        legend: Vec::new(),
        marks: crossed.iter().map(mark).collect(),
    };
    let what = if over_items.map_or(is_ratio, |test| test.scale == Comparing::Ratio) {
        "ratio of geometric means"
    } else {
        "difference"
    };
    let bars =
        if crossed.iter().any(|(_, item)| item.ci.is_some()) { ", with an uncorrected 95% t interval" } else { "" };
    let band = if over_items.is_some() {
        " The band is the 95% interval of the mean for new participants and items."
    } else {
        ""
    };
    document.figure(name, format!("{title}. Each dot is an item’s {what}{bars}.{band}"), figure.draw(document.kind)?);

    let means = if is_ratio { "geometric means in seconds" } else { "means" };
    let ends = if crossed.len() > 10 { " with the lowest and highest effects; results.json has them all" } else { "" };
    let mut table = Table::new(
        name,
        format!("{title}: the {means} of the items{ends}."),
        &["Item", &b.name(), &a.name(), &heading],
    );
    let is_shown = |place: usize| place < 5 || place + 5 >= crossed.len();
    for (_, &(effect, item)) in crossed.iter().enumerate().filter(|(place, _)| is_shown(*place)) {
        let mean =
            |mean: Option<f64>| Cell::number(mean.map(|mean| mean * unit.scale).ok_or(Gap::NoData), unit.decimals);
        let effect = match item.ci {
            Some(ci) => Cell::Mean { value: effect * scale, ci: Ok(scaled(ci)), decimals },
            None => Cell::Number { value: effect * scale, decimals },
        };
        table.row([Cell::text(item.item), mean(item.mean_b), mean(item.mean_a), effect]);
    }
    document.table(table);
    Ok(())
}

/// Items that were each shown at one level have no effect of their own, only a mean.
fn nested(
    document: &mut Document,
    result: &HypothesisResult,
    [a, b]: [Pick; 2],
    unit: &Unit,
    (name, title): (&str, &str),
) -> Result<()> {
    let looks = [b, a].map(|level| Look::nth(level.index));
    let means = result.by_item.iter().flat_map(|item| [item.mean_b, item.mean_a].into_iter().zip(looks));
    let figure = Ranked {
        title,
        x_title: "Items, in order of their mean",
        y_title: &unit.heading(),
        neutral: None,
        band: None,
        legend: [b, a].map(|level| capitalised(level.long_name())).into_iter().zip(looks).collect(),
        marks: means.filter_map(|(mean, look)| Some((Mark { value: mean? * unit.scale, range: None }, look))).collect(),
    };
    let mean = if result.tested.is_time() && result.claim.margin().is_none() { "geometric mean" } else { "mean" };
    let caption = format!(
        "{title}. The two levels have different items, so each dot is one item’s {mean}. The more the colours mix, the \
         more the result depends on which items were chosen."
    );
    document.figure(name, caption, figure.draw(document.kind)?);
    Ok(())
}
