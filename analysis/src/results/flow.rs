//! Who started, who was left out and why, and who is analysed.

use serde::Serialize;

use super::count::{Count, tally};
use super::sample::{Rule, Sample};
use crate::export::records::Participant;

const STAGES: [&str; 7] =
    ["screened_out", "setup", "introduction", "tutorial", "trials", "questionnaire", "demographics"];

#[derive(Serialize)]
pub struct Flow<'a> {
    /// People who withdrew. Their data are erased, so they are in no other count.
    pub withdrawn: u32,
    pub started: usize,
    /// Each participant counts under the first rule that drops them.
    pub participants_dropped: Vec<Dropped>,
    pub without_usable_trials: usize,
    pub analysed: usize,
    pub analysed_by_version: Vec<Count<u32>>,
    pub unfinished_by_stage: Vec<Count<&'a str>>,
    /// Finished participants who are not analysed.
    pub excluded: Vec<Excluded<'a>>,
    /// Trials of the analysed participants.
    pub trials_recorded: usize,
    pub trials_dropped: Vec<Dropped>,
    pub trials_analysed: usize,
}

#[derive(Serialize)]
pub struct Dropped {
    #[serde(flatten)]
    pub rule: Rule,
    pub count: usize,
    pub remaining: usize,
}

#[derive(Serialize)]
pub struct Excluded<'a> {
    pub participant: &'a str,
    /// Empty if only trial rules left nothing to analyse.
    pub rules: Vec<Rule>,
    pub researcher_reason: Option<&'a str>,
}

impl<'a> Flow<'a> {
    pub fn of(sample: &Sample<'a>, rules: &[Rule]) -> Self {
        let export = sample.export;
        let everyone = &export.participants;
        let (unfinished, finished): (Vec<_>, Vec<_>) =
            everyone.iter().partition(|p| Rule::Unfinished.drops_participant(p));
        let analysed = |p: &Participant| sample.subjects.binary_search_by(|s| s.participant.id.cmp(&p.id)).is_ok();
        let excluded: Vec<_> = (finished.into_iter().filter(|p| !analysed(p)))
            .map(|participant| Excluded {
                participant: &participant.id,
                rules: rules.iter().filter(|rule| rule.drops_participant(participant)).cloned().collect(),
                researcher_reason: participant.excluded.as_deref(),
            })
            .collect();
        let mut unfinished_by_stage = tally(STAGES, unfinished.iter().map(|p| p.stage.as_str()));
        unfinished_by_stage.retain(|stage| stage.count > 0);
        let trials = sample.participants().flat_map(|participant| &participant.trials);
        let (trial_rules, participant_rules) = rules.iter().partition(|rule| rule.is_about_trials());
        Self {
            withdrawn: export.study.withdrawn,
            started: everyone.len(),
            participants_dropped: count_first(participant_rules, everyone.iter(), Rule::drops_participant),
            without_usable_trials: excluded.iter().filter(|person| person.rules.is_empty()).count(),
            analysed: sample.subjects.len(),
            analysed_by_version: tally([], sample.participants().map(|participant| participant.version)),
            unfinished_by_stage,
            excluded,
            trials_recorded: trials.clone().count(),
            trials_dropped: count_first(trial_rules, trials, Rule::drops_trial),
            trials_analysed: sample.trial_count(),
        }
    }
}

/// Counts each item under the first rule that drops it.
fn count_first<'a, T: 'a>(
    rules: Vec<&Rule>,
    items: impl Iterator<Item = &'a T>,
    drops: fn(&Rule, &T) -> bool,
) -> Vec<Dropped> {
    let mut counts: Vec<_> =
        rules.into_iter().map(|rule| Dropped { rule: rule.clone(), count: 0, remaining: 0 }).collect();
    for item in items {
        for step in &mut counts {
            if drops(&step.rule, item) {
                step.count += 1;
                break;
            }
            step.remaining += 1;
        }
    }
    counts
}
