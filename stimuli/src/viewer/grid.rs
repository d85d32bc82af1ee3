//! The positions that the view can take: a square grid at each zoom level.

use serde::Serialize;

use crate::{Feature, Instance};

/// Each level shows the map twice as large as the one before.
pub(super) const LEVELS: u8 = 3;
/// Features this near to the view's centre get a label, as a share of the radius.
const LABELLED: f64 = 0.93;
/// The grid is as fine as this many labels in all allow, which decide the size of the page.
const LABELS: f64 = 4000.0;

/// A position of the view. Its centre is `x` steps to the right and `y` steps up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Cell {
    pub level: u8,
    pub x: i32,
    pub y: i32,
}

impl Cell {
    pub const HOME: Self = Self { level: 0, x: 0, y: 0 };

    pub fn zoom(self) -> f64 {
        f64::from(1 << self.level)
    }
}

pub(super) struct Grid {
    /// One step of panning, as a share of the radius on the screen.
    pub step: f64,
    /// How far from the origin a view's centre can be, as a share of the radius.
    extent: f64,
}

impl Grid {
    pub fn new(instance: &Instance) -> Self {
        // A feature is in about π / step² views of each level.
        let labels_a_step = instance.features.len() as f64 * f64::from(LEVELS) * 2.5;
        let farthest = instance.features.iter().map(|f| libm::hypot(f.x, f.y)).fold(0.0, f64::max);
        Self { step: (labels_a_step / LABELS).sqrt().clamp(0.25, 0.6), extent: farthest / instance.radius }
    }

    fn holds(&self, cell: Cell) -> bool {
        (libm::hypot(cell.x.into(), cell.y.into()) - 0.5) * self.step / cell.zoom() <= self.extent
    }

    /// The cells that one step of panning or of zooming in leads to.
    pub fn around(&self, Cell { level, x, y }: Cell) -> impl Iterator<Item = Cell> {
        let beside = [(1, 0), (0, 1), (-1, 0), (0, -1)].map(|(dx, dy)| Cell { level, x: x + dx, y: y + dy });
        let closer = (level + 1 < LEVELS).then_some(Cell { level: level + 1, x: 2 * x, y: 2 * y });
        beside.into_iter().chain(closer).filter(|&cell| self.holds(cell))
    }

    /// The indices of the features that are labelled in a view, and those features as they lie in it.
    pub fn seen(&self, instance: &Instance, cell: Cell) -> (Vec<usize>, Instance) {
        let (radius, step) = (instance.radius, self.step * instance.radius);
        let moved = instance.features.iter().map(|feature| Feature {
            x: feature.x * cell.zoom() - f64::from(cell.x) * step,
            y: feature.y * cell.zoom() - f64::from(cell.y) * step,
            ..feature.clone()
        });
        let (indices, features) = moved.enumerate().filter(|(_, f)| libm::hypot(f.x, f.y) <= LABELLED * radius).unzip();
        (indices, Instance { radius, features })
    }
}
