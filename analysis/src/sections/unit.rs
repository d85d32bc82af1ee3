//! How a measure is named, scaled and rounded in prose, tables and figures.

use crate::document::Cell;
use crate::document::format::{capitalised, decimals_for, estimate, interval, number, setting};
use crate::export::question::{Question, QuestionKind};
use crate::export::set::Set;
use crate::results::measure::{Measure, Score};
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::mean_of;

pub struct Unit {
    /// As in the middle of a sentence.
    pub name: String,
    /// Of a value and of a difference, as in brackets after a name.
    symbols: [String; 2],
    /// After a value and after a difference.
    suffixes: [String; 2],
    /// Lower and higher.
    comparatives: [&'static str; 2],
    /// Multiplies all values: shares are shown in percent.
    pub scale: f64,
    pub decimals: usize,
    /// Values that an axis always shows, so that small changes do not look large.
    pub anchors: &'static [f64],
    /// For file names.
    pub slug: String,
}

/// Safe in a file name on every system.
pub fn slug(text: &str) -> String {
    let letters = text.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' });
    letters.collect::<String>().trim_end_matches('-').to_owned()
}

pub fn question_name(question: &Question) -> String {
    question.id.replace(['_', '-'], " ")
}

pub fn score_name(Score { scale, subscale }: Score) -> String {
    let title = if scale.title.is_empty() { &scale.id } else { &scale.title };
    subscale.map_or_else(|| title.clone(), |part| format!("{title} ({})", part.replace('_', " ")))
}

impl Unit {
    /// `sets` are those measured, and `typical` shows the size of the values.
    pub fn of(measure: Measure, sets: &[&Set], typical: &Estimate) -> Self {
        let size = mean_of(typical.values.iter().map(|value| value.abs())).unwrap_or(0.0);
        let plain = |name: &str| Self {
            name: name.to_owned(),
            symbols: Default::default(),
            suffixes: Default::default(),
            comparatives: ["lower", "higher"],
            scale: 1.0,
            decimals: decimals_for(size),
            anchors: &[],
            slug: slug(name),
        };
        let sized = |name: &str, symbol: &str| Self {
            symbols: [symbol; 2].map(String::from),
            suffixes: [symbol; 2].map(|symbol| format!("\u{a0}{symbol}")),
            ..plain(name)
        };
        let share = |name: &str, anchors| Self {
            symbols: ["%", "points"].map(String::from),
            suffixes: ["%", " percentage points"].map(String::from),
            scale: 100.0,
            decimals: 1,
            anchors,
            ..plain(name)
        };
        let time = |symbol| Self { comparatives: ["shorter", "longer"], ..sized("response time", symbol) };
        match measure {
            Measure::Accuracy => share("accuracy", &[90.0, 100.0]),
            Measure::Timeouts => Self { slug: "time-outs".to_owned(), ..share("share of time-outs", &[0.0, 10.0]) },
            Measure::Time => Self { decimals: 2, anchors: &[0.9, 1.1], ..time("× own median") },
            Measure::Seconds | Measure::LogTime => time("s"),
            Measure::Error => Self { anchors: &[0.0], ..plain("signed error") },
            Measure::AbsError => Self { anchors: &[0.0], ..plain("absolute error") },
            Measure::LogError => Self { decimals: 2, ..plain("log error") },
            Measure::Response => plain("response"),
            Measure::Threshold => {
                let column = sets.iter().find_map(|set| set.staircase.as_ref()).map_or("", |stairs| &stairs.column);
                match column.rsplit_once('_').map(|(_, ending)| ending) {
                    Some(symbol @ ("ms" | "s" | "px" | "mm" | "deg")) => sized("threshold", symbol),
                    _ => plain("threshold"),
                }
            }
            Measure::Question(question) if question.kind == QuestionKind::Likert => {
                Self { decimals: 2, ..plain(&format!("{} rating", question_name(question))) }
            }
            Measure::Question(question) => plain(&format!("answer on {}", question_name(question))),
            Measure::Score(score) => plain(&format!("{} score", score_name(score))),
        }
    }

    /// The name as the subject of a sentence.
    pub fn subject(&self) -> String {
        let is_mass = ["accuracy", "response time"].contains(&self.name.as_str());
        if is_mass { capitalised(&self.name) } else { format!("The {}", self.name) }
    }

    /// "Response time (s)".
    pub fn heading(&self) -> String {
        bracketed(&capitalised(&self.name), &self.symbols[0])
    }

    /// "OR − SL (s)".
    pub fn gap_heading(&self, sides: &str) -> String {
        bracketed(sides, &self.symbols[1])
    }

    pub fn comparative(&self, direction: f64) -> &'static str {
        self.comparatives[usize::from(direction > 0.0)]
    }

    pub fn gap_suffix(&self) -> &str {
        &self.suffixes[1]
    }

    /// "1.20 s".
    pub fn value(&self, value: f64) -> String {
        number(value * self.scale, self.decimals) + &self.suffixes[0]
    }

    /// "0.21 s", of a difference.
    pub fn amount(&self, value: f64) -> String {
        number(value * self.scale, self.decimals) + &self.suffixes[1]
    }

    /// "±5 percentage points".
    pub fn margin(&self, margin: f64) -> String {
        format!("±{}{}", setting(margin * self.scale), self.suffixes[1])
    }

    /// "1.20 s, 95% CI [1.10, 1.30]".
    pub fn mean(&self, mean: &Estimate) -> String {
        estimate(mean, self.scale, self.decimals, &self.suffixes[0])
    }

    /// The same of a difference.
    pub fn gap(&self, difference: &Estimate) -> String {
        estimate(difference, self.scale, self.decimals, &self.suffixes[1])
    }

    pub fn interval(&self, ends: [f64; 2]) -> String {
        interval(ends.map(|end| end * self.scale), self.decimals)
    }

    pub fn cell(&self, estimate: &Estimate) -> Cell {
        Cell::estimate(estimate, self.scale, self.decimals)
    }
}

fn bracketed(name: &str, symbol: &str) -> String {
    if symbol.is_empty() { name.to_owned() } else { format!("{name} ({symbol})") }
}
