//! What a port costs a feature beyond the length of its leader.
//!
//! Like the length, a toll depends on the feature and its port alone. The searches and their bounds
//! therefore stay exact, and the crossing rule is untouched.

use std::{f64::consts::TAU, rc::Rc};

use super::{CLEARANCE, turn};

/// A *fine* for ports in certain arcs, and a *pull* towards one port.
#[derive(Clone, Debug, Default)]
pub(crate) struct Toll {
    /// Ascending angles over two full turns, each with the fine from there on.
    fines: Rc<[(f64, f64)]>,
    /// A port, and the price of each radian away from it.
    home: (f64, f64),
    /// The angle in the frame of `fines` and `home` at which the problem's frame starts.
    offset: f64,
}

impl Toll {
    /// A fine of `price` for each of the arcs, given from 0 to 2π, that holds the port.
    pub fn fining(arcs: &[(f64, f64)], price: f64) -> Self {
        let mut edges: Vec<(f64, i32)> = arcs.iter().flat_map(|&(from, to)| [(from, 1), (to, -1)]).collect();
        edges.push((0.0, 0));
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut steps, mut depth) = (Vec::new(), 0);
        for same in edges.chunk_by(|a, b| a.0 == b.0).filter(|same| same[0].0 < TAU) {
            depth += same.iter().map(|edge| edge.1).sum::<i32>();
            steps.push((same[0].0, f64::from(depth) * price));
        }
        let second_turn = steps.iter().map(|&(angle, fine)| (angle + TAU, fine));
        Self { fines: steps.iter().copied().chain(second_turn).collect(), ..Self::default() }
    }

    pub fn pulling(&self, port: f64, price: f64) -> Self {
        Self { home: (port.rem_euclid(TAU), price), ..self.clone() }
    }

    /// The same toll in a frame that starts `angle` further on.
    pub fn turned(&self, angle: f64) -> Self {
        Self { offset: self.offset + angle, ..self.clone() }
    }

    fn away(&self, port: f64) -> f64 {
        turn(self.home.0, (port + self.offset).rem_euclid(TAU)).abs()
    }

    pub fn pull(&self, port: f64) -> f64 {
        self.home.1 * self.away(port)
    }

    /// How far the pull can fall below the line between its values at `port` and `port + width`.
    pub fn dip(&self, port: f64, width: f64) -> f64 {
        if self.away(port + width / 2.0) <= width / 2.0 { self.home.1 * width / 2.0 } else { 0.0 }
    }

    /// On the edge of an arc the higher fine counts, so that rounding never decides.
    pub fn fine(&self, port: f64) -> f64 {
        self.fines_in(port - CLEARANCE, 2.0 * CLEARANCE).fold(0.0, f64::max)
    }

    /// The least fine from `port` to `port + width`.
    pub fn least_fine(&self, port: f64, width: f64) -> f64 {
        self.fines_in(port, width).reduce(f64::min).unwrap_or(0.0)
    }

    fn fines_in(&self, port: f64, width: f64) -> impl Iterator<Item = f64> {
        let from = (port + self.offset).rem_euclid(TAU);
        let first = self.fines.partition_point(|step| step.0 <= from).saturating_sub(1);
        self.fines[first..].iter().take_while(move |step| step.0 <= from + width).map(|step| step.1)
    }
}
