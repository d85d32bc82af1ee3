//! What the script needs to play one set's practice or trials: `Plan` in `stage.js`.
//!
//! A script from before an upgrade may be given this too, so keys are only ever added.

use super::{Page, Run};
use crate::answer::{MAX_ANSWERS_IN_REQUEST, MAX_HOVERS, MAX_TRAIL};
use crate::item::{File, Item, Purpose, Shown};
use crate::markup::RenderHtml;
use crate::progress::Stage;
use crate::sequence::{Blocks, Timing};
use crate::set::{Source, TrialSet};
use serde_json::{Map, Value, json};

/// The room that words get, in CSS pixels.
const WORDS: (f64, f64) = (560.0, 200.0);
const STRINGS: [&str; 5] = ["task_count", "practice_right", "practice_wrong", "timed_out", "wrong_pointer"];

/// The steps of the page that is due.
pub(super) struct Due<'a> {
    pub practice: bool,
    /// The steps of this stage that earlier pages had.
    pub first: usize,
    /// With their stimulus numbers.
    pub items: Vec<(usize, &'a Item)>,
    pub set: &'a TrialSet,
    /// Whether this is the first page of its set.
    pub opens_set: bool,
}

impl<'a> Due<'a> {
    /// `None` unless the run is at practice or trials.
    pub fn of(page: &Page<'a>, run: &Run) -> Option<Self> {
        let (materials, course) = (page.materials, run.course(page.materials));
        let leg = course.leg(run.progress).filter(|leg| matches!(leg.stage, Stage::Tutorial | Stage::Trials))?;
        let practice = leg.stage == Stage::Tutorial;
        let numbers = &(if practice { &course.practice } else { &run.sequence })[leg.steps.clone()];
        let items: Vec<_> = numbers.iter().map(|number| (*number, &materials.items[*number])).collect();
        let opens_set = practice || course.practice.iter().all(|number| materials.items[*number].set != items[0].1.set);
        Some(Self { practice, first: leg.steps.start, set: materials.set_of(items[0].1), items, opens_set })
    }

    /// The heading of each step's block.
    fn titles(&self, page: &Page) -> Vec<String> {
        let (mut blocks, mut numbers) = (Blocks::default(), Vec::new());
        for (index, (_, item)) in self.items.iter().enumerate() {
            let new_caption = index == 0 || self.items[index - 1].1.caption != item.caption;
            numbers.push(if self.practice {
                numbers.last().unwrap_or(&0) + usize::from(new_caption)
            } else {
                blocks.next(page.materials, item)
            });
        }
        let open_ended = self.set.staircase.is_some() && !self.practice;
        let count = if open_ended { self.set.blocks.len() } else { numbers.last().copied().unwrap_or(1) };
        let key = match self.practice {
            _ if count == 1 && self.set.source == Source::Table => "block_ready",
            true => "block_practice",
            false => "block",
        };
        let title = |(number, (_, item)): (&usize, &(usize, &Item))| {
            page.strings().fill(key, &[("block", number), ("blocks", &count), ("labels", &item.caption)])
        };
        numbers.iter().zip(&self.items).map(title).collect()
    }

    pub fn plan(&self, page: &Page, run: &Run) -> Value {
        let (materials, set) = (page.materials, self.set);
        let mut views: Vec<String> = Vec::new();
        let mut trials = Vec::new();
        for ((number, (stimulus, item)), block) in (self.first + 1..).zip(&self.items).zip(self.titles(page)) {
            let view = set.response.way().view(item, page.strings()).to_html();
            let index = views.iter().position(|known| *known == view).unwrap_or_else(|| {
                views.push(view);
                views.len() - 1
            });
            let limit = set.time_limit_s(item).filter(|_| item.time_limit_s.is_some()).map(|seconds| seconds * 1000.0);
            let own = json!({ "stimulus": stimulus, "block": block, "prompt": item.prompt, "view": index, "limit": limit, "mm": set.width_mm(item) });
            trials.push(joined([own, shown(page, item), json!(Timing::of(set, item, run.seed, number))]));
        }
        let all = || {
            materials
                .in_set(self.items[0].1.set)
                .map(|(_, item)| item)
                .filter(|item| !matches!(item.purpose, Purpose::Example | Purpose::Picture))
        };
        let sizes = all().filter(|item| set.width_mm(item).is_none()).map(|item| item.shown.size().unwrap_or(WORDS));
        let open_ended = set.staircase.is_some() && !self.practice;
        let mut strings: Map<_, _> = STRINGS.iter().map(|&key| (key.to_owned(), page.say(key).into())).collect();
        strings.extend(open_ended.then(|| ("task_count".to_owned(), page.say("task_number").into())));
        strings.extend(set.phases.fixation_ms.map(|_| ("block_paused".to_owned(), page.say("block_paused").into())));
        json!({
            "practice": self.practice,
            "code": run.code,
            "assets": page.assets,
            "first": self.first,
            "done": run.progress.done,
            "trials": trials,
            "most": open_ended.then_some(set.trials),
            "way": set.response.name(),
            "pointed": set.response.way().is_in_picture(),
            "views": views,
            "stage": sizes.fold((0.0_f64, 0.0_f64), |a, b| (a.0.max(b.0), a.1.max(b.1))),
            "stageMm": materials.extent_mm(all()),
            "device": run.device,
            "mask": set.phases.mask.as_ref().map(|mask| file(page, mask)),
            "drawn": all().any(|item| matches!(item.shown, Shown::Drawing { .. })),
            "strings": strings,
            "fullscreen": materials.definition.screening.fullscreen,
            "pointers": materials.definition.screening.pointers,
            "timeLimitMs": set.phases.time_limit_s.filter(|_| !self.practice).map(|seconds| seconds * 1000.0),
            "font": orbital_stimuli::study::FONT_FAMILY,
            "maxTrail": MAX_TRAIL,
            "maxHovers": MAX_HOVERS,
            // Long replies would make a larger batch too large.
            "maxBatch": if set.follow_up.is_empty() { MAX_ANSWERS_IN_REQUEST } else { 1 },
        })
    }
}

fn file(page: &Page, file: &File) -> Value {
    json!({ "url": page.picture_url(&file.hash), "bytes": file.bytes })
}

fn shown(page: &Page, item: &Item) -> Value {
    let places: Option<Vec<usize>> = item.options.iter().map(|option| option.place).collect();
    match &item.shown {
        Shown::Drawing { .. } => json!({ "size": item.shown.size() }),
        Shown::File(own) => {
            json!({ "size": item.shown.size(), "file": file(page, own), "picks": places.filter(|places| !places.is_empty()) })
        }
        Shown::Words { text, colour } => json!({ "text": text, "colour": colour }),
    }
}

/// One object of all the fields that have a value.
fn joined(parts: [Value; 3]) -> Value {
    let fields =
        parts.into_iter().filter_map(|part| if let Value::Object(fields) = part { Some(fields) } else { None });
    fields.flatten().filter(|(_, value)| !value.is_null()).collect()
}

/// `None` unless the run is at practice or trials.
pub fn plan(page: &Page, run: &Run) -> Option<Value> {
    Due::of(page, run).map(|due| due.plan(page, run))
}
