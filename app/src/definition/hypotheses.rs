//! `[[hypotheses]]`: what the researcher expects, fixed before the data.

use super::scales::Scale;
use crate::item::{Item, Purpose};
use crate::orbital::VARIANT_FACTORS;
use crate::question::Question;
use crate::reading::problem::suggest;
use crate::reading::table::{Table, name, number, text};
use crate::set::{Factor, Source, TrialSet};
use serde::{Deserialize, Serialize};

const MEASURES: [&str; 6] = ["accuracy", "time", "error", "abs_error", "log_error", "threshold"];

crate::words!(Relation { Less = "less", Greater = "greater", Equal = "equal", Differs = "differs" });

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hypothesis {
    pub id: String,
    pub text: String,
    pub measure: String,
    pub factor: String,
    /// `None` for all sets that have the factor and the measure.
    pub set: Option<String>,
    pub relation: Relation,
    pub a: Option<String>,
    pub b: Option<String>,
    pub margin: Option<f64>,
}

/// What there is to have a hypothesis about.
pub(super) struct Subjects<'a> {
    pub factors: &'a [Factor],
    pub sets: &'a [TrialSet],
    /// Those of the tables.
    pub items: &'a [Item],
    pub questions: &'a [Question],
    pub scales: &'a [Scale],
    /// Whether all that could be read. If not, a lack proves nothing.
    pub whole: bool,
}

pub(super) fn read(root: &Table, subjects: &Subjects) -> Vec<Hypothesis> {
    let mut ids = Vec::new();
    root.sections("hypotheses", 40, |table| {
        for (key, example) in
            [("id", "\"bars\""), ("measure", "\"accuracy\""), ("factor", "\"chart\""), ("expect", "\"bar > pie\"")]
        {
            table.require(key, example);
        }
        let [wording, measure, factor, expect] =
            ["text", "measure", "factor", "expect"].map(|key| table.value(key, text));
        let (id, set, margin) =
            (table.value("id", name), table.value("set", name), table.value("margin", number(1e-9..=1e9)));
        let (id, measure, expect) = (id?, measure?.to_lowercase(), expect?);
        if ids.contains(&id) {
            table.reject("id", format!("two hypotheses have the id `{id}`"), "Give each its own id.");
        }
        ids.push(id.clone());
        let wanted = crate::sheet::column_key(&factor.filter(|_| subjects.whole)?);
        let Some(factor) = subjects.factors.iter().find(|factor| factor.name == wanted) else {
            let names: Vec<&String> = subjects.factors.iter().map(|factor| &factor.name).collect();
            table.reject(
                "factor",
                format!("there is no factor `{wanted}`"),
                format!("Declare it under [[factors]]. {}", suggest(&wanted, &names)),
            );
            return None;
        };
        let (relation, pair) =
            relation(&expect, factor).map_err(|(cause, remedy)| table.reject("expect", cause, remedy)).ok()?;
        match (relation, margin) {
            (Relation::Equal, None) => table.reject(
                "expect",
                "no test can show that two levels are exactly equal",
                "Add the largest difference that would not matter, like margin = 0.05.",
            ),
            (Relation::Less | Relation::Greater | Relation::Differs, Some(_)) => {
                table.reject("margin", "only `a = b` has a margin", "Remove it.")
            }
            _ => {}
        }
        if let Err((key, cause, remedy)) = subjects.can_test(&measure, factor, set.as_deref()) {
            table.reject(key, cause, remedy);
        }
        let (a, b) = pair.unzip();
        let text = wording.unwrap_or_else(|| format!("{measure} by {}: {expect}", factor.name));
        Some(Hypothesis { id, text, measure, factor: factor.name.clone(), set, relation, a, b, margin })
    })
}

type Pair = (String, String);

fn relation(expect: &str, factor: &Factor) -> Result<(Relation, Option<Pair>), (String, String)> {
    if factor.levels.len() < 2 {
        return Err((format!("`{}` has one level", factor.name), "Name a factor that varies.".into()));
    }
    if expect.eq_ignore_ascii_case("differs") {
        return Ok((Relation::Differs, None));
    }
    let level = |written: &str| {
        let written = written.trim();
        let number = written.parse::<f64>().ok();
        let alike = |level: &&String| {
            level.to_lowercase() == written.to_lowercase() || number.is_some() && level.parse().ok() == number
        };
        let exact = factor.levels.iter().find(|level| *level == written);
        exact
            .or_else(|| factor.levels.iter().find(alike))
            .cloned()
            .ok_or_else(|| (format!("`{written}` is no level of `{}`", factor.name), suggest(written, &factor.levels)))
    };
    let mut fault = (
        "this is no comparison".to_owned(),
        "Write \"a < b\", \"a > b\", \"a = b\" or \"differs\", with two levels.".to_owned(),
    );
    // A level may itself hold one of the signs, so each place is tried.
    for (at, sign) in expect.match_indices(['<', '>', '=']) {
        let relation = match sign {
            "<" => Relation::Less,
            ">" => Relation::Greater,
            _ => Relation::Equal,
        };
        match level(&expect[..at]).and_then(|a| Ok((a, level(&expect[at + 1..])?))) {
            Ok((a, b)) if a != b => return Ok((relation, Some((a, b)))),
            Ok(_) => {}
            Err(found) => fault = found,
        }
    }
    Err(fault)
}

impl Subjects<'_> {
    fn can_test(
        &self,
        measure: &str,
        factor: &Factor,
        only: Option<&str>,
    ) -> Result<(), (&'static str, String, String)> {
        let names: Vec<&String> = self.sets.iter().map(|set| &set.name).collect();
        if let Some(only) = only.filter(|only| names.iter().all(|name| name != only)) {
            return Err(("set", format!("there is no set `{only}`"), suggest(only, &names)));
        }
        let varies = |(_, set): &(usize, &TrialSet)| {
            (factor.between || set.factors.contains(&factor.name)) && only.is_none_or(|only| only == set.name)
        };
        let mut sets = self.sets.iter().enumerate().filter(varies);
        let scored = |index: usize, set: &TrialSet| {
            set.source == Source::Orbital
                || self
                    .items
                    .iter()
                    .any(|item| item.set == index && item.purpose == Purpose::Trial && item.answer.is_some())
        };
        let (found, needs) = match measure {
            "time" => (sets.next().is_some(), "trials"),
            "accuracy" => (sets.any(|(index, set)| scored(index, set)), "trials with an `answer`"),
            "threshold" => (sets.any(|(_, set)| set.staircase.is_some()), "a staircase"),
            "error" | "abs_error" | "log_error" => (
                sets.any(|(index, set)| scored(index, set) && set.response.way().range().is_some()),
                "number or slider responses with an `answer`",
            ),
            _ => {
                let question = self.question_behind(measure)?;
                let by_variant = question.per_variant && VARIANT_FACTORS.contains(&factor.name.as_str());
                (
                    factor.between || by_variant || sets.any(|(_, set)| set.follow_up.contains(&question.id)),
                    "that question as a `follow_up`",
                )
            }
        };
        let cause = format!("`{measure}` cannot be compared over `{}`", factor.name);
        if found { Ok(()) } else { Err(("measure", cause, format!("That takes a set with this factor and {needs}."))) }
    }

    /// The question that a measure is, or one of those that its scale has.
    fn question_behind(&self, measure: &str) -> Result<&Question, (&'static str, String, String)> {
        let mut known: Vec<(String, &String)> = self
            .questions
            .iter()
            .filter(|question| question.is_numeric())
            .map(|question| (question.id.clone(), &question.id))
            .collect();
        for scale in self.scales {
            known.extend(scale.items.first().filter(|_| scale.total).map(|first| (scale.id.clone(), first)));
            known.extend(scale.subscales.iter().map(|(name, items)| (format!("{}.{name}", scale.id), &items[0])));
        }
        let id = known.iter().find(|(name, _)| name == measure).map(|(_, id)| *id);
        self.questions.iter().find(|question| Some(&question.id) == id).ok_or_else(|| {
            let names: Vec<&str> = MEASURES.into_iter().chain(known.iter().map(|(name, _)| name.as_str())).collect();
            ("measure", format!("`{measure}` is no measure"), suggest(measure, &names))
        })
    }
}
