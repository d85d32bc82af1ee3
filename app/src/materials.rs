//! Every picture of a study version: generated once from the definition, then stored.

use crate::definition::{Block, Definition, Origin};
use orbital_stimuli::study::{self, Request, Source, Stimulus};
use orbital_stimuli::{Distribution, Labels, Leader, Task};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

crate::words!(Purpose {
    Trial = "trial",
    Practice = "practice",
    /// The real place of the introduction.
    Example = "example",
    /// A variant as the questionnaire shows it.
    Picture = "picture",
});

/// A stimulus with its place in the design. Stored as JSON, so a new field needs a default.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Item {
    pub purpose: Purpose,
    pub instance: String,
    pub labels: Labels,
    /// `None` for a picture that is only looked at.
    pub task: Option<Task>,
    /// `None` for a real place.
    pub distribution: Option<Distribution>,
    pub stimulus: Stimulus,
    pub svg: String,
    pub candidates: Vec<Candidate>,
}

/// Something to click on, and a point inside its hit area.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Candidate {
    pub feature: usize,
    pub x: f64,
    pub y: f64,
}

impl Item {
    pub fn block(&self) -> Option<Block> {
        Some(Block { labels: self.labels, leader: self.stimulus.leader, task: self.task? })
    }

    pub fn n(&self) -> usize {
        self.stimulus.instance.features.len()
    }

    pub fn name(&self) -> String {
        format!("{}-{}", self.instance, self.stimulus.leader)
    }

    pub fn feature_of(&self, pick: usize) -> Result<usize, String> {
        let candidate = self.candidates.get(pick);
        candidate.map(|c| c.feature).ok_or(format!("there is no candidate {pick}"))
    }
}

/// A definition with its pictures. An item's index is its stimulus number.
#[derive(Debug)]
pub struct Materials {
    pub definition: Definition,
    pub items: Vec<Item>,
}

impl Materials {
    pub fn with_purpose(&self, purpose: Purpose) -> impl Iterator<Item = (usize, &Item)> {
        self.items.iter().enumerate().filter(move |(_, item)| item.purpose == purpose)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("The stimulus `{instance}` cannot be made: {cause}")]
pub struct Unmade {
    pub instance: String,
    pub cause: String,
}

/// A seed of its own for each named use, so that adding a level leaves the other stimuli as they were.
pub fn derive_seed(seed: u64, purpose: &str) -> u64 {
    let digest = Sha256::digest(format!("{seed}/{purpose}"));
    digest.iter().take(8).fold(0, |seed, byte| seed << 8 | u64::from(*byte))
}

/// One instance to solve, and the leaders to show it with.
struct Job {
    purpose: Purpose,
    instance: String,
    labels: Labels,
    task: Option<Task>,
    leaders: Vec<Leader>,
    /// `None` for the built-in example.
    source: Option<Source>,
    mirrored: Option<Leader>,
}

fn jobs(definition: &Definition) -> Vec<Job> {
    let design = &definition.design;
    let job = |purpose, instance, labels, source| Job {
        purpose,
        instance,
        labels,
        task: None,
        leaders: design.leaders.clone(),
        source,
        mirrored: None,
    };
    let mut jobs = Vec::new();
    for cell in design.cells() {
        let source = match cell.origin {
            Origin::Generated { n, distribution } => Source::Generated { n, distribution },
            Origin::Own(set) => Source::Points(set.instance.clone()),
        };
        jobs.push(Job {
            task: Some(cell.task),
            mirrored: cell.mirrored,
            ..job(Purpose::Trial, cell.name, cell.labels, Some(source))
        });
    }
    let mut practice = if definition.tutorial.enabled { design.blocks() } else { Vec::new() };
    practice.sort_by_key(|block| (block.labels, block.task));
    for Block { labels, leader, task } in practice {
        let source = Source::Generated { n: definition.tutorial.size, distribution: Distribution::U };
        let name = format!("practice-{labels}-{task}-{leader}");
        jobs.push(Job {
            task: Some(task),
            leaders: vec![leader],
            ..job(Purpose::Practice, name, labels, Some(source))
        });
    }
    for &labels in &design.labels {
        let source = Source::Generated { n: 12, distribution: Distribution::Uo };
        jobs.push(job(Purpose::Picture, format!("picture-{labels}"), labels, Some(source)));
    }
    let example = definition.tutorial.example.clone().map(Source::Points);
    jobs.push(job(Purpose::Example, "example".into(), Labels::Nonuniform, example));
    jobs
}

/// Solves and draws everything, calling `progress` with instances done and in all. Also gives warnings.
pub fn generate(
    definition: Definition,
    mut progress: impl FnMut(usize, usize),
) -> Result<(Materials, Vec<String>), Unmade> {
    let (mut items, mut warnings) = (Vec::new(), Vec::new());
    let jobs = jobs(&definition);
    for (done, job) in jobs.iter().enumerate() {
        progress(done, jobs.len());
        let unmade =
            |error: &dyn std::fmt::Display| Unmade { instance: job.instance.clone(), cause: error.to_string() };
        let stimuli = match &job.source {
            Some(source) => {
                let pair = study::make_pair(&Request {
                    source: source.clone(),
                    labels: job.labels,
                    seed: derive_seed(definition.seed, &job.instance),
                    mirrored: job.mirrored,
                    target: definition.design.targets.get(&job.instance).copied(),
                    appearance: definition.appearance.clone(),
                })
                .map_err(|error| unmade(&error))?;
                warnings.extend(pair.warnings.iter().map(|warning| format!("{}: {warning}", job.instance)));
                vec![pair.sl, pair.or]
            }
            None => {
                let example = |&leader| study::example(leader, job.labels).map_err(|error| unmade(&error));
                job.leaders.iter().map(example).collect::<Result<_, _>>()?
            }
        };
        for stimulus in stimuli.into_iter().filter(|each| job.leaders.contains(&each.leader)) {
            let drawing = study::draw(&stimulus, job.task, &definition.appearance);
            items.push(Item {
                purpose: job.purpose,
                instance: job.instance.clone(),
                labels: job.labels,
                task: job.task,
                distribution: match job.source {
                    Some(Source::Generated { distribution, .. }) => Some(distribution),
                    _ => None,
                },
                stimulus,
                svg: drawing.svg,
                candidates: drawing
                    .candidates
                    .iter()
                    .map(|c| Candidate { feature: c.feature, x: c.x, y: c.y })
                    .collect(),
            });
        }
    }
    progress(jobs.len(), jobs.len());
    Ok((Materials { definition, items }, warnings))
}
