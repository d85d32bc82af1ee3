//! One contrast over all trials of a set, and in each class of the other factors.

use serde::Serialize;

use super::class::Class;
use super::contrast::{Contrast, Pending};
use super::data::Data;
use super::test::holm;
use crate::export::factor::Pick;
use crate::export::set::Set;
use crate::stats::Outcome;
use crate::stats::equivalence::Equivalence;

/// A factor with more levels than this forms no classes.
pub const MOST_CLASSES: usize = 40;

#[derive(Clone, Serialize)]
pub struct Breakdown<'a> {
    pub factor: &'a str,
    /// That of a hypothesis of equality about this contrast.
    #[serde(skip)]
    pub margin: Option<f64>,
    pub overall: Row<'a>,
    /// Panel by panel. A panel begins with all its trials.
    pub classes: Vec<Row<'a>>,
}

#[derive(Clone, Serialize)]
pub struct Row<'a> {
    pub levels: Class<'a>,
    #[serde(skip)]
    pub panel: Option<Pick<'a>>,
    #[serde(skip)]
    pub class: Option<Pick<'a>>,
    #[serde(flatten)]
    pub contrast: Contrast<'a>,
    /// Corrected over the classes of all panels. Rows of all trials are not in that family.
    pub p_holm: Option<f64>,
    /// A contrast of normalised times again, in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<Contrast<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equivalence: Option<Outcome<Equivalence>>,
}

/// What a breakdown is made from.
pub struct Material<'m, 'a> {
    pub set: &'a Set,
    pub data: &'m Data<'a>,
    pub seconds: Option<&'m Data<'a>>,
    /// The levels of each factor that has several.
    pub factors: &'m [Vec<Pick<'a>>],
}

impl<'a> Breakdown<'a> {
    pub fn of(material: &Material<'_, 'a>, pair: [Pick<'a>; 2], margin: Option<f64>) -> Self {
        let &Material { set, data, seconds, factors } = material;
        let row = |panel: Option<Pick<'a>>, class: Option<Pick<'a>>| {
            let levels = Class::of(panel.into_iter().chain(class));
            let contrast = Contrast::of(data, pair, &levels);
            Row {
                seconds: seconds.map(|data| Contrast::of(data, pair, &levels)),
                equivalence: margin.map(|margin| contrast.difference.equivalence(margin, data.plan().alpha).into()),
                p_holm: None,
                levels,
                panel,
                class,
                contrast,
            }
        };
        let factor = pair[0].factor;
        let panels = set.protocol.panels.as_ref().filter(|name| **name != factor.name);
        let panels = panels.and_then(|name| data.export.study.factor(name));
        let forms_classes = |levels: &&Vec<Pick>| {
            let own = levels[0].factor.index;
            levels.len() <= MOST_CLASSES && own != factor.index && panels.is_none_or(|panels| panels.index != own)
        };
        let levels = factors.iter().filter(forms_classes).flatten().copied().map(Some);
        let mut classes: Vec<_> = match panels {
            Some(panels) => (panels.picks().into_iter())
                .flat_map(|panel| [None].into_iter().chain(levels.clone()).map(move |class| (Some(panel), class)))
                .map(|(panel, class)| row(panel, class))
                .collect(),
            None => levels.map(|class| row(None, class)).collect(),
        };
        holm(classes.iter_mut().filter(|row| row.class.is_some()).map(|row| (row.contrast.p(), &mut row.p_holm)));
        Self { factor: &factor.name, margin, overall: row(None, None), classes }
    }

    pub fn pair(&self) -> [Pick<'a>; 2] {
        [self.overall.contrast.a, self.overall.contrast.b]
    }

    /// The classes in the family, and those in which `a` is significantly higher and lower.
    pub fn tally(&self, alpha: f64) -> [usize; 3] {
        let family = self.classes.iter().filter(|row| row.class.is_some());
        let standing = family.clone().filter(|row| row.p_holm.is_some_and(|p| p < alpha));
        let with_sign = |sign: f64| standing.clone().filter(|row| row.contrast.direction() * sign > 0.0).count();
        [family.count(), with_sign(1.0), with_sign(-1.0)]
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        for Row { contrast, seconds, .. } in self.classes.iter_mut().chain([&mut self.overall]) {
            seconds.iter_mut().chain([contrast]).for_each(|contrast| contrast.wait(pending));
        }
    }
}
