//! Labels every view of the grid, from the first one outwards, each near those labelled before it.

use std::collections::{HashMap, VecDeque};

use super::grid::{Cell, Grid};
use crate::{
    Error, Instance, LabelRequest, Labeling, Labels, Method, Page, Previous, Theme, label,
    label::{
        pages::{label_beside_gap, part},
        split::resplit,
    },
    label_pages,
};

/// A position of the view, with a ring for each page; none if it shows no feature.
pub(super) struct View {
    pub cell: Cell,
    pub pages: Vec<Page>,
}

pub(super) struct Plan<'a> {
    pub instance: &'a Instance,
    pub grid: &'a Grid,
    pub per_page: Option<usize>,
    pub request: &'a LabelRequest,
    pub theme: Option<&'a Theme>,
}

/// Where a feature's label is in a neighbouring view.
#[derive(Clone, Copy)]
struct Seat {
    page: Option<usize>,
    port: f64,
}

impl Plan<'_> {
    pub fn solve(&self) -> Result<Vec<View>, Error> {
        let home = self.home()?;
        let mut steady = self.request.clone();
        (steady.best_anchor, steady.options.method) = (false, Method::Heuristic);

        let mut views = vec![View { cell: Cell::HOME, pages: home }];
        let mut solved = HashMap::from([(Cell::HOME, 0)]);
        let mut queue = VecDeque::from([0]);
        while let Some(parent) = queue.pop_front() {
            for cell in self.grid.around(views[parent].cell) {
                if solved.contains_key(&cell) {
                    continue;
                }
                let others = self.grid.around(cell).filter_map(|other| Some(&views[*solved.get(&other)?]));
                let anchor = views[parent].pages.first().map_or(0.0, |page| page.labeling.solution.anchor);
                let pages = self.view(cell, &seats(&views[parent], others), anchor, &steady)?;
                solved.insert(cell, views.len());
                queue.push_back(views.len());
                views.push(View { cell, pages });
            }
        }
        Ok(views)
    }

    fn home(&self) -> Result<Vec<Page>, Error> {
        let mut pages = match self.per_page {
            Some(per_page) => label_pages(self.instance, per_page, self.request)?,
            None => {
                let (features, instance) = ((0..self.instance.features.len()).collect(), self.instance.clone());
                vec![Page { features, instance, labeling: label(self.instance, self.request)? }]
            }
        };
        for page in pages.iter_mut().filter(|page| page.labeling.solution.order.is_empty()) {
            page.labeling = self.ring(&mut page.instance, &LabelRequest { previous: None, ..self.request.clone() })?;
        }
        Ok(pages)
    }

    fn view(
        &self,
        cell: Cell,
        seats: &HashMap<usize, Seat>,
        anchor: f64,
        steady: &LabelRequest,
    ) -> Result<Vec<Page>, Error> {
        let (seen, shown) = self.grid.seen(self.instance, cell);
        let earlier: Vec<_> = seen.iter().map(|feature| seats.get(feature)?.page).collect();
        let anchor = self.request.previous.as_ref().map_or(Some(anchor), |previous| previous.anchor.and(Some(anchor)));
        let page = |members: Vec<usize>| {
            let features: Vec<usize> = members.iter().map(|&member| seen[member]).collect();
            // Names need not be unique, so features go by their indices while they are labelled.
            let mut instance = part(&shown, &members);
            let sizes = self.theme.map(|theme| theme.select(&features).sizes());
            for (k, feature) in instance.features.iter_mut().enumerate() {
                feature.name = features[k].to_string();
                feature.size = sizes.as_ref().map_or(feature.size, |sizes| sizes[k]);
            }
            let ports = features.iter().filter_map(|k| Some((k.to_string(), seats.get(k)?.port))).collect();
            let slack_percent = self.request.previous.as_ref().map_or(Previous::SLACK_PERCENT, |p| p.slack_percent);
            let request = LabelRequest { previous: Some(Previous { ports, slack_percent, anchor }), ..steady.clone() };
            let labeling = self.ring(&mut instance, &request)?;
            for (feature, &index) in instance.features.iter_mut().zip(&features) {
                feature.name.clone_from(&self.instance.features[index].name);
            }
            Ok(Page { features, instance, labeling })
        };
        resplit(&shown, self.per_page.unwrap_or(usize::MAX), &earlier).into_iter().map(page).collect()
    }

    /// A view must not stay blank. Failing the request it gets another anchor or gap, and failing
    /// that labels of equal length, which always have a labeling.
    fn ring(&self, instance: &mut Instance, request: &LabelRequest) -> Result<Labeling, Error> {
        let attempt = |instance: &Instance, best_anchor: bool| match self.per_page {
            Some(_) => label_beside_gap(instance, request),
            None => label(instance, &LabelRequest { best_anchor, ..request.clone() }),
        };
        let mut labeling = attempt(instance, false)?;
        if labeling.solution.order.is_empty() && self.per_page.is_none() && request.gap == 0.0 {
            labeling = attempt(instance, true)?;
        }
        if labeling.solution.order.is_empty() && self.theme.is_none() {
            *instance = instance.clone().with_labels(Labels::Uniform);
            labeling = attempt(instance, false)?;
        }
        if labeling.solution.order.is_empty() {
            return Err(Error::input("html", "no crossing-free labeling was found for one of the views"));
        }
        Ok(labeling)
    }
}

/// The seats in `parent`, and the ports that the other neighbours give to further features.
fn seats<'a>(parent: &'a View, others: impl Iterator<Item = &'a View>) -> HashMap<usize, Seat> {
    let mut seats = HashMap::new();
    for view in [parent].into_iter().chain(others) {
        for (number, page) in view.pages.iter().enumerate() {
            for (&feature, &port) in page.features.iter().zip(&page.labeling.solution.ports) {
                seats.entry(feature).or_insert(Seat { page: (view.cell == parent.cell).then_some(number), port });
            }
        }
    }
    seats
}
