//! Solves and draws every picture of an orbital design.

use super::design::{Block, Design, Origin};
use super::look::Tutorial;
use super::solved::{Candidate, Solved};
use crate::item::{Item, Purpose};
use crate::seed::derive_seed;
use crate::strings::Strings;
use orbital_stimuli::study::{self, Appearance, Recipe, Showing, Source, View};
use orbital_stimuli::{Distribution, Labels, Leader, Task};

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
}

/// What one instance is for.
struct Job {
    purpose: Purpose,
    instance: String,
    task: Option<Task>,
}

impl Order<'_> {
    fn jobs(&self) -> (Vec<Job>, Vec<Recipe>) {
        let design = self.design;
        let job = |purpose, instance: String, task, labels, source, leaders: &[Leader], mirrored: Option<Leader>| {
            let views = leaders.iter().map(|&leader| View::new(leader, mirrored == Some(leader))).collect();
            let mut recipe = Recipe::new(source, labels, derive_seed(self.seed, &instance), views);
            recipe.target = design.targets.get(&instance).copied();
            (Job { purpose, instance, task }, recipe)
        };
        let mut jobs = Vec::new();
        for cell in design.cells() {
            let source = match cell.origin {
                Origin::Generated { n, distribution } => Source::Generated { n, distribution },
                Origin::Own(set) => Source::Points(set.instance.clone()),
            };
            let (job, mut recipe) =
                job(Purpose::Trial, cell.name, Some(cell.task), cell.labels, source, &design.leaders, cell.mirrored);
            recipe.matched = Some(cell.twin);
            jobs.push((job, recipe));
        }
        let mut practice = if self.tutorial.enabled { design.blocks() } else { Vec::new() };
        practice.sort_by_key(|block| (block.labels, block.task));
        for Block { labels, leader, task } in practice {
            let source = Source::Generated { n: self.tutorial.size, distribution: Distribution::U };
            jobs.push(job(
                Purpose::Practice,
                format!("practice-{labels}-{task}-{leader}"),
                Some(task),
                labels,
                source,
                &[leader],
                None,
            ));
        }
        for &labels in &design.labels {
            let source = Source::Generated { n: 12, distribution: Distribution::Uo };
            jobs.push(job(Purpose::Picture, format!("picture-{labels}"), None, labels, source, &design.leaders, None));
        }
        if let Some(points) = &self.tutorial.example {
            jobs.push(job(
                Purpose::Example,
                "example".into(),
                None,
                Labels::Nonuniform,
                Source::Points(points.clone()),
                &design.leaders,
                None,
            ));
        }
        jobs.into_iter().unzip()
    }

    fn item(&self, job: &Job, labels: Labels, distribution: Option<Distribution>, showing: &Showing) -> Item {
        let drawing = showing.draw(job.task, self.appearance);
        let candidates = drawing.candidates.iter().map(|c| Candidate { feature: c.feature, x: c.x, y: c.y }).collect();
        let (instance, stimulus) = (job.instance.clone(), showing.stimulus.clone());
        let solved = Solved {
            purpose: job.purpose,
            instance,
            labels,
            task: job.task,
            distribution,
            stimulus,
            svg: drawing.svg,
            candidates,
        };
        solved.into_item(showing, self.strings)
    }

    /// Calls `progress` with the instances done and in all. Also gives warnings.
    pub fn make(&self, mut progress: impl FnMut(usize, usize)) -> Result<(Vec<Item>, Vec<String>), Unmade> {
        let (mut items, mut warnings) = (Vec::new(), Vec::new());
        let (jobs, recipes) = self.jobs();
        let unmade =
            |job: &Job, error: study::Error| Unmade { instance: job.instance.clone(), cause: error.to_string() };
        progress(0, jobs.len());
        for (done, ((job, recipe), made)) in
            (1..).zip(jobs.iter().zip(&recipes).zip(study::make_all(&recipes, self.appearance)))
        {
            let made = made.map_err(|error| unmade(job, error))?;
            let distribution = match recipe.source {
                Source::Generated { distribution, .. } => Some(distribution),
                Source::Points(_) => None,
            };
            warnings.extend(made.warnings.iter().map(|warning| format!("{}: {warning}", job.instance)));
            items.extend(made.showings.iter().map(|showing| self.item(job, recipe.labels, distribution, showing)));
            progress(done, jobs.len());
        }
        let job = Job { purpose: Purpose::Example, instance: "example".into(), task: None };
        for &leader in self.design.leaders.iter().filter(|_| self.tutorial.example.is_none()) {
            let stimulus = study::example(leader, Labels::Nonuniform).map_err(|error| unmade(&job, error))?;
            items.push(self.item(&job, Labels::Nonuniform, None, &Showing::from(stimulus)));
        }
        Ok((items, warnings))
    }
}
