//! A question to a participant, and what counts as an answer to it.

pub(crate) mod read;

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const MAX_TEXT: usize = 5_000;
const LARGEST_NUMBER: f64 = 1e9;

/// Form values, or messages, by field name.
pub type Fields = BTreeMap<String, String>;

crate::words!(QuestionStage {
    /// After each trial of the sets that name it.
    Trials = "trials",
    Questionnaire = "questionnaire",
    Demographics = "demographics",
});
crate::words!(QuestionKind {
    Likert = "likert",
    Choice = "choice",
    Multi = "multi",
    Ranking = "ranking",
    Number = "number",
    Slider = "slider",
    Text = "text",
});

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Question {
    pub id: String,
    pub stage: QuestionStage,
    pub kind: QuestionKind,
    pub prompt: String,
    pub required: bool,
    /// Asked once beside each picture of a variant.
    pub per_variant: bool,
    pub points: Option<u32>,
    pub low: Option<String>,
    pub high: Option<String>,
    pub options: Vec<String>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    #[serde(default)]
    pub step: Option<f64>,
    /// The answer that passes, if this is an attention check.
    pub expect: Option<String>,
}

/// The name of the form field for one option of a multiple choice or a ranking.
pub fn part_name(name: &str, option: usize) -> String {
    format!("{name}:{option}")
}

impl Question {
    /// The answers to choose from; none for a number or a text.
    pub fn choices(&self) -> Vec<String> {
        match self.points {
            Some(points) => (1..=points).map(|point| point.to_string()).collect(),
            None => self.options.clone(),
        }
    }

    pub fn range(&self) -> (f64, f64) {
        (self.min.unwrap_or(0.0), self.max.unwrap_or(LARGEST_NUMBER))
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, QuestionKind::Likert | QuestionKind::Number | QuestionKind::Slider)
    }

    /// The value to store from a form in which this question is called `name`, or the key of the
    /// string that says what is wrong.
    pub fn take(&self, name: &str, form: &Fields) -> Result<Option<String>, &'static str> {
        let given = |name: &str| form.get(name).map(|value| value.trim()).filter(|value| !value.is_empty());
        let mut parts: Vec<(&str, &str)> = (self.options.iter().enumerate())
            .filter_map(|(index, option)| Some((given(&part_name(name, index))?, option.as_str())))
            .collect();
        if self.kind == QuestionKind::Ranking {
            parts.sort_by_key(|(rank, _)| rank.parse::<usize>().ok());
            if !(1..).zip(&parts).all(|(place, (rank, _)): (usize, _)| rank.parse() == Ok(place)) {
                return Err("answer_ranking");
            }
        }
        let joined = parts.iter().map(|(_, option)| *option).collect::<Vec<_>>().join("|");
        match given(name).or(Some(joined.as_str()).filter(|joined| !joined.is_empty())) {
            None if self.required => Err("answer_missing"),
            given => given.map(|given| self.accept(given)).transpose(),
        }
    }

    fn accept(&self, given: &str) -> Result<String, &'static str> {
        // Browsers send line ends as CRLF, but count them as one character.
        let given = given.replace("\r\n", "\n").replace('\0', "");
        let parts: Vec<&str> = given.split('|').collect();
        let named: Vec<&str> =
            self.options.iter().map(String::as_str).filter(|option| parts.contains(option)).collect();
        match self.kind {
            QuestionKind::Likert | QuestionKind::Choice if self.choices().contains(&given) => Ok(given),
            QuestionKind::Multi if named.len() == parts.len() => Ok(named.join("|")),
            QuestionKind::Likert | QuestionKind::Choice | QuestionKind::Multi => Err("answer_invalid"),
            QuestionKind::Ranking if named.len() == parts.len() && named.len() == self.options.len() => Ok(given),
            QuestionKind::Ranking => Err("answer_ranking"),
            QuestionKind::Number | QuestionKind::Slider => {
                let (min, max) = self.range();
                let number = given.parse::<f64>().ok().filter(|n| (min..=max).contains(n));
                number.map(|n| n.to_string()).ok_or("answer_number")
            }
            QuestionKind::Text => (given.chars().count() <= MAX_TEXT).then_some(given).ok_or("answer_long"),
        }
    }

    /// Whether this is an attention check that `value` does not pass.
    pub fn is_failed_by(&self, value: Option<&str>) -> bool {
        self.expect
            .as_ref()
            .is_some_and(|expected| value.is_none_or(|value| value.to_lowercase() != expected.to_lowercase()))
    }
}
