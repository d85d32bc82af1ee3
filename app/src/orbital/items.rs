//! Solves and draws every picture of an orbital design, several lists at a time.

use super::design::Design;
use super::jobs::{Job, Part, Planner};
use super::look::Tutorial;
use super::solved::{Candidate, Solved};
use crate::item::{Item, Purpose};
use crate::strings::Strings;
use orbital_stimuli::study::{self, Appearance, Recipe, Showing, Source};
use orbital_stimuli::{Labels, Leader};
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;

const MAX_THREADS: usize = 8;

#[derive(Debug, thiserror::Error)]
#[error("The stimulus `{instance}` cannot be made: {cause}")]
pub struct Unmade {
    pub instance: String,
    pub cause: String,
}

/// All that decides the pictures.
pub(crate) struct Order<'a> {
    pub design: &'a Design,
    pub tutorial: &'a Tutorial,
    pub appearance: &'a Appearance,
    pub strings: &'a Strings,
    pub seed: u64,
    /// Whether participants may answer with a finger.
    pub touch: bool,
}

/// What came of one job.
struct Done {
    instance: String,
    items: Vec<Item>,
    warnings: Vec<String>,
}

impl Order<'_> {
    /// Calls `progress` with the instances done and in all. Also gives warnings.
    pub fn make(&self, mut progress: impl FnMut(usize, usize)) -> Result<(Vec<Item>, Vec<String>), Unmade> {
        let planner = Planner { design: self.design, tutorial: self.tutorial, seed: self.seed, touch: self.touch };
        let place = match &self.tutorial.example {
            Some(place) => place.clone(),
            None => study::example(Leader::Sl, Labels::Nonuniform).map_err(|error| unmade("example", &error))?.instance,
        };
        let mut others = planner.practice();
        others.extend(planner.pictures().into_iter().chain([planner.example(place)]));
        let lists = self.design.lists.len().max(1);
        let total = lists * self.design.cells(0).len() + others.len();
        progress(0, total);

        // Each list is a batch, and the others are the last. No batch depends on another.
        let (next, mut batches) = (AtomicUsize::new(0), Vec::from_iter((0..=lists).map(|_| Vec::new())));
        let work = |sender: Sender<_>| loop {
            let goes_on = match next.fetch_add(1, Ordering::Relaxed) {
                list if list < lists => self.batch(&planner.trials(list), |done| sender.send((list, done)).is_ok()),
                last if last == lists => self.batch(&others, |done| sender.send((last, done)).is_ok()),
                _ => false,
            };
            if !goes_on {
                break;
            }
        };
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in vec![sender; thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS)] {
                scope.spawn(move || work(sender));
            }
            // Leaving early drops the receiver, which ends the work.
            for (count, (batch, done)) in (1..).zip(receiver) {
                batches[batch].push(done?);
                progress(count, total);
            }
            Ok(())
        })?;
        let done: Vec<Done> = batches.into_iter().flatten().collect();
        let warnings = warnings(&done);
        Ok((done.into_iter().flat_map(|done| done.items).collect(), warnings))
    }

    /// Gives `take` each result in turn, for as long as it returns true.
    fn batch(&self, jobs: &[Job], mut take: impl FnMut(Result<Done, Unmade>) -> bool) -> bool {
        let recipes: Vec<Recipe> = jobs.iter().map(|job| job.recipe.clone()).collect();
        jobs.iter().zip(study::make_all(&recipes, self.appearance)).all(|(job, made)| {
            take(made.map_err(|error| unmade(&job.instance, &error)).map(|mut made| {
                // A picture that is only looked at shows no target.
                made.warnings.retain(|warning| job.task.is_some() || !warning.contains(" target"));
                let items = made.showings.iter().zip(&job.parts).map(|(showing, part)| self.item(job, part, showing));
                Done { instance: job.instance.clone(), items: items.collect(), warnings: made.warnings }
            }))
        })
    }

    fn item(&self, job: &Job, part: &Part, showing: &Showing) -> Item {
        let drawing = showing.draw(job.task, self.appearance);
        let solved = Solved {
            purpose: job.purpose,
            instance: job.instance.clone(),
            labels: job.recipe.labels,
            task: job.task,
            distribution: match job.recipe.source {
                Source::Generated { distribution, .. } => Some(distribution),
                Source::Points(_) => None,
            },
            stimulus: showing.stimulus.clone(),
            tracks: showing.tracks.clone(),
            svg: drawing.svg,
            candidates: drawing.candidates.iter().map(|c| Candidate { feature: c.feature, x: c.x, y: c.y }).collect(),
        };
        let mut item = Item { name: part.name.clone(), ..solved.into_item(showing, self.strings) };
        item.levels.extend(part.levels.clone());
        if job.purpose == Purpose::Practice {
            // It has a size and a distribution of its own, and serves every group.
            item.levels.retain(|factor, _| {
                !(["n", "distribution"].contains(&factor.as_str()) && self.design.is_between(factor))
            });
        }
        item
    }
}

fn unmade(instance: &str, error: &study::Error) -> Unmade {
    Unmade { instance: instance.to_owned(), cause: error.to_string() }
}

/// Each warning once, with the first instance that it is about.
fn warnings(done: &[Done]) -> Vec<String> {
    let mut seen: Vec<(&String, Vec<&String>)> = Vec::new();
    for (warning, instance) in
        done.iter().flat_map(|done| done.warnings.iter().map(|warning| (warning, &done.instance)))
    {
        match seen.iter_mut().find(|(known, _)| *known == warning) {
            Some((_, instances)) if instances.contains(&instance) => {}
            Some((_, instances)) => instances.push(instance),
            None => seen.push((warning, vec![instance])),
        }
    }
    let sentence = |(warning, instances): (&String, Vec<&String>)| match instances.len() - 1 {
        0 => format!("{}: {warning}", instances[0]),
        more => format!("{} and {more} more: {warning}", instances[0]),
    };
    seen.into_iter().map(sentence).collect()
}
