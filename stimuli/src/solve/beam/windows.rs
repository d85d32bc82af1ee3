//! The crossing rule, as windows on the boundary.
//!
//! By [`Problem::mark`], a placed leader only ever cuts off the start or the end of the arc that is
//! left for another feature, and always at a mark. No geometry is needed during the search.
//!
//! A feature's marks divide the boundary into *zones*. Its window is two bytes that count the zones
//! cut off at each end: a placed leader acts by a bytewise maximum, and smaller bytes are better.

use crate::{
    problem::{CLEARANCE, Problem},
    solve::prices::Prices,
};

/// A feature's zones must be countable in a byte, and a set of features must fit a `u128`.
pub(crate) const MAX_FEATURES: usize = 128;

#[derive(Clone, Copy)]
struct Mark {
    angle: f64,
    /// The other feature of the pair, or the feature itself for a mark that only refines the zones.
    other: usize,
    /// Whether it is the feature's own mark of the pair, on which its port may not lie.
    blocked: bool,
}

pub(super) struct Windows {
    n: usize,
    zones: usize,
    /// The bytes of all windows together, padded for vector instructions.
    pub stride: usize,
    /// By site, in ascending order; zone `z` ends at mark `z`.
    marks: Vec<Vec<Mark>>,
    /// By site and zone: what a leader to that zone cuts off for the features after it.
    cuts: Vec<u8>,
    /// By site and zone: the features that cannot come after it at all.
    earlier: Vec<u128>,
    /// By cell: the zones that are out of reach once the labels have filled the ring that far.
    passed: Vec<u8>,
    /// By cell and site: the least charge for a label that starts there.
    charges: Vec<f32>,
    /// By site and window: the least charge within it, infinite for an empty one.
    least: Vec<f32>,
}

impl Windows {
    pub fn new(problem: &Problem, prices: &Prices) -> Self {
        let n = problem.len();
        let marks = marks(problem);
        let (zones, stride) = (marks[0].len(), (2 * n).next_multiple_of(16));
        let mut windows = Self {
            n,
            zones,
            stride,
            marks,
            cuts: vec![0; n * zones * stride],
            earlier: vec![0; n * zones],
            passed: vec![0; prices.cells() * stride],
            charges: vec![f32::INFINITY; prices.cells() * n],
            least: vec![f32::INFINITY; n * zones * zones],
        };
        windows.fill_cuts();
        for site in 0..n {
            windows.fill_charges(problem, site, prices);
        }
        windows
    }

    fn fill_cuts(&mut self) {
        let (n, zones) = (self.n, self.zones);
        // By site and other site: the indices of the open and of the blocked mark.
        let mut index = vec![[0; 2]; n * n];
        for (site, marks) in self.marks.iter().enumerate() {
            for (at, mark) in marks.iter().enumerate() {
                index[site * n + mark.other][usize::from(mark.blocked)] = at;
            }
        }
        for (site, other) in (0..n * n).map(|k| (k / n, k % n)).filter(|(a, b)| a != b) {
            let [open, blocked] = index[site * n + other];
            // The site's open mark is the other's blocked one.
            let limit = index[other * n + site][1];
            let mut cut = |from: usize, to: usize, byte: usize, count: usize| {
                for zone in from..=to {
                    self.cuts[(site * zones + zone) * self.stride + byte] = count as u8;
                }
            };
            if open < blocked {
                cut(0, open, 2 * other, limit + 1);
                let beyond = &mut self.earlier[site * zones..][blocked + 1..zones];
                beyond.iter_mut().for_each(|set| *set |= 1 << other);
            } else {
                cut(0, blocked, 2 * other + 1, zones - 1 - limit);
                cut(blocked + 1, open, 2 * other, limit + 1);
            }
        }
    }

    fn fill_charges(&mut self, problem: &Problem, site: usize, prices: &Prices) {
        let (found, zones) = (&problem.sites[site], self.zones);
        let mut in_zone = vec![f32::INFINITY; zones];
        let port_at = |cell: usize| cell as f64 * prices.cell_width() + found.width / 2.0;
        let last_port = problem.end() - found.width / 2.0 + CLEARANCE;
        let last_zone = self.marks[site].partition_point(|mark| mark.angle <= last_port);
        self.passed[2 * site + 1] = (zones - 1 - last_zone) as u8;
        let mut charges = prices.charges(site);
        let mut zone = 0;
        for cell in 0..prices.cells() {
            let marks = &self.marks[site];
            while marks[zone].angle < port_at(cell) - CLEARANCE {
                zone += 1;
            }
            self.passed[cell * self.stride + 2 * site] = zone as u8;

            let charge = charges.next().unwrap_or(f32::INFINITY);
            self.charges[cell * self.n + site] = charge;
            for (least, mark) in in_zone.iter_mut().zip(marks).skip(zone) {
                *least = least.min(charge);
                if mark.angle > port_at(cell + 1) + CLEARANCE {
                    break;
                }
            }
        }
        for cut_at_end in 0..zones {
            let row = &mut self.least[(site * zones + cut_at_end) * zones..][..zones - cut_at_end];
            let mut least = f32::INFINITY;
            for (entry, &charge) in row.iter_mut().zip(&in_zone).rev() {
                least = if charge < least { charge } else { least };
                *entry = least;
            }
        }
    }

    /// The zones that are out of reach for labels that start in `cell` or later.
    pub fn passed(&self, cell: usize) -> &[u8] {
        &self.passed[cell * self.stride..][..self.stride]
    }

    /// The least charge of each site's label if it starts in `cell`.
    pub fn charges(&self, cell: usize) -> &[f32] {
        &self.charges[cell * self.n..][..self.n]
    }

    /// The least charge of a site within its window.
    pub fn least(&self, site: usize, windows: &[u8]) -> f32 {
        let (at_start, at_end) = (usize::from(windows[2 * site]), usize::from(windows[2 * site + 1]));
        self.least[(site * self.zones + at_end) * self.zones + at_start]
    }

    /// What a leader from `site` to `port` cuts off, unless it crosses a placed leader, runs through
    /// a feature or shuts in one of the features that are `left`.
    pub fn cut(&self, site: usize, port: f64, cell: usize, windows: &[u8], left: u128) -> Option<&[u8]> {
        let marks = &self.marks[site];
        let mut zone = usize::from(self.passed(cell)[2 * site]);
        while marks[zone].angle < port - CLEARANCE {
            zone += 1;
        }
        while marks[zone].angle <= port + CLEARANCE {
            if marks[zone].blocked {
                return None;
            }
            zone += 1;
        }
        let in_window = usize::from(windows[2 * site])..self.zones - usize::from(windows[2 * site + 1]);
        let at = site * self.zones + zone;
        (in_window.contains(&zone) && self.earlier[at] & left == 0)
            .then(|| &self.cuts[at * self.stride..][..self.stride])
    }
}

/// Each site's marks in ascending order, closed by one at infinity.
fn marks(problem: &Problem) -> Vec<Vec<Mark>> {
    let n = problem.len();
    let (fillers, end) = ((256 - 2 * n).min(n), problem.end());
    let filler = |site, k: usize| {
        let angle = if k == fillers { f64::INFINITY } else { end * (k as f64 + 0.5) / fillers as f64 };
        Mark { angle, other: site, blocked: false }
    };
    let mut marks: Vec<Vec<Mark>> = (0..n).map(|site| (0..=fillers).map(|k| filler(site, k)).collect()).collect();
    for (site, other) in (0..n * n).map(|k| (k / n, k % n)).filter(|(a, b)| a != b) {
        let angle = problem.mark(site, other);
        marks[site].push(Mark { angle, other, blocked: true });
        marks[other].push(Mark { angle, other: site, blocked: false });
    }
    marks.iter_mut().for_each(|marks| marks.sort_by(|a, b| a.angle.total_cmp(&b.angle)));
    marks
}
