//! `study.json`: the design, questions and analysis plan of an export.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize};

use crate::error::{Error, Result};
use crate::input::{Source, quoted};
use crate::levels::{Distribution, Kind, Labels, Leader, Task};
use crate::stats::bootstrap::{DEFAULT_DRAWS, DRAW_LIMITS, IntervalMethod};
use crate::stats::wilcoxon::ZeroMethod;

const FORMAT: u64 = 1;
const MOST_BYTES: u64 = 4 << 20;
const MOST_QUESTIONS: usize = 500;
const MOST_POINTS: u32 = 101;

#[derive(Debug, Deserialize, Serialize)]
pub struct Study {
    pub slug: String,
    pub title: String,
    pub kind: Kind,
    pub software_version: String,
    #[serde(default, skip_serializing)]
    pub withdrawn: u32,
    pub versions: Vec<Version>,
    pub design: Design,
    #[serde(default, skip_serializing)]
    pub questions: Vec<Question>,
    #[serde(default)]
    pub analysis: Plan,
    #[serde(default)]
    pub exclusion: Exclusion,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Version {
    pub version: u32,
    pub hash: String,
    pub seed: u64,
    pub trials: u32,
    pub blocks: u32,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Design {
    pub leaders: BTreeSet<Leader>,
    pub labels: BTreeSet<Labels>,
    pub tasks: BTreeSet<Task>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub sizes: BTreeSet<u32>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub distributions: BTreeSet<Distribution>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub point_sets: Vec<String>,
    pub block_order: BlockOrder,
    pub time_limit_s: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum BlockOrder {
    Balanced,
    Shuffled,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Question {
    pub id: String,
    pub stage: QuestionStage,
    pub kind: QuestionKind,
    pub prompt: String,
    #[serde(default)]
    pub per_variant: bool,
    #[serde(default, deserialize_with = "null_as_default", skip_serializing)]
    pub points: u32,
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "String::is_empty")]
    pub low: String,
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "String::is_empty")]
    pub high: String,
    #[serde(default, deserialize_with = "null_as_default", skip_serializing)]
    pub options: Vec<String>,
    #[serde(default)]
    pub attention_check: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum QuestionStage {
    Questionnaire,
    Demographics,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum QuestionKind {
    Likert,
    Choice,
    Number,
    Text,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(default)]
pub struct Plan {
    pub alpha: f64,
    pub zero_method: ZeroMethod,
    pub correct_only: bool,
    pub bootstrap_draws: usize,
    pub interval: IntervalMethod,
    pub equivalence_margin: f64,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            alpha: 0.05,
            zero_method: ZeroMethod::default(),
            correct_only: false,
            bootstrap_draws: DEFAULT_DRAWS,
            interval: IntervalMethod::default(),
            equivalence_margin: 0.05,
        }
    }
}

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Exclusion {
    pub min_accuracy: Option<f64>,
    pub max_failed_attention_checks: Option<u32>,
    pub max_flagged_share: Option<f64>,
    pub min_rt_ms: Option<f64>,
    pub max_rt_ms: Option<f64>,
    #[serde(deserialize_with = "null_as_default")]
    pub drop_flags: Vec<String>,
}

fn null_as_default<'de, D: Deserializer<'de>, T: Default + Deserialize<'de>>(
    json: D,
) -> std::result::Result<T, D::Error> {
    Option::deserialize(json).map(Option::unwrap_or_default)
}

impl Study {
    pub fn read(export_dir: &Path) -> Result<Self> {
        let path = export_dir.join("study.json");
        if !path.exists() {
            let cause = "there is no study.json; give the folder that `orbital-study export` \
                wrote, or its zip unpacked";
            return Err(Error::input(export_dir.display(), cause));
        }
        let source = Source::open(&path, Some(encoding_rs::UTF_8))?;
        let mut json = Vec::new();
        let size = source.text().and_then(|text| text.take(MOST_BYTES).read_to_end(&mut json));
        if size.map_err(|cause| source.error(cause))? as u64 == MOST_BYTES {
            return Err(source.error("the file is larger than the limit of 4 MiB"));
        }
        Self::parse(&json).map_err(|cause| source.error(cause))
    }

    fn parse(json: &[u8]) -> std::result::Result<Self, String> {
        #[derive(Deserialize)]
        struct Envelope {
            format: u64,
        }
        let Envelope { format } = serde_json::from_slice(json).map_err(|error| error.to_string())?;
        if format > FORMAT {
            return Err(format!(
                "the export has format {format}, and this program reads up to {FORMAT}; use a \
                 newer orbital-analysis"
            ));
        }
        let study: Self = serde_json::from_slice(json).map_err(|error| error.to_string())?;
        study.check_plan()?;
        study.check_questions()?;
        Ok(study)
    }

    fn check_plan(&self) -> std::result::Result<(), String> {
        let (plan, rules) = (&self.analysis, &self.exclusion);
        let share = |value: Option<f64>| value.is_none_or(|value| (0.0..=1.0).contains(&value));
        let checks = [
            ((1e-9..=0.5).contains(&plan.alpha), "analysis.alpha must be above 0 and at most 0.5"),
            (DRAW_LIMITS.contains(&plan.bootstrap_draws), "analysis.bootstrap_draws must be from 100 to 1,000,000"),
            (share(Some(plan.equivalence_margin)), "analysis.equivalence_margin must be a share from 0 to 1"),
            (share(rules.min_accuracy), "exclusion.min_accuracy must be a share from 0 to 1"),
            (share(rules.max_flagged_share), "exclusion.max_flagged_share must be a share from 0 to 1"),
            (self.versions.iter().all(|v| v.blocks <= super::MOST_BLOCKS), "a version may have at most 64 blocks"),
        ];
        checks.iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, rule)| Err((*rule).to_owned()))
    }

    fn check_questions(&self) -> std::result::Result<(), String> {
        if self.questions.len() > MOST_QUESTIONS {
            return Err(format!("there are more than {MOST_QUESTIONS} questions"));
        }
        let mut ids = BTreeSet::new();
        for question in &self.questions {
            let id = quoted(&question.id);
            if !ids.insert(&question.id) {
                return Err(format!("two questions have the id {id}"));
            }
            if question.kind == QuestionKind::Likert && !(2..=MOST_POINTS).contains(&question.points) {
                return Err(format!("the scale of question {id} must have 2 to {MOST_POINTS} points"));
            }
        }
        Ok(())
    }
}
