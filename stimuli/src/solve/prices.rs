//! A Lagrangian lower bound from prices on the boundary.
//!
//! Let `V` be any function of the angle, and charge a label from `t` to `t + w` its leader's length
//! plus `V(t + w) - V(t)`. Labels that fill an arc pay a fixed sum for `V` whatever their order. So
//! letting each label choose its cheapest place on its own gives a lower bound, for the whole ring
//! and for what is left of it. `V` is the sum of two parts on a grid of cells:
//!
//! - a continuous *tilt*, under which no label of a good order gains by sliding. It takes the steep
//!   part out of the prices, so that rounding to cells loses little;
//! - a *step* for each cell: the cheapest way to the end of the ring if labels may be left out or
//!   repeated, with multipliers that are tuned to use each once. This is the time-indexed
//!   relaxation of single-machine scheduling.

use robust::Coord;

use super::{budget::Budget, tilt};
use crate::{Leader, problem::Problem};

/// Cells that are computed at once. Steps need the narrowest label to span that many.
const LANES: usize = 8;
/// The most entries in the table of charges.
const MAX_ENTRIES: usize = 1 << 21;
/// Covers the rounding of a charge to `f32`, relative to its size.
const ROUNDING: f32 = 1e-6;

/// How far into its last cell the ring ends. An irrational share keeps labels of round sizes from
/// ending exactly between two cells.
const END: f64 = std::f64::consts::FRAC_1_SQRT_2;

pub(super) struct Prices {
    cell_width: f64,
    /// The cell in which the ring ends.
    last: usize,
    /// At the start of each cell; linear in between.
    tilt: Vec<f64>,
    /// Infinite where no labels could fill the rest of the ring.
    step: Vec<f32>,
    /// The whole cells that each label spans.
    spans: Vec<usize>,
    /// By site and cell: the least length plus tilt of a label that starts in the cell.
    tilted: Vec<Vec<f32>>,
    multipliers: Vec<f32>,
}

impl Prices {
    /// Prices without steps, tilted to suit `order`, which may have crossings.
    pub fn new(problem: &Problem, order: &[usize], cells_per_label: usize) -> Self {
        let mut prices = Self::on_grid(problem, cells_per_label, |cell_width, points| {
            tilt::balancing(problem, order, cell_width, points)
        });
        let least = |row: &Vec<f32>| row.iter().copied().fold(f32::INFINITY, f32::min);
        prices.multipliers = prices.tilted.iter().map(least).collect();
        prices
    }

    /// Refined prices on another grid, whose tilt takes in the trend of these steps.
    pub fn regrid(&self, problem: &Problem, cells_per_label: usize, rounds: usize, budget: &mut Budget) -> Self {
        let trend = tilt::with_trend(&self.tilt, &self.step[..self.last], self.last / problem.len());
        let mut prices = Self::on_grid(problem, cells_per_label, |cell_width, points| {
            (0..points).map(|point| tilt::at(&trend, point as f64 * cell_width / self.cell_width)).collect()
        });
        prices.multipliers.clone_from(&self.multipliers);
        prices.refine(rounds, budget);
        prices
    }

    fn on_grid(problem: &Problem, cells_per_label: usize, tilt: impl Fn(f64, usize) -> Vec<f64>) -> Self {
        let (n, end) = (problem.len(), problem.end());
        let narrowest = problem.sites.iter().map(|site| site.width).fold(end, f64::min);
        let for_steps = (LANES as f64 * end / narrowest).ceil() as usize;
        let limit = (MAX_ENTRIES / n).min(512 * n);
        let last = (cells_per_label * n).max(if for_steps <= limit { for_steps } else { 0 }).min(limit);
        let cell_width = end / (last as f64 + END);
        let mut prices = Self {
            cell_width,
            last,
            tilt: tilt(cell_width, last + 3),
            step: vec![0.0; last + 1],
            spans: problem.sites.iter().map(|site| (site.width / cell_width) as usize).collect(),
            tilted: Vec::new(),
            multipliers: Vec::new(),
        };
        prices.step.resize(last + 2 * LANES, f32::INFINITY);
        let starts: Vec<_> = (0..last + 2).map(|cell| problem.point_at(cell as f64 * cell_width)).collect();
        prices.tilted = (0..n).map(|site| prices.tilted_lengths(problem, site, &starts)).collect();
        prices
    }

    fn tilted_lengths(&self, problem: &Problem, site: usize, starts: &[Coord<f64>]) -> Vec<f32> {
        let found = problem.sites[site];
        let (radius, step, span) = (found.radius, self.cell_width, self.spans[site]);
        let share = found.width / step - span as f64;
        let (toll, port_at) = (problem.tolls.get(site), |cell: usize| cell as f64 * step + found.width / 2.0);
        let at_start_of = |cell: usize| {
            let pull = toll.map_or(0.0, |toll| toll.pull(port_at(cell)));
            let length = problem.length_from(site, cell as f64 * step, starts[cell]) + pull;
            let (low, high) = (self.tilt[cell + span], self.tilt[cell + span + 1]);
            length + low + share * (high - low) - self.tilt[cell]
        };
        // How far the length can dip between two cell starts. Its slope is at most the radius. A
        // straight leader's curvature is at most radius / (1 - radius); an OR leader's length has
        // its one dip where the port passes the feature.
        let by_slope = radius * step / 2.0;
        let by_curvature = radius / (1.0 - radius) * step * step / 8.0;
        let passing = self.cell(found.angle - found.width / 2.0);
        let dip = |cell: usize| match problem.leader {
            Leader::Sl => by_slope.min(by_curvature),
            Leader::Or if cell == passing => by_slope,
            Leader::Or => 0.0,
        };
        let values: Vec<f64> = (0..=self.last - span + 1).map(at_start_of).collect();
        let least_in = |(cell, ends): (usize, &[f64])| {
            let tilt = &self.tilt[cell + span..][..3];
            let kink = (tilt[0] - 2.0 * tilt[1] + tilt[2]).max(0.0) / 4.0;
            let toll = toll.map_or(0.0, |toll| toll.least_fine(port_at(cell), step) - toll.dip(port_at(cell), step));
            (ends[0].min(ends[1]) - dip(cell) - kink + toll) as f32
        };
        let mut row: Vec<f32> = values.windows(2).enumerate().map(least_in).collect();
        let [first, last] = [found.ports.0, found.ports.1].map(|port| self.cell(port - found.width / 2.0));
        row.iter_mut().take(first).for_each(|length| *length = f32::INFINITY);
        let cells = row.len();
        row.truncate(last + 1);
        row.resize(cells + LANES, f32::INFINITY);
        row
    }

    pub fn cells(&self) -> usize {
        self.last + 1
    }

    pub fn cell_width(&self) -> f64 {
        self.cell_width
    }

    pub fn cell(&self, angle: f64) -> usize {
        (angle / self.cell_width) as usize
    }

    /// What the labels from `start` to the end of the ring are together longer than their charges.
    pub fn refund(&self, start: f64) -> f64 {
        let tilt = tilt::at(&self.tilt, start / self.cell_width) - tilt::at(&self.tilt, self.last as f64 + END);
        tilt + f64::from(self.step[self.cell(start)])
    }

    /// For each cell in which a site's label can start, the least that it is charged there.
    pub fn charges(&self, site: usize) -> impl Iterator<Item = f32> {
        let ends = self.step[self.spans[site]..=self.last + 1].windows(2);
        self.tilted[site].iter().zip(&self.step).zip(ends).map(|((&tilted, &before), after)| {
            let after = after[0].min(after[1]);
            let rounding = ROUNDING * (tilted.abs() + after.abs() + before.abs());
            if rounding.is_finite() { tilted + after - before - rounding } else { f32::INFINITY }
        })
    }

    /// No order is shorter than this, with or without crossings.
    pub fn bound(&self) -> f64 {
        let least = |site| f64::from(self.charges(site).fold(f32::INFINITY, f32::min));
        self.refund(0.0) + (0..self.spans.len()).map(least).sum::<f64>()
    }

    /// Tunes the steps by subgradient ascent, with directions averaged as in the volume algorithm.
    pub fn refine(&mut self, rounds: usize, budget: &mut Budget) {
        if self.spans.iter().any(|&span| span < LANES) {
            return;
        }
        let n = self.spans.len();
        let mut trial = self.multipliers.clone();
        let mut direction = vec![0.0_f32; n];
        let (mut best, mut stride) = (f32::NEG_INFINITY, 0.3 / n as f32);

        for round in 0..rounds {
            if budget.spend(n * self.last / LANES).is_err() {
                break;
            }
            let value = self.fill_steps(&trial) + trial.iter().sum::<f32>();
            let weight = 1.0 / (round + 1).min(10) as f32;
            for (slope, uses) in direction.iter_mut().zip(self.uses(&trial)) {
                *slope += weight * (1.0 - uses - *slope);
            }
            if value > best {
                (best, stride) = (value, stride * 1.2);
                self.multipliers.clone_from(&trial);
            } else {
                stride *= 0.85;
            }
            for ((next, &from), &slope) in trial.iter_mut().zip(&self.multipliers).zip(&direction) {
                *next = from + stride * slope;
            }
        }
        self.fill_steps(&self.multipliers.clone());
    }

    /// Fills in the cheapest way from each cell to the end, and returns that from the first.
    fn fill_steps(&mut self, multipliers: &[f32]) -> f32 {
        // Unlike `f32::min`, this compiles to one vector instruction.
        let min = |a: f32, b: f32| if a < b { a } else { b };
        for block in (0..self.last).step_by(LANES).rev() {
            let mut least = [f32::INFINITY; LANES];
            for ((row, &span), &multiplier) in self.tilted.iter().zip(&self.spans).zip(multipliers) {
                if block + span <= self.last {
                    let (lengths, after) = (&row[block..][..LANES], &self.step[block + span..][..=LANES]);
                    for lane in 0..LANES {
                        let onward = min(after[lane], after[lane + 1]);
                        least[lane] = min(least[lane], lengths[lane] - multiplier + onward);
                    }
                }
            }
            self.step[block..][..LANES].copy_from_slice(&least);
            self.step[self.last] = 0.0;
        }
        self.step[0]
    }

    /// How often the cheapest way uses each label.
    fn uses(&self, multipliers: &[f32]) -> Vec<f32> {
        let mut uses = vec![0.0; self.spans.len()];
        let mut cell = 0;
        while cell < self.last {
            let mut choice = (f32::INFINITY, 0, self.last);
            for (site, &span) in self.spans.iter().enumerate().filter(|&(_, span)| cell + span <= self.last) {
                let next = cell + span + usize::from(self.step[cell + span + 1] < self.step[cell + span]);
                let cost = self.tilted[site][cell] - multipliers[site] + self.step[next];
                if cost < choice.0 {
                    choice = (cost, site, next);
                }
            }
            uses[choice.1] += 1.0;
            cell = choice.2;
        }
        uses
    }
}
