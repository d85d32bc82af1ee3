//! The partial labelings that have the same number of labels.

use rustc_hash::FxHashMap;

const NONE: u32 = u32::MAX;

/// Labels placed from the anchor on.
#[derive(Clone, Copy)]
pub(super) struct State {
    /// The features that have no label yet.
    pub left: u128,
    /// Where the next label starts.
    pub start: f64,
    pub length: f64,
    /// No completion is shorter. Infinite once a better state has replaced this one.
    pub bound: f64,
    /// The state of the layer before, and the feature that was added to it.
    pub step: (u32, u8),
}

/// States with their windows. Of two with the same features left, one that is no shorter and has
/// no wider window is dropped.
pub(super) struct Layer {
    pub states: Vec<State>,
    windows: Vec<u8>,
    stride: usize,
    /// For each set of features left, a list of its states that is linked through `next`.
    first: FxHashMap<u128, u32>,
    next: Vec<u32>,
}

impl Layer {
    pub fn new(stride: usize) -> Self {
        Self { states: Vec::new(), windows: Vec::new(), stride, first: FxHashMap::default(), next: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.states.clear();
        self.windows.clear();
        self.first.clear();
        self.next.clear();
    }

    pub fn windows(&self, index: usize) -> &[u8] {
        &self.windows[index * self.stride..][..self.stride]
    }

    /// Adds a state unless another is as good. Returns the number of states it was compared with.
    pub fn insert(&mut self, state: State, windows: &[u8]) -> usize {
        let first = self.first.entry(state.left).or_insert(NONE);
        let (mut before, mut at, mut compared) = (NONE, *first, 0);
        while at != NONE {
            compared += 1;
            let (other, after) = (&mut self.states[at as usize], self.next[at as usize]);
            let others = &self.windows[at as usize * self.stride..][..self.stride];
            if other.length <= state.length {
                if as_wide(others, windows) {
                    return compared;
                }
                before = at;
            } else if as_wide(windows, others) {
                other.bound = f64::INFINITY;
                *(if before == NONE { &mut *first } else { &mut self.next[before as usize] }) = after;
            } else {
                before = at;
            }
            at = after;
        }
        self.next.push(std::mem::replace(first, self.states.len() as u32));
        self.states.push(state);
        self.windows.extend_from_slice(windows);
        compared
    }

    /// Keeps at most `count` states, those of least bound. Returns the least bound of the others.
    pub fn keep_best(&mut self, count: usize) -> f64 {
        let mut cutoff = f64::INFINITY;
        let mut room_at_cutoff = 0;
        if self.states.len() > count {
            let mut bounds: Vec<f64> = self.states.iter().map(|state| state.bound).collect();
            let (kept, &mut dropped, _) = bounds.select_nth_unstable_by(count, f64::total_cmp);
            cutoff = dropped;
            room_at_cutoff = kept.iter().filter(|&&bound| bound == cutoff && bound.is_finite()).count();
        }
        self.first.clear();
        self.next.clear();
        for index in 0..self.states.len() {
            let (state, kept) = (self.states[index], self.next.len());
            if state.bound == cutoff && room_at_cutoff > 0 {
                room_at_cutoff -= 1;
            } else if state.bound >= cutoff {
                continue;
            }
            self.states[kept] = state;
            self.windows.copy_within(index * self.stride..(index + 1) * self.stride, kept * self.stride);
            self.next.push(self.first.insert(state.left, kept as u32).unwrap_or(NONE));
        }
        self.states.truncate(self.next.len());
        self.windows.truncate(self.next.len() * self.stride);
        cutoff
    }
}

fn as_wide(a: &[u8], b: &[u8]) -> bool {
    let chunk_as_wide = |(a, b): (&[u8; 16], &[u8; 16])| a.iter().zip(b).fold(true, |all, (a, b)| all & (a <= b));
    a.as_chunks().0.iter().zip(b.as_chunks().0).all(chunk_as_wide)
}
