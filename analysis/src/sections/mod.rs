//! Turns results into the words, figures and tables of the report. Each file is one section.

mod between;
mod free_text;
mod measures;
mod methods;
mod paper;
mod participants;
mod quality;
mod questions;
mod rating_tests;
mod verdicts;

use crate::document::format::{capitalised, counted};
use crate::document::{Cell, Document};
use crate::error::Result;
use crate::export::study::QuestionStage;
use crate::levels::Labels;
use crate::results::Results;
use crate::results::leaders::ClassResult;
use crate::results::sample::Measure;
use crate::stats::Outcome;
use crate::stats::bootstrap::Estimate;
use crate::stats::repeated::{Omnibus, Pair};

pub fn document(results: &Results) -> Result<Document> {
    let (study, flow) = (results.study, &results.flow);
    let mut document = Document {
        title: study.title.clone(),
        subtitle: format!(
            "Statistical report on {} and {}",
            counted(flow.analysed, "participant"),
            counted(flow.trials_analysed, "trial")
        ),
        kind: study.kind,
        blocks: Vec::new(),
    };
    verdicts::write(&mut document, results);
    participants::write(&mut document, results);
    if flow.analysed > 0 {
        questions::write(&mut document, results, QuestionStage::Demographics)?;
        quality::write(&mut document, results)?;
        measures::write_accuracy(&mut document, results)?;
        measures::write_time(&mut document, results)?;
        between::write(&mut document, results);
        questions::write(&mut document, results, QuestionStage::Questionnaire)?;
        free_text::write(&mut document, results);
        paper::write(&mut document, results)?;
    }
    methods::write(&mut document, results);
    Ok(document)
}

impl Results<'_> {
    fn alpha(&self) -> f64 {
        self.study.analysis.alpha
    }

    fn compares_leaders(&self) -> bool {
        self.study.design.leaders.len() > 1
    }

    /// The classes of each label kind, under its heading.
    fn panels(&self) -> impl Iterator<Item = (String, &[ClassResult])> {
        self.classes.chunk_by(|a, b| a.labels == b.labels).map(|classes| (labels_heading(classes[0].labels), classes))
    }

    /// The rows of a table of classes: both label kinds together if there are two, then each.
    fn rows(&self) -> impl Iterator<Item = &ClassResult> {
        (self.study.design.labels.len() > 1).then_some(&self.overall).into_iter().chain(&self.classes)
    }
}

impl ClassResult {
    fn name_cells(&self) -> [Cell; 2] {
        [Cell::Text(labels_heading(self.labels)), Cell::text(self.class)]
    }
}

fn labels_heading(labels: Option<Labels>) -> String {
    labels.map_or("Both label kinds".to_owned(), |labels| capitalised(format!("{labels} labels")))
}

impl Measure {
    fn name(self) -> &'static str {
        match self {
            Self::Accuracy => "accuracy",
            Self::Time | Self::Seconds => "response time",
        }
    }

    fn with_unit(self) -> &'static str {
        match self {
            Self::Accuracy => "Accuracy (%)",
            Self::Time => "Response time (× own median)",
            Self::Seconds => "Response time (s)",
        }
    }

    /// Values that an axis always shows, so that small changes do not look large.
    fn anchors(self) -> &'static [f64] {
        if self == Self::Accuracy { &[90.0, 100.0] } else { &[0.9, 1.1] }
    }

    /// Accuracy is shown in percent.
    fn scale(self) -> f64 {
        if self == Self::Accuracy { 100.0 } else { 1.0 }
    }

    fn cell(self, estimate: &Estimate) -> Cell {
        Cell::estimate(estimate, self.scale(), if self == Self::Accuracy { 1 } else { 2 })
    }
}

const OMNIBUS_COLUMNS: [&str; 5] = ["N", "Test", "Statistic", "Effect size", "p"];

fn omnibus_cells(participants: usize, omnibus: &Outcome<Omnibus>, alpha: f64) -> [Cell; 5] {
    let name = omnibus.map(|test| match test {
        Omnibus::Wilcoxon(_) => "Wilcoxon W".to_owned(),
        Omnibus::Friedman(test) => format!("Friedman χ²({})", test.df),
    });
    [
        Cell::Count(participants),
        name.map_or(Cell::Blank, Cell::Text),
        Cell::number(omnibus.map(Omnibus::statistic), 1),
        Cell::number(omnibus.map(Omnibus::effect_size), 2),
        Cell::p(omnibus.map(Omnibus::p), alpha),
    ]
}

const PAIR_COLUMNS: [&str; 5] = ["U", "p Bonferroni", "W", "r", "p Holm"];
const PAIR_LEGEND: &str = "U is the Mann-Whitney test with Bonferroni’s correction, as in the \
    paper. The samples are paired, so the Wilcoxon test W with Holm’s correction suits them \
    better; r is its rank-biserial correlation.";

fn pair_cells<L>(pair: &Pair<L>, alpha: f64) -> [Cell; 5] {
    [
        Cell::number(pair.mann_whitney.map(|test| test.statistic), 1),
        Cell::adjusted(pair.p_bonferroni, alpha),
        Cell::number(pair.wilcoxon.map(|test| test.statistic), 1),
        Cell::number(pair.wilcoxon.map(|test| test.rank_biserial), 2),
        Cell::adjusted(pair.p_holm, alpha),
    ]
}
