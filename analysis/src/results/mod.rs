//! Every number of a report. These types are the schema of `results.json`.

pub mod breakdown;
pub mod browsers;
pub mod claim;
pub mod class;
pub mod comparison;
pub mod contrast;
pub mod count;
pub mod course;
pub mod data;
pub mod effects;
pub mod flow;
pub mod hypothesis;
pub mod interactions;
pub mod items;
pub mod measure;
mod occasions;
pub mod quality;
pub mod questions;
pub mod sample;
pub mod scales;
pub mod sensitivity;
pub mod sets;
pub mod test;
pub mod timeouts;
pub mod versions;

use serde::{Serialize, Serializer};

use crate::error::Result;
use crate::export::Export;
use crate::export::study::Study;
use claim::Claim;
use contrast::Pending;
use hypothesis::HypothesisResult;
use measure::Score;
use sample::{Rule, Sample};

#[derive(Serialize)]
pub struct Results<'a> {
    pub seed: u64,
    pub study: &'a Study,
    pub warnings: &'a [String],
    #[serde(serialize_with = "by_id")]
    pub hypotheses: Vec<HypothesisResult<'a>>,
    pub flow: flow::Flow<'a>,
    pub sensitivity: Vec<sensitivity::Scenario<'a>>,
    pub versions: versions::Versions,
    pub quality: quality::Quality<'a>,
    pub sets: Vec<sets::SetResult<'a>>,
    pub scales: Vec<scales::ScaleResult<'a>>,
    pub questions: Vec<questions::QuestionResult<'a>>,
    #[serde(skip)]
    pub sample: Sample<'a>,
}

fn by_id<S: Serializer>(results: &[HypothesisResult], serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_map(results.iter().map(|result| (&result.stated.id, result)))
}

impl<'a> Results<'a> {
    pub fn of(export: &'a Export, seed: u64) -> Result<Self> {
        let (study, rules) = (&export.study, Rule::all_of(export));
        let sample = Sample::select(export, &rules);
        let judged = |stated| Ok(HypothesisResult::of(Claim::of(stated, export)?, &sample, &rules));
        let hypotheses = study.hypotheses.iter().map(judged).collect::<Result<Vec<_>>>()?;
        let claims: Vec<_> = hypotheses.iter().map(|result| &result.claim).collect();
        let sets: Vec<_> = study.sets.iter().map(|set| sets::SetResult::of(&sample, set, &claims)).collect();
        let lead = study.sets.first().and_then(|set| {
            let own: Vec<_> =
                claims.iter().copied().filter(|claim| claim.sets.iter().any(|set| set.index == 0)).collect();
            sets::contrasts(export, set, &own).first().copied()
        });
        let scores = study.scales.iter().flat_map(Score::all_of);
        let mut results = Self {
            seed,
            study,
            warnings: &export.warnings,
            flow: flow::Flow::of(&sample, &rules),
            sensitivity: sensitivity::scenarios(&sample, &rules, &hypotheses),
            versions: versions::Versions::of(&sample),
            quality: quality::Quality::of(&sample, lead),
            scales: scores.filter_map(|score| scales::ScaleResult::of(&sample, score)).collect(),
            questions: study
                .questions
                .iter()
                .map(|question| questions::QuestionResult::of(&sample, question))
                .collect(),
            hypotheses,
            sets,
            sample,
        };
        results.correct_answers();
        results.correct_browsers();
        results.add_intervals();
        Ok(results)
    }

    /// The comparisons of all scales and questions are one family. A scale's items are not in it.
    fn correct_answers(&mut self) {
        let is_item = |id: &String| self.study.scales.iter().any(|scale| scale.items.contains(id));
        let single = self.questions.iter_mut().filter(|result| !is_item(&result.question.id));
        let of_questions = single.flat_map(|result| {
            let options = result.options.as_mut().map(|options| options.member());
            result.comparison.as_mut().map(|groups| groups.member()).into_iter().chain(options)
        });
        test::holm(
            of_questions.chain(self.scales.iter_mut().filter_map(|scale| Some(scale.comparison.as_mut()?.member()))),
        );
    }

    /// The size of that family.
    pub fn tests_of_answers(&self) -> usize {
        let of_questions = self.questions.iter().flat_map(|result| {
            [
                result.comparison.as_ref().and_then(|groups| groups.p_holm),
                result.options.as_ref().and_then(|options| options.p_holm),
            ]
        });
        of_questions.chain(self.scales.iter().map(|scale| scale.comparison.as_ref()?.p_holm)).flatten().count()
    }

    fn correct_browsers(&mut self) {
        let all = self.hypotheses.iter_mut().filter_map(|result| result.by_browser.as_mut());
        test::holm(all.filter_map(|own| Some((own.test.as_ref()?.get().map(|test| test.p()), &mut own.p_holm))));
    }

    fn add_intervals(&mut self) {
        let mut pending = Pending::new(&self.study.analysis, self.seed);
        self.hypotheses.iter_mut().for_each(|result| result.wait(&mut pending));
        self.sets.iter_mut().for_each(|result| result.wait(&mut pending));
        self.scales.iter_mut().for_each(|result| result.wait(&mut pending));
        self.questions.iter_mut().for_each(|result| result.wait(&mut pending));
        self.quality.wait(&mut pending);
        pending.draw();
        self.hypotheses.iter_mut().for_each(HypothesisResult::finish);
    }

    pub fn alpha(&self) -> f64 {
        self.study.analysis.alpha
    }
}
