//! The instances that follow from a design.

use super::design::Design;
use super::maps::PointSet;
use super::setting::Setting;
use orbital_stimuli::{Distribution, Labels, Route, Task};

#[derive(Clone, Copy, Debug)]
pub(super) enum Origin<'a> {
    Generated { n: usize, distribution: Distribution },
    Own(&'a PointSet),
}

/// One instance. It is shown once with each leader, and to each group in its own setting.
#[derive(Clone, Debug)]
pub(super) struct Cell<'a> {
    /// An own map's is the same in every list.
    pub name: String,
    /// Unique over all lists.
    pub key: String,
    /// The same in cells that differ in their task or setting alone.
    pub twin: String,
    pub labels: Labels,
    pub task: Task,
    pub origin: Origin<'a>,
    pub setting: Setting<'a>,
    pub mirrored: Vec<Route>,
}

impl Design {
    /// Those of one list, counted from 0. A design without lists has list 0 alone.
    pub(super) fn cells(&self, list: usize) -> Vec<Cell<'_>> {
        let mut origins = Vec::new();
        for &n in &self.sizes {
            for &distribution in &self.distributions {
                origins.push((format!("n{n}-{distribution}"), Origin::Generated { n, distribution }));
            }
        }
        origins.extend(self.point_sets.iter().map(|set| (format!("own-{}", set.name), Origin::Own(set))));
        let in_list = self.lists.get(list).map(|name| format!("-list{name}")).unwrap_or_default();
        let settings = Setting::all(self, false);
        let mut cells = Vec::new();
        for (l, &labels) in self.labels.iter().enumerate() {
            for (t, &task) in self.tasks.iter().enumerate() {
                for (s, &setting) in settings.iter().enumerate() {
                    for (o, (place, origin)) in origins.iter().enumerate() {
                        for repetition in 1..=self.repetitions {
                            let name = format!("{labels}-{task}-{place}{}-{repetition}", setting.suffix(self));
                            let key = format!("{name}{in_list}");
                            cells.push(Cell {
                                name: if matches!(origin, Origin::Own(_)) { name } else { key.clone() },
                                key,
                                twin: format!("{labels}-{place}-{repetition}"),
                                labels,
                                task,
                                origin: *origin,
                                setting,
                                mirrored: self.mirrored(l + t + s + list, o + repetition),
                            });
                        }
                    }
                }
            }
        }
        cells
    }

    /// A chequerboard over the factors keeps mirroring apart from each of them. Of two leaders, one
    /// is mirrored. A third is mirrored with each of the two in turn.
    fn mirrored(&self, row: usize, column: usize) -> Vec<Route> {
        let has = |route| self.leaders.contains(&route);
        let is_mirrored = |route: &Route| match route {
            Route::Sl => (row + column).is_multiple_of(2),
            Route::Ror if has(Route::Sl) && has(Route::Or) => (row + column / 2).is_multiple_of(2),
            Route::Ror if has(Route::Or) => (row + column).is_multiple_of(2),
            _ => !(row + column).is_multiple_of(2),
        };
        self.leaders.iter().copied().filter(|route| self.mirror && is_mirrored(route)).collect()
    }
}
