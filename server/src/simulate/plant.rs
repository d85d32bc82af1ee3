//! An effect to plant: something added to one measure at one level of a factor.

use crate::error::{Error, Result};
use orbital_app::definition::Definition;
use orbital_app::item::Levels;

pub const MEASURES: [&str; 5] = ["time", "accuracy", "error", "abs_error", "threshold"];

#[derive(Clone)]
pub struct Plant {
    pub measure: String,
    pub factor: String,
    pub level: String,
    pub size: f64,
}

pub fn within(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.parse()
            .ok()
            .filter(|value| (low..=high).contains(value))
            .ok_or(format!("use a number from {low} to {high}"))
    }
}

impl std::str::FromStr for Plant {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once(':').and_then(|(measure, rest)| {
            let (condition, size) = rest.rsplit_once(':')?;
            let (factor, level) = condition.split_once('=')?;
            let size = size.trim().parse().ok().filter(|size: &f64| size.abs() <= 1e9)?;
            let [measure, factor] = [measure, factor].map(|name| name.trim().to_lowercase());
            Some(Self { measure, factor, level: level.trim().to_owned(), size })
        });
        parts.ok_or("write MEASURE:FACTOR=LEVEL:SIZE, such as time:chart=pie:0.2")
    }
}

impl Plant {
    pub fn applies(&self, measure: &str, levels: &Levels) -> bool {
        self.measure == measure && levels.get(&self.factor) == Some(&self.level)
    }

    /// A misspelt effect would otherwise be planted nowhere, and look like a study without power.
    pub fn check(&self, definition: &Definition) -> Result<()> {
        let among = |kind: &str, name: &str, known: Vec<&str>| match known.contains(&name) {
            true => Ok(()),
            false => Err(Error::Invalid(format!(
                "--plant: the study has no {kind} `{name}`. Use one of: {}.",
                known.join(", ")
            ))),
        };
        let questions =
            definition.questions.iter().filter(|question| question.is_numeric()).map(|question| question.id.as_str());
        let scales = definition.scales.iter().map(|scale| scale.id.as_str());
        among("measure", &self.measure, MEASURES.into_iter().chain(questions).chain(scales).collect())?;
        among("factor", &self.factor, definition.factors.iter().map(|factor| factor.name.as_str()).collect())?;
        let levels =
            definition.factors.iter().filter(|factor| factor.name == self.factor).flat_map(|factor| &factor.levels);
        among("level", &self.level, levels.map(String::as_str).collect())
    }
}
