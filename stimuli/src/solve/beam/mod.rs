//! The search: a dynamic program that places labels from the anchor on.
//!
//! A state is the set of features still to be placed, each with the window of ports that the placed
//! leaders leave it (`windows`). States are dropped if another is as good (`layer`) or if their
//! bound (`prices`) reaches the best length known. Keeping only the most promising states of each
//! layer makes it a beam search; a beam that never had to drop one is a proof.

mod layer;

mod windows;

use super::{
    best::{Best, TIE},
    budget::{Budget, Exhausted},
    prices::Prices,
};
use crate::problem::{Problem, Site};
use layer::{Layer, State};
pub(super) use windows::MAX_FEATURES;
use windows::Windows;

pub(super) struct Beam<'a> {
    problem: &'a Problem,
    prices: &'a Prices,
    windows: Windows,
}

fn members(set: u128) -> impl Iterator<Item = usize> {
    let half = |mut bits: u64, offset: usize| {
        std::iter::from_fn(move || {
            let member = (bits != 0).then(|| offset + bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            member
        })
    };
    half(set as u64, 0).chain(half((set >> 64) as u64, 64))
}

impl<'a> Beam<'a> {
    pub fn new(problem: &'a Problem, prices: &'a Prices) -> Self {
        Self { problem, prices, windows: Windows::new(problem, prices) }
    }

    /// The widest beam that fits into `memory` bytes.
    pub fn max_width(&self, memory: usize) -> usize {
        // Two layers hold up to twice the width each; beside its windows a state takes 56 bytes, and
        // at most 72 in the index. The trail takes 8 bytes for each state of each layer.
        memory / (4 * (self.windows.stride + 56 + 72) + 8 * self.problem.len())
    }

    /// Searches with at most `width` states in a layer, and improves `best` by what that shows.
    pub fn search(&self, width: usize, best: &mut Best, budget: &mut Budget) -> Result<(), Exhausted> {
        let n = self.problem.len();
        let (mut layer, mut next) = (Layer::new(self.windows.stride), Layer::new(self.windows.stride));
        let (left, windows) = (u128::MAX >> (128 - n), self.windows.passed(0));
        let bound = self.rest(left, 0.0, windows);
        layer.insert(State { left, start: 0.0, length: 0.0, bound, step: (0, 0) }, windows);

        let mut trail: Vec<Vec<(u32, u8)>> = Vec::with_capacity(n);
        let mut least_dropped = f64::INFINITY;
        let mut scratch = windows.to_vec();
        for _ in 0..n {
            next.clear();
            let mut dropped = f64::INFINITY;
            for index in 0..layer.states.len() {
                let cutoff = dropped.min(best.length() - TIE);
                let steps = self.extend(&layer, index, cutoff, &mut next, &mut scratch);
                if let Err(exhausted) = budget.spend(steps) {
                    best.raise_bound(layer.states.iter().map(|state| state.bound).fold(least_dropped, f64::min));
                    return Err(exhausted);
                }
                if next.states.len() >= 2 * width {
                    dropped = dropped.min(next.keep_best(width));
                }
            }
            least_dropped = least_dropped.min(dropped).min(next.keep_best(width));
            trail.push(next.states.iter().map(|state| state.step).collect());
            std::mem::swap(&mut layer, &mut next);
        }
        // With no feature left all windows are equal, so at most one state remains.
        if let Some(last) = layer.states.first() {
            let mut index = 0;
            let mut order = vec![0; n];
            for (site, steps) in order.iter_mut().zip(&trail).rev() {
                *site = usize::from(steps[index].1);
                index = steps[index].0 as usize;
            }
            best.offer(self.problem, order);
            least_dropped = least_dropped.min(last.length);
        }
        best.raise_bound(least_dropped);
        Ok(())
    }

    /// A lower bound on the leaders of the features that are `left`.
    fn rest(&self, left: u128, start: f64, windows: &[u8]) -> f64 {
        let charges: f64 = members(left).map(|site| f64::from(self.windows.least(site, windows))).sum();
        charges + self.prices.refund(start)
    }

    /// Adds the successors of a state whose bound is below `cutoff`. Returns the steps taken.
    fn extend(&self, layer: &Layer, index: usize, cutoff: f64, next: &mut Layer, narrowed: &mut [u8]) -> usize {
        let (state, windows) = (layer.states[index], layer.windows(index));
        let cell = self.prices.cell(state.start);
        let charges = self.windows.charges(cell);
        let start_point = self.problem.point_at(state.start);
        let count = state.left.count_ones() as usize;
        let mut steps = count + 20;
        members(state.left).for_each(|site| {
            let surcharge = f64::from(charges[site] - self.windows.least(site, windows));
            if state.bound + surcharge >= cutoff {
                return;
            }
            let (Site { width, ports, .. }, left) = (self.problem.sites[site], state.left & !(1 << site));
            let port = state.start + width / 2.0;
            let Some(cut) =
                self.windows.cut(site, port, cell, windows, left).filter(|_| ports.0 < port && port < ports.1)
            else {
                return;
            };
            let start = state.start + width;
            let passed = self.windows.passed(self.prices.cell(start));
            for (((byte, &old), &cut), &passed) in narrowed.iter_mut().zip(windows).zip(cut).zip(passed) {
                *byte = old.max(cut).max(passed);
            }
            narrowed[2 * site..][..2].fill(u8::MAX);
            let length =
                state.length + self.problem.length_from(site, state.start, start_point) + self.problem.toll(site, port);
            let bound = length + self.rest(left, start, narrowed);
            steps += count;
            if bound < cutoff {
                let step = (index as u32, site as u8);
                steps += 20 + 2 * next.insert(State { left, start, length, bound, step }, narrowed);
            }
        });
        steps
    }
}
