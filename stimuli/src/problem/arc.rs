//! The problem of reordering one run of labels while all other leaders stay.

use super::{CLEARANCE, Link, Problem, Site};

impl Problem {
    /// The labels `links[range]` as a problem of their own that starts where they do. Its site `k`
    /// is the site of the run's `k`-th link, and may only use ports that the other leaders leave it.
    pub fn arc(&self, links: &[Link], range: std::ops::Range<usize>) -> Self {
        let start = self.start_of(&links[range.start]);
        let end = start + links[range.clone()].iter().map(|link| self.sites[link.site].width).sum::<f64>();
        let narrow = |link: &Link| {
            let (mut least, mut most) = (start, end);
            for other in links[..range.start].iter().chain(&links[range.end..]) {
                // What the other leader blocks ends at the mark, on the side away from today's port.
                let mark = self.mark(link.site, other.site);
                if least < mark && mark < most {
                    let past = mark + 1e3 * CLEARANCE * (mark - link.port).signum();
                    if self.cross(&self.link(link.site, past), other) {
                        *(if mark < link.port { &mut least } else { &mut most }) = mark;
                    }
                }
            }
            let site = &self.sites[link.site];
            let turned = Site::new(site.position.x, site.position.y, site.width, start);
            Site { ports: (least - start + CLEARANCE, most - start - CLEARANCE), ..turned }
        };
        let sites = links[range.clone()].iter().map(narrow).collect();
        let tolls = links[range].iter().filter_map(|link| Some(self.tolls.get(link.site)?.turned(start))).collect();
        Self { leader: self.leader, sites, perturbations: Vec::new(), span: end - start, tolls }
    }
}
