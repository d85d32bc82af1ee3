//! What has to be solved for an orbital design: its trials, practice and pictures, as recipes.

use super::cells::Origin;
use super::design::Design;
use super::look::Tutorial;
use super::set;
use super::setting::Setting;
use crate::item::{LIST, Levels, Purpose};
use crate::seed::derive_seed;
use orbital_stimuli::study::{Recipe, Source, View};
use orbital_stimuli::{Distribution, Instance, Labels, Route, Task};

/// One instance, and what it is for.
pub(super) struct Job {
    pub purpose: Purpose,
    pub instance: String,
    pub task: Option<Task>,
    pub recipe: Recipe,
    /// One for each of the recipe's views.
    pub parts: Vec<Part>,
}

/// What tells a showing from the others.
pub(super) struct Part {
    pub name: String,
    /// Its levels of the setting, and its list.
    pub levels: Levels,
}

pub(super) struct Planner<'a> {
    pub design: &'a Design,
    pub tutorial: &'a Tutorial,
    pub seed: u64,
    /// Whether participants may answer with a finger.
    pub touch: bool,
}

/// An instance before it has its views.
struct Sketch<'a> {
    purpose: Purpose,
    /// Decides its seed and its files' names.
    key: String,
    task: Option<Task>,
    labels: Labels,
    origin: Origin<'a>,
    setting: Setting<'a>,
    routes: &'a [Route],
    mirrored: &'a [Route],
}

impl Planner<'_> {
    pub fn trials(&self, list: usize) -> Vec<Job> {
        let design = self.design;
        let mut jobs = Vec::new();
        for cell in design.cells(list) {
            let mut job = self.job(Sketch {
                purpose: Purpose::Trial,
                key: cell.key,
                task: Some(cell.task),
                labels: cell.labels,
                origin: cell.origin,
                setting: cell.setting,
                routes: &design.leaders,
                mirrored: &cell.mirrored,
            });
            (job.recipe.matched, job.recipe.target) = (Some(cell.twin), design.targets.get(&cell.name).copied());
            job.instance = cell.name;
            for part in &mut job.parts {
                part.levels.extend(design.lists.get(list).map(|name| (LIST.to_owned(), name.clone())));
            }
            jobs.push(job);
        }
        jobs
    }

    /// One trial for each block. The settings take turns, so that a participant meets each.
    pub fn practice(&self) -> Vec<Job> {
        let (design, mut jobs) = (self.design, Vec::new());
        let (blocks, settings) = (set::blocks(design), Setting::all(design, false));
        let kinds = Labels::ALL.into_iter().flat_map(|labels| Task::ALL.map(|task| (labels, task)));
        let wanted = |(labels, task): &(Labels, Task)| design.labels.contains(labels) && design.tasks.contains(task);
        for (labels, task) in kinds.filter(wanted).filter(|_| self.tutorial.enabled) {
            for route in &design.leaders {
                let words = [labels.as_str(), task.as_str(), route.as_str()];
                let is_own = |block: &Levels| block.values().all(|level| words.contains(&level.as_str()));
                let turn = blocks.iter().position(is_own).unwrap_or_default();
                jobs.push(self.job(Sketch {
                    purpose: Purpose::Practice,
                    key: format!("practice-{labels}-{task}-{route}"),
                    task: Some(task),
                    labels,
                    origin: Origin::Generated { n: self.tutorial.size, distribution: Distribution::U },
                    setting: settings[turn % settings.len()],
                    routes: std::slice::from_ref(route),
                    mirrored: &[],
                }));
            }
        }
        jobs
    }

    /// The variants of the questionnaire, at the first level of each setting that varies within participants.
    pub fn pictures(&self) -> Vec<Job> {
        let picture = |&labels| {
            self.job(Sketch {
                purpose: Purpose::Picture,
                key: format!("picture-{labels}"),
                task: None,
                labels,
                origin: Origin::Generated { n: 12, distribution: Distribution::Uo },
                setting: Setting::all(self.design, false)[0],
                routes: &self.design.leaders,
                mirrored: &[],
            })
        };
        self.design.labels.iter().map(picture).collect()
    }

    /// The introduction's place, drawn plainly.
    pub fn example(&self, place: Instance) -> Job {
        let leaders = &self.design.leaders;
        let views = leaders.iter().map(|&route| View::new(route, false)).collect();
        let parts = leaders.iter().map(|route| Part { name: format!("example-{route}"), levels: Levels::new() });
        let recipe = Recipe::new(Source::Points(place), Labels::Nonuniform, self.seed, views);
        Job { purpose: Purpose::Example, instance: "example".into(), task: None, recipe, parts: parts.collect() }
    }

    /// Groups that differ in their setting share the instance.
    fn job(&self, sketch: Sketch) -> Job {
        let Sketch { purpose, key, task, labels, origin, .. } = sketch;
        let (source, set) = match origin {
            Origin::Generated { n, distribution } => (Source::Generated { n, distribution }, None),
            Origin::Own(set) => (Source::Points(set.instance.clone()), Some(set)),
        };
        // A real place keeps its invented streets from one trial to the next.
        let town = derive_seed(self.seed, &format!("background/{}", set.map_or(&key, |set| &set.name)));
        let (mut views, mut parts) = (Vec::new(), Vec::new());
        for group in Setting::all(self.design, true) {
            let setting = group.with(sketch.setting);
            let background = setting.background.and_then(|backdrop| backdrop.under(set, town));
            for &route in sketch.routes {
                let mut view = View::new(route, sketch.mirrored.contains(&route));
                view.background = background.clone();
                view.orientation = setting.orientation.unwrap_or_default();
                view.highlight = setting.highlight.unwrap_or_default();
                (view.diameter_mm, view.touch) = (setting.diameter_mm, self.touch || setting.diameter_mm.is_some());
                views.push(view);
                parts.push(Part {
                    name: format!("{key}-{route}{}", group.suffix(self.design)),
                    levels: setting.levels(),
                });
            }
        }
        let recipe = Recipe::new(source, labels, derive_seed(self.seed, &key), views);
        Job { purpose, instance: key, task, recipe, parts }
    }
}
