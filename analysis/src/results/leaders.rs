//! SL against OR, over all trials and in each class.

use serde::Serialize;

use super::paper::{self, Published};
use super::sample::{Measure, Sample};
use crate::export::Trial;
use crate::levels::{Class, Labels, Leader};
use crate::stats::bootstrap::Estimate;
use crate::stats::equivalence::{Equivalence, equivalence};
use crate::stats::repeated::paired_difference;
use crate::stats::wilcoxon::{Wilcoxon, wilcoxon};
use crate::stats::{Outcome, adjust};

#[derive(Serialize)]
pub struct Means {
    pub sl: Estimate,
    pub or: Estimate,
    /// OR minus SL.
    pub difference: Estimate,
}

impl Means {
    fn of(sample: &Sample, measure: Measure, wanted: impl Fn(&Trial) -> bool) -> Self {
        let [sl, or] = [Leader::Sl, Leader::Or]
            .map(|leader| sample.means(measure, |trial| trial.leader == leader && wanted(trial)));
        Self { difference: paired_difference(&or, &sl), sl: Estimate::of_present(&sl), or: Estimate::of_present(&or) }
    }

    pub fn with(&self, leader: Leader) -> &Estimate {
        match leader {
            Leader::Sl => &self.sl,
            Leader::Or => &self.or,
        }
    }
}

#[derive(Serialize)]
pub struct Contrast {
    #[serde(flatten)]
    pub means: Means,
    pub wilcoxon: Outcome<Wilcoxon>,
    /// Corrected over the classes of both label kinds. Rows of all trials are not in that family.
    pub p_holm: Option<f64>,
}

#[derive(Serialize)]
pub struct ClassResult {
    /// None for both kinds together.
    pub labels: Option<Labels>,
    pub factor: &'static str,
    pub class: Class,
    pub accuracy: Contrast,
    pub equivalence: Outcome<Equivalence>,
    pub time: Contrast,
    pub seconds: Means,
    pub paper: Option<Published>,
}

impl ClassResult {
    fn of(sample: &Sample, labels: Option<Labels>, class: Class) -> Self {
        let plan = sample.plan();
        let wanted = |trial: &Trial| labels.is_none_or(|labels| trial.labels == labels) && trial.is_in(class);
        let [accuracy, time] = [Measure::Accuracy, Measure::Time].map(|measure| {
            let means = Means::of(sample, measure, wanted);
            Contrast { wilcoxon: wilcoxon(&means.difference.values, plan.zero_method).into(), means, p_holm: None }
        });
        Self {
            labels,
            factor: class.factor(),
            class,
            equivalence: equivalence(&accuracy.means.difference.values, plan.equivalence_margin, plan.alpha).into(),
            accuracy,
            time,
            seconds: Means::of(sample, Measure::Seconds, wanted),
            paper: labels.and_then(|labels| paper::time_effect(labels, class)),
        }
    }

    pub fn means(&self, measure: Measure) -> &Means {
        match measure {
            Measure::Accuracy => &self.accuracy.means,
            Measure::Time => &self.time.means,
            Measure::Seconds => &self.seconds,
        }
    }

    pub fn estimates(&mut self) -> impl Iterator<Item = &mut Estimate> {
        [&mut self.accuracy.means, &mut self.time.means, &mut self.seconds]
            .into_iter()
            .flat_map(|means| [&mut means.sl, &mut means.or, &mut means.difference])
    }
}

pub fn overall(sample: &Sample) -> ClassResult {
    ClassResult::of(sample, None, Class::All)
}

pub fn by_class(sample: &Sample) -> Vec<ClassResult> {
    let design = &sample.export.study.design;
    let classes = [vec![Class::All], design.factors().concat()].concat();
    let mut results: Vec<_> = (design.labels.iter())
        .flat_map(|&labels| classes.iter().map(move |&class| ClassResult::of(sample, Some(labels), class)))
        .collect();
    let family = results.iter_mut().filter(|result| result.class != Class::All);
    let (accuracy, time) = family.map(|result| (&mut result.accuracy, &mut result.time)).unzip();
    correct(accuracy);
    correct(time);
    results
}

fn correct(family: Vec<&mut Contrast>) {
    let p: Vec<_> = family.iter().map(|contrast| contrast.wilcoxon.map(|test| test.p)).collect();
    for (contrast, adjusted) in family.into_iter().zip(adjust::holm(&p)) {
        contrast.p_holm = adjusted;
    }
}
