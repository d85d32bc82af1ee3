//! `study.json`: the factors, sets, questions and analysis plan of an export.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::factor::{Factor, MOST_LEVELS};
use super::json::{null_as_default, require};
use super::plan::{self, Exclusion, Hypothesis, Plan};
use super::question::{self, Question, Scale};
use super::set::Set;
use crate::error::{Error, Result};
use crate::input::{Source, quoted};
use crate::levels::Kind;

const FORMAT: u64 = 2;
const MOST_BYTES: u64 = 16 << 20;
const MOST_PARTS: usize = 200;
pub const MOST_BLOCKS: u32 = 3000;

#[derive(Debug, Deserialize, Serialize)]
pub struct Study {
    #[serde(skip_serializing)]
    pub format: u64,
    pub slug: String,
    pub title: String,
    pub kind: Kind,
    pub software_version: String,
    #[serde(default, skip_serializing)]
    pub withdrawn: u32,
    pub versions: Vec<Version>,
    /// The settings of generated trials. A format-1 export has its factors only here.
    #[serde(default)]
    pub design: Value,
    #[serde(default)]
    pub factors: Vec<Factor>,
    #[serde(default)]
    pub sets: Vec<Set>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub lists: Vec<String>,
    #[serde(default)]
    pub block_order: BlockOrder,
    #[serde(default, skip_serializing)]
    pub hypotheses: Vec<Hypothesis>,
    #[serde(default, skip_serializing)]
    pub questions: Vec<Question>,
    #[serde(default, skip_serializing)]
    pub scales: Vec<Scale>,
    #[serde(default)]
    pub analysis: Plan,
    #[serde(default)]
    pub exclusion: Exclusion,
    /// The factors whose combinations a `per_variant` question is asked about, the slowest first.
    #[serde(skip)]
    pub variant_factors: Vec<String>,
    /// The column that names a trial's item, if it is not `item`.
    #[serde(skip)]
    pub item_column: Option<String>,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Version {
    pub version: u32,
    pub hash: String,
    pub seed: u64,
    pub trials: u32,
    pub blocks: u32,
    /// Null in format 1.
    #[serde(default, skip_serializing)]
    pub settings: Value,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum BlockOrder {
    #[default]
    Balanced,
    Shuffled,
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
            return Err(source.error("the file is larger than the limit of 16 MiB"));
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
        let mut study: Self = serde_json::from_slice(json).map_err(|error| error.to_string())?;
        study.versions.sort_by_key(|version| version.version);
        study.admit_older_versions().map_err(|error| format!("the settings of a version: {error}"))?;
        Ok(study)
    }

    /// Rows of older versions may have sets, factors and levels that the newest lacks.
    fn admit_older_versions(&mut self) -> serde_json::Result<()> {
        for settings in self.versions.iter().rev().map(|version| &version.settings) {
            for old in Option::<Vec<Factor>>::deserialize(&settings["factors"])?.unwrap_or_default() {
                match self.factors.iter_mut().find(|factor| factor.name == old.name) {
                    Some(factor) => {
                        factor.numeric &= old.numeric;
                        for level in old.levels.iter().take(MOST_LEVELS) {
                            factor.admit(&level.key);
                        }
                    }
                    None => self.factors.push(Factor { retired: true, ..old }),
                }
            }
            for old in Option::<Vec<Set>>::deserialize(&settings["sets"])?.unwrap_or_default() {
                if !self.sets.iter().any(|set| set.name == old.name) {
                    self.sets.push(Set { retired: true, ..old });
                }
            }
        }
        Ok(())
    }

    /// Checks that the parts fit together, and numbers them.
    pub(super) fn link(&mut self) -> std::result::Result<(), String> {
        let parts = [self.factors.len(), self.sets.len(), self.hypotheses.len()];
        require([
            (self.versions.iter().all(|v| v.blocks <= MOST_BLOCKS), "a version may have at most 3,000 blocks"),
            (parts.iter().all(|&count| count <= MOST_PARTS), "there are more than 200 factors, sets or hypotheses"),
            (self.factors.iter().all(|f| f.levels.len() <= MOST_LEVELS), "a factor has more than 1,000 levels"),
        ])?;
        plan::check(&self.analysis, &self.exclusion)?;
        question::check(&self.questions, &self.scales)?;
        self.sets.iter_mut().zip(0..).for_each(|(set, index)| set.index = index);
        self.questions.iter_mut().zip(0..).for_each(|(question, index)| question.index = index);
        for (factor, index) in self.factors.iter_mut().zip(0..) {
            factor.index = index;
            if factor.title.is_empty() {
                factor.title = factor.name.replace('_', " ");
            }
        }
        let mut ids = BTreeSet::new();
        for hypothesis in &self.hypotheses {
            let fault = |cause: &str| format!("hypothesis {}: {cause}", quoted(&hypothesis.id));
            let has_set = hypothesis.set.as_ref().is_none_or(|name| self.sets.iter().any(|set| set.name == *name));
            require([(ids.insert(&hypothesis.id), "its id is used twice"), (has_set, "its set is not in the study")])
                .and(hypothesis.check())
                .map_err(|cause| fault(&cause))?;
            let factor = self.factors.iter_mut().find(|factor| factor.name == hypothesis.factor);
            let factor = factor.ok_or_else(|| fault("its factor is not in the study"))?;
            for key in hypothesis.a.iter().chain(&hypothesis.b) {
                if factor.pick(key).is_none() {
                    factor.admit(key);
                }
            }
        }
        Ok(())
    }

    pub fn factor(&self, name: &str) -> Option<&Factor> {
        self.factors.iter().find(|factor| factor.name == name)
    }

    pub fn question(&self, id: &str) -> Option<&Question> {
        self.questions.iter().find(|question| question.id == id)
    }

    /// A factor between participants bears on every set.
    pub fn factors_of<'a>(&'a self, set: &'a Set) -> impl Iterator<Item = &'a Factor> + Clone {
        self.factors.iter().filter(|factor| factor.between || set.factors.contains(&factor.name))
    }

    pub fn newest(&self) -> Option<&Version> {
        self.versions.last()
    }
}
