//! Writes format-2 exports of small invented studies, cell by cell.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Export, Row, list};

pub struct Own {
    pub study: Value,
    pub participants: Vec<Row>,
    pub trials: Vec<Row>,
    pub answers: Vec<Row>,
    pub thresholds: Vec<Row>,
}

/// The cells of a JSON object.
pub fn row(cells: Value) -> Row {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    cells.as_object().unwrap().iter().map(|(name, value)| (name.clone(), text(value))).collect()
}

pub fn id(participant: usize) -> String {
    format!("P{participant:03}")
}

/// A hypothesis from words such as "bars log_error chart bar less pie".
pub fn hypothesis(words: &str) -> Value {
    match words.split(' ').collect::<Vec<_>>()[..] {
        [id, measure, factor] => {
            json!({"id": id, "text": id, "measure": measure, "factor": factor, "relation": "differs"})
        }
        [id, measure, factor, a, relation, b, ref margin @ ..] => json!({
            "id": id, "text": id, "measure": measure, "factor": factor, "set": null, "a": a, "relation": relation,
            "b": b, "margin": margin.first().map(|margin| margin.parse::<f64>().unwrap()),
        }),
        _ => panic!("{words}"),
    }
}

/// A number from −0.5 to 0.5 that looks random and depends on the arguments alone.
pub fn jitter(a: usize, b: usize) -> f64 {
    ((a as f64 * 12.9898 + b as f64 * 78.233 + 1.0).sin() * 43_758.545).rem_euclid(1.0) - 0.5
}

impl Own {
    /// One set, and participants who are dealt the levels of the factors between them in turn.
    pub fn new(factors: Value, response: &str, hypotheses: &[&str], participants: usize) -> Self {
        let participant = |index: usize| {
            let mut row = row(
                json!({"participant": id(index), "version": 1, "status": "finished", "excluded": 0, "catch_failed": 0}),
            );
            for factor in list(&factors).iter().filter(|factor| factor["between"] == true) {
                let levels = list(&factor["levels"]);
                row.extend(self::row(json!({factor["name"].as_str().unwrap(): levels[index % levels.len()]})));
            }
            row
        };
        let names: Vec<_> = list(&factors).iter().map(|factor| &factor["name"]).collect();
        let study = json!({
            "format": 2, "slug": "orbital", "title": "Invented", "kind": "simulated", "software_version": "0.2.0",
            "versions": [{"version": 1, "hash": "ab", "seed": 1, "trials": 0, "blocks": 1}],
            "design": null, "factors": factors, "lists": [], "block_order": "balanced",
            "sets": [{"name": "main", "source": "table", "response": response, "factors": names, "keys": null}],
            "hypotheses": hypotheses.iter().map(|words| hypothesis(words)).collect::<Vec<_>>(),
            "questions": [], "scales": [], "analysis": {"bootstrap_draws": 200}, "exclusion": {},
        });
        let participants = (0..participants).map(participant).collect();
        Self { study, participants, trials: Vec::new(), answers: Vec::new(), thresholds: Vec::new() }
    }

    /// Gives every participant `count` more trials, whose cells come from the participant's and the trial's index.
    pub fn with_trials(mut self, count: usize, cells: impl Fn(usize, usize) -> Value) -> Self {
        let before = self.trials.len() / self.participants.len();
        for (participant, trial) in (0..self.participants.len()).flat_map(|p| (0..count).map(move |t| (p, t))) {
            let mut own = row(json!({
                "participant": id(participant), "trial": before + trial + 1, "block": 1, "set": "main",
                "item": format!("row {trial}"), "correct": "", "rt_ms": 1000, "flag_timeout": 0, "response": "", "expected": "",
            }));
            own.extend(row(cells(participant, trial)));
            self.trials.push(own);
        }
        self
    }

    /// Adds a question, and every participant's answer.
    pub fn with_question(mut self, mut question: Value, answer: impl Fn(usize) -> Value) -> Self {
        (question["prompt"], question["stage"]) = (question["id"].clone(), "questionnaire".into());
        for participant in 0..self.participants.len() {
            self.answers.push(row(
                json!({"participant": id(participant), "question": question["id"], "value": answer(participant)}),
            ));
        }
        self.study["questions"].as_array_mut().unwrap().push(question);
        self
    }

    pub fn export(&self) -> Export {
        let export = Export(TempDir::new().unwrap());
        fs::create_dir(export.path().join("data")).unwrap();
        fs::write(export.path().join("study.json"), self.study.to_string()).unwrap();
        let none = [row(json!({"participant": id(0), "question": "", "value": "", "threshold": ""}))];
        let tables = [
            ("participants", &self.participants),
            ("trials", &self.trials),
            ("questionnaire", &self.answers),
            ("thresholds", &self.thresholds),
        ];
        for (name, rows) in tables {
            let rows = if rows.is_empty() { &none[..] } else { rows };
            let columns: BTreeSet<_> = rows.iter().flat_map(Row::keys).collect();
            let whole = |row: &Row| {
                columns.iter().map(|&name| (name.clone(), row.get(name).cloned().unwrap_or_default())).collect()
            };
            export.store(name, &rows.iter().map(whole).collect::<Vec<_>>());
        }
        export
    }
}
