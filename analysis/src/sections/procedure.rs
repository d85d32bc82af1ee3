//! What participants saw and did, for the methods section.

use super::versions;
use crate::document::format::{alternatives, capitalised, counted, list, setting};
use crate::export::set::{Response, Set};
use crate::export::study::{BlockOrder, Study};
use crate::results::Results;

/// More levels than this are counted, not named.
const MOST_NAMED: usize = 10;

pub fn sentences(results: &Results) -> Vec<String> {
    let study = results.study;
    let mut sentences: Vec<_> = study.kind.mark().map(|mark| format!("{mark}.")).into_iter().collect();
    if let Some((differences, newest)) = versions::sentences(results).zip(study.newest()) {
        sentences.push(format!("{differences} The rest of this paragraph describes version {}.", newest.version));
    }
    for set in study.sets.iter().filter(|set| !set.retired) {
        if set.protocol.description.is_empty() {
            sentences.extend(task(study, set));
        }
        sentences.extend(set.protocol.description.iter().cloned().chain(timing(set)));
    }
    let between = study.factors.iter().filter(|factor| factor.between && !factor.retired);
    sentences.extend(
        between.map(|factor| format!("Each participant was assigned to one level of {}.", levels(study, &factor.name))),
    );
    sentences.extend(
        (study.lists.len() > 1).then(|| format!("Each participant had one of {}.", counted(study.lists.len(), "list"))),
    );
    if let Some(newest) = study.newest().filter(|newest| newest.trials > 0) {
        let order = match study.block_order {
            _ if newest.blocks as usize <= study.sets.len() => "",
            BlockOrder::Balanced => ", ordered by a Williams square",
            BlockOrder::Shuffled => ", shuffled for each participant",
        };
        let most = if study.sets.iter().any(|set| set.staircase.is_some()) { "at most " } else { "" };
        let (trials, blocks) = (counted(newest.trials as usize, "trial"), counted(newest.blocks as usize, "block"));
        let catch = if results.quality.catch_trials > 0 { " That includes catch trials, but no practice." } else { "" };
        sentences.push(format!("A run had {most}{trials} in {blocks}{order}.{catch}"));
    }
    sentences
}

/// "chart (bar and pie)", or "aid (plain or ticks)" where a participant has only one.
fn levels(study: &Study, name: &str) -> String {
    let Some(factor) = study.factor(name) else { return name.to_owned() };
    let planned: Vec<_> =
        factor.picks().into_iter().filter(|pick| pick.level().planned).map(|pick| pick.key()).collect();
    let named = match planned.len() {
        all if all > MOST_NAMED => counted(all, "level"),
        _ if factor.between => alternatives(planned),
        _ => list(planned),
    };
    format!("{} ({named})", factor.title)
}

fn task(study: &Study, set: &Set) -> Vec<String> {
    let range = set
        .min
        .zip(set.max)
        .map(|(min, max)| format!(" from {} to {}", setting(min), setting(max)))
        .unwrap_or_default();
    let answer = match set.response {
        Response::Click => "clicking on a part of the picture".to_owned(),
        Response::Choice if !set.keys.is_empty() => format!("pressing one of the keys {}", list(&set.keys)),
        Response::Choice => "choosing one option".to_owned(),
        Response::Multi => "choosing any number of options".to_owned(),
        Response::Number => format!("typing a number{range}"),
        Response::Slider => format!("setting a slider{range}"),
    };
    let place = if study.sets.len() > 1 { format!("in the set “{}”, ", set.name) } else { String::new() };
    let within = study.factors_of(set).filter(|factor| !factor.between).map(|factor| levels(study, &factor.name));
    let within: Vec<_> = within.collect();
    let staircase = set.staircase.as_ref().map(|stairs| {
        format!(
            "A {}-down, {}-up staircase on {} ran for each combination of levels, until {} or {}.",
            stairs.down,
            stairs.up,
            stairs.column,
            counted(stairs.reversals as usize, "reversal"),
            counted(stairs.max_trials as usize, "trial")
        )
    });
    let sentences = [
        Some(capitalised(format!("{place}participants answered by {answer}."))),
        (!within.is_empty()).then(|| format!("Within participants, the trials varied in {}.", list(within))),
        (!set.block_by.is_empty()).then(|| format!("They came in blocks by {}.", list(&set.block_by))),
        set.draw.map(|draw| {
            format!("Each participant saw {} of each combination of levels.", counted(draw as usize, "row"))
        }),
        set.repetitions.filter(|&times| times > 1).map(|times| format!("Each trial was shown {times} times.")),
        staircase,
        set.width_mm
            .map(|width| format!("Pictures were {} mm wide, after calibration with a bank card.", setting(width))),
        (!set.follow_up.is_empty())
            .then(|| format!("Each trial was followed by {}.", counted(set.follow_up.len(), "question"))),
    ];
    sentences.into_iter().flatten().collect()
}

fn timing(set: &Set) -> Vec<String> {
    let phases =
        [("fixation", set.fixation_ms), ("exposure", set.exposure_ms), ("mask", set.mask_ms), ("gap", set.gap_ms)];
    let phases = phases.into_iter().filter_map(|(name, ms)| {
        let [least, most] = ms?.map(setting);
        Some(if least == most { format!("the {name} {least} ms") } else { format!("the {name} {least} to {most} ms") })
    });
    let phases: Vec<_> = phases.collect();
    let limit = match set.time_limit_s {
        Some(limit) => format!(
            "A trial ended after {} s; it then counts as wrong, with the time at which it ended.",
            setting(limit)
        ),
        None if set.source == "table" => "There was no time limit, unless a trial had its own.".to_owned(),
        None => "Trials had no time limit.".to_owned(),
    };
    let phases = (!phases.is_empty()).then(|| format!("The planned durations were: {}.", list(phases)));
    phases.into_iter().chain([limit]).collect()
}
