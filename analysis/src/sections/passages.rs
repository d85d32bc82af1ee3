//! For each hypothesis, the figure of its estimate and the sentences that an author can copy.

use super::statistics::{Sides, Turned, clause, freedom, over_items_clause};
use super::unit::{Unit, slug};
use super::verdicts::{label, significant, unit};
use super::{claims, limits};
use crate::document::format::{count, counted, interval, list, number, p_clause, setting};
use crate::document::{Block, Document};
use crate::error::Result;
use crate::figure::estimates::{Estimates, Strip};
use crate::figure::{Look, Mark};
use crate::results::contrast::Contrast;
use crate::results::hypothesis::HypothesisResult;
use crate::results::items::{Comparing, OverItems};
use crate::results::measure::Measure;

const NEW_PEOPLE: &str = "New participants";
const NEW_STIMULI: &str = "New participants and stimuli";

/// Unique through the hypothesis's position, from 1.
pub fn file_name(result: &HypothesisResult, position: usize) -> String {
    format!("hypothesis-{position}-{}", slug(&result.stated.id)).trim_end_matches('-').to_owned()
}

pub fn figure(document: &mut Document, result: &HypothesisResult, position: usize, alpha: f64) -> Result<()> {
    let unit = unit(result);
    let (mut strips, caption) = match result.judgement.shown() {
        Some(contrast) => contrast_strips(result, contrast, &unit, alpha),
        None => {
            let rows = result
                .levels
                .iter()
                .filter_map(|at| Some((at.level.name(), Mark::of(&at.mean, unit.scale)?, Look::BLACK)));
            let strip = Strip { axis_title: unit.heading(), neutral: None, band: None, rows: rows.take(40).collect() };
            (vec![strip], "Means with 95% intervals.".to_owned())
        }
    };
    strips.retain(|strip| !strip.rows.is_empty());
    if !strips.is_empty() {
        let title = format!("{}: {} by {}", label(result.stated), unit.name, result.claim.factor.title);
        let drawn = Estimates { title: &title, strips }.draw(document.kind)?;
        document.figure(file_name(result, position), format!("{title}. {caption}"), drawn);
    }
    Ok(())
}

fn contrast_strips(result: &HypothesisResult, contrast: &Contrast, unit: &Unit, alpha: f64) -> (Vec<Strip>, String) {
    let (a, b, margin) = (contrast.a, contrast.b, result.claim.margin());
    let over_items = |scale| result.over_items.as_ref()?.get().ok().filter(|test| test.scale == scale);
    let rows = |people: Option<Mark>, stimuli: Option<Mark>| {
        let both = [(NEW_PEOPLE, people, Look::BLACK), (NEW_STIMULI, stimuli, Look::RED)];
        both.into_iter().filter_map(|(name, mark, look)| Some((name.to_owned(), mark?, look))).collect()
    };
    let scaled = |ends: [f64; 2]| ends.map(|end| end * unit.scale);
    let mut people = Mark::of(&contrast.difference.estimate, unit.scale);
    if let (Some(mark), Some(test)) = (&mut people, &result.judgement.equivalence) {
        mark.range = test.map(|test| scaled(test.ci)).ok();
    }
    let stimuli = over_items(Comparing::Difference).map(|test| Mark {
        value: test.estimate * unit.scale,
        range: Some(scaled(if margin.is_some() { test.student.interval(1.0 - 2.0 * alpha) } else { test.ci })),
    });
    let mut strips = vec![Strip {
        axis_title: unit.gap_heading(&a.against('−', b)),
        neutral: Some(0.0),
        band: margin.map(|margin| margin * unit.scale),
        rows: rows(people, stimuli),
    }];
    let mut caption = match margin {
        Some(_) => format!(
            "Mean difference with its {}% interval. For equivalence it must lie within the shaded margin.",
            setting(100.0 - 200.0 * alpha)
        ),
        None => "Mean difference with its 95% interval.".to_owned(),
    };
    if let Some(geometric) = &result.geometric {
        let people = geometric.ratio.map(|value| Mark { value, range: geometric.ci });
        let stimuli = over_items(Comparing::Ratio).map(|test| Mark { value: test.estimate, range: Some(test.ci) });
        let axis_title = format!("{} (ratio of geometric means)", a.against('/', b));
        strips.push(Strip { axis_title, neutral: Some(1.0), band: None, rows: rows(people, stimuli) });
        caption += " Below it the ratio of geometric means with 95% intervals, which long pauses hardly move.";
    }
    if strips.iter().any(|strip| strip.rows.len() > 1) {
        caption += " Both rows rest on the same data: the first allows for the choice of participants, the second also for that of stimuli.";
    }
    (strips, caption)
}

pub fn write(document: &mut Document, result: &HypothesisResult, alpha: f64) {
    let (judgement, unit) = (&result.judgement, unit(result));
    let mut sentences: Vec<_> = document.kind.mark().map(|mark| format!("[{mark}.]")).into_iter().collect();
    match judgement.shown() {
        Some(contrast) => sentences.extend(of_contrast(result, contrast, &unit, alpha)),
        None => sentences.extend(of_many(result, &unit, alpha)),
    }
    sentences.extend(result.timeouts.as_ref().map(|timeouts| limits::timeouts(timeouts, judgement, &unit)));
    document.heading(label(result.stated));
    document.blocks.push(Block::Passage(sentences.join(" ")));
}

fn of_contrast(result: &HypothesisResult, contrast: &Contrast, unit: &Unit, alpha: f64) -> Vec<String> {
    let judgement = &result.judgement;
    let test = judgement.contrast.as_ref().and_then(|tested| tested.test.get().ok()).map(|test| clause(test, None));
    let tested = if result.tested == Measure::Time { "times divided by each participant’s median: " } else { "" };
    let participants = match &contrast.difference.groups {
        Some([a, b]) => format!("n\u{a0}=\u{a0}{} and {}", count(a.len()), count(b.len())),
        None => format!("N\u{a0}=\u{a0}{}", count(judgement.participants)),
    };
    let found = Sides::of(contrast).sentence(unit, significant(judgement, alpha));
    let mut sentences = vec![format!("{found} ({tested}{}, {participants}).", test.unwrap_or_default())];
    sentences.extend(claims::errors(result));
    sentences.extend(judgement.equivalence.as_ref().map(|test| match test.get() {
        Ok(test) => format!(
            "Two one-sided t tests {} the difference within {}, t({})\u{a0}=\u{a0}{}, {}, {}%\u{a0}CI\u{a0}{}.",
            if test.p < alpha { "placed" } else { "did not place" },
            unit.margin(test.margin),
            freedom(test.df),
            number(test.statistic, 2),
            p_clause(test.p),
            setting(100.0 - 200.0 * alpha),
            unit.interval(test.ci),
        ),
        Err(gap) => format!("Equivalence could not be tested, because {gap}."),
    }));
    sentences.extend(result.geometric.as_ref().and_then(|geometric| {
        let ci = geometric.ci.map(|ci| format!(", 95%\u{a0}CI\u{a0}{}", interval(ci, 2))).unwrap_or_default();
        let ratio = number(geometric.ratio?, 2);
        Some(format!(
            "The ratio of the geometric means, {} to {}, was {ratio}{ci}.",
            contrast.a.name(),
            contrast.b.name()
        ))
    }));
    let over_items = result.over_items.as_ref().and_then(|test| test.get().ok());
    sentences.extend(over_items.map(|test| with_items(test, result.claim.margin(), unit, alpha)));
    sentences
}

fn with_items(test: &OverItems, margin: Option<f64>, unit: &Unit, alpha: f64) -> String {
    let start =
        format!("With the participants and the {} both treated as random samples,", counted(test.items, "item"));
    let mut sentence = format!(
        "{start} the difference was {}significant ({})",
        if test.p < alpha { "" } else { "not " },
        over_items_clause(test, unit)
    );
    if let Some(equivalence) = margin.and_then(|margin| test.student.equivalence(margin, alpha).ok()) {
        let held = if equivalence.p < alpha { "lay" } else { "could not be shown to lie" };
        sentence += &format!(" and {held} within the margin ({})", p_clause(equivalence.p));
    }
    sentence + "."
}

fn of_many(result: &HypothesisResult, unit: &Unit, alpha: f64) -> Vec<String> {
    let Some(comparison) = &result.judgement.comparison else { return Vec::new() };
    let Ok(test) = comparison.omnibus.get() else { return Vec::new() };
    let means =
        result.levels.iter().filter_map(|at| Some(format!("{} {}", unit.value(at.mean.mean?), at.level.phrase())));
    let mut sentences = vec![format!(
        "{} {} significantly between the levels of {} ({}, N\u{a0}=\u{a0}{}).",
        unit.subject(),
        if test.p() < alpha { "differed" } else { "did not differ" },
        result.claim.factor.title,
        clause(test, None),
        count(comparison.participants),
    )];
    sentences.extend((result.levels.len() <= 8).then(|| format!("Its mean was {}.", list(means))));
    for pair in comparison.pairs.iter().map(Turned::of).filter(|_| test.p() < alpha) {
        let Some(test) = pair.standing(alpha) else { continue };
        let sides =
            Sides { phrases: [pair.a.phrase(), pair.b.phrase()], means: [None; 2], difference: &pair.difference };
        sentences.push(format!("{} ({}).", sides.sentence(unit, test.direction()), clause(&test, pair.p_holm)));
    }
    sentences
}
