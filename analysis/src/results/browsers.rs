//! A hypothesis in each browser alone, since browsers differ in how well they time a trial.

use std::collections::BTreeSet;

use serde::Serialize;

use super::claim::{Claim, Judgement};
use super::contrast::Pending;
use super::sample::Sample;
use crate::stats::Outcome;
use crate::stats::independent::GroupTest;

#[derive(Serialize)]
pub struct Browsers<'a> {
    pub each: Vec<InBrowser<'a>>,
    /// Whether participants' own differences depend on their browser. Only a factor within participants has those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub test: Option<Outcome<GroupTest>>,
    /// Corrected over the hypotheses.
    pub p_holm: Option<f64>,
}

#[derive(Serialize)]
pub struct InBrowser<'a> {
    pub browser: &'static str,
    #[serde(flatten)]
    pub judgement: Judgement<'a>,
}

impl<'a> Browsers<'a> {
    /// None unless several were used.
    pub fn of(claim: &Claim<'a>, sample: &Sample<'a>) -> Option<Self> {
        let used: BTreeSet<_> = sample.participants().filter_map(|participant| participant.browser).collect();
        if used.len() < 2 {
            return None;
        }
        let judged = |browser| InBrowser {
            browser,
            judgement: Judgement::of(claim, &sample.only(|participant| participant.browser == Some(browser))),
        };
        let each: Vec<_> = used.into_iter().map(judged).collect();
        let contrasts = each.iter().filter_map(|own| own.judgement.contrast.as_ref());
        let mut differences: Vec<_> = contrasts.map(|contrast| contrast.difference.estimate.values.clone()).collect();
        differences.retain(|values| !values.is_empty());
        let within = claim.pair().is_some() && !claim.factor.between;
        Some(Self { test: within.then(|| GroupTest::of(&differences).into()), p_holm: None, each })
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        self.each.iter_mut().for_each(|own| own.judgement.wait(pending));
    }
}
