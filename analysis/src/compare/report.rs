//! A comparison as a report: its outline and its methods.

use std::path::Path;

use serde::Deserialize;

use super::comparison::Comparison;
use super::data::Data;
use super::effect::Test;
use super::figures;
use super::options::Options;
use super::pairs::ALPHA;
use super::prose::{interacts, passages, terms};
use crate::document::format::{count, counted, list};
use crate::document::{Block, Document};
use crate::error::Result;
use crate::levels::Kind;
use crate::stats::bootstrap::IntervalMethod;

pub fn document(comparison: &Comparison, data: &Data, options: &Options) -> Result<Document> {
    let names = options.files.iter().map(|path| path.file_name().unwrap_or_default().display());
    let files = if names.len() > 3 { counted(names.len(), "file") } else { list(names) };
    let marked = options
        .files
        .iter()
        .filter_map(|path| kind_of_export(path))
        .chain(options.simulated.then_some(Kind::Simulated));
    let mut document = Document {
        title: format!("{} by {}", comparison.measure, list(data.factors.iter().map(|factor| &factor.name))),
        subtitle: format!("{} from {files}", counted(data.subjects.len(), "subject")),
        kind: marked.max_by_key(|&kind| (kind == Kind::Simulated, kind == Kind::Pilot)).unwrap_or(Kind::Live),
        blocks: Vec::new(),
    };
    comparison.warnings.iter().for_each(|warning| document.caution(warning));
    if data.factors.len() > 1 {
        document.section("All factors together");
        document.blocks.extend(terms(comparison).map(Block::Passage));
        figures::cells(&mut document, comparison)?;
        document.table(comparison.anova_table());
        document.table(comparison.cell_table());
    }
    for (factor, effect) in comparison.effects.iter().enumerate() {
        document.section(format!("Effect of {}", effect.factor));
        document.blocks.extend(passages(comparison, effect).into_iter().map(Block::Passage));
        if interacts(comparison, effect) {
            document.caution(
                "This factor interacts with another, so its average effect does not hold at every level of that one.",
            );
        }
        figures::differences(&mut document, comparison, factor)?;
        figures::means(&mut document, comparison, factor)?;
        figures::items(&mut document, comparison, data, factor)?;
        comparison.factor_tables(factor).into_iter().for_each(|table| document.table(table));
    }
    if data.factors.len() == 1 {
        document.table(comparison.anova_table());
    }
    if !comparison.reliability.is_empty() {
        document.section("Reliability");
        document.table(comparison.reliability_table());
    }
    document.section("Methods");
    document.paragraph(selection(comparison, options));
    document.paragraph(methods(comparison, data));
    Ok(document)
}

/// An export keeps its tables in `data/`, and says beside that folder what kind of run they are from.
fn kind_of_export(table: &Path) -> Option<Kind> {
    #[derive(Deserialize)]
    struct Study {
        kind: Kind,
    }
    let path =
        table.canonicalize().ok()?.parent().filter(|folder| folder.ends_with("data"))?.with_file_name("study.json");
    Some(serde_json::from_slice::<Study>(&std::fs::read(path).ok()?).ok()?.kind)
}

fn selection(comparison: &Comparison, options: &Options) -> String {
    let columns = &options.columns;
    let mut text = format!("The analysis uses {}.", counted(comparison.rows_used, "row"));
    if !columns.conditions.is_empty() {
        let conditions = list(columns.conditions.iter().map(|condition| &condition.text));
        text += &format!(" Selecting {conditions} left out {}.", counted(comparison.rows_filtered, "row"));
    }
    let codes = if columns.missing.is_empty() {
        String::new()
    } else {
        format!(", including those coded {}", list(&columns.missing))
    };
    text += &format!(
        " Rows skipped for a missing value{codes}: {}. Subjects dropped for lacking a level: {}.",
        count(comparison.rows_missing),
        count(comparison.subjects_dropped),
    );
    if !columns.scale.is_empty() {
        let reversed = columns.reversed.iter().map(|name| format!("{name} (reversed)"));
        text += &format!(" The scale is the mean of {}.", list(columns.scale.iter().cloned().chain(reversed)));
    }
    text.extend(columns.expected.as_ref().map(|name| format!(" Errors are measured against {name}.")));
    text.extend(columns.reversals.map(|count| format!(" A threshold is the mean of up to {count} last reversals.")));
    text
}

fn methods(comparison: &Comparison, data: &Data) -> String {
    let bootstrap = comparison.settings.bootstrap;
    let mut text = format!(
        "The unit is a subject's mean at a combination of levels. Tests are two-sided, and bold marks p below \
         {ALPHA}. Holm's method corrects for the pairs of each factor; intervals are not corrected. They are 95% {} \
         bootstrap intervals from {} resamples of the subjects, with seed {}.",
        if bootstrap.interval == IntervalMethod::Bca { "BCa" } else { "percentile" },
        count(bootstrap.draws),
        bootstrap.seed,
    );
    if comparison.effects.iter().any(|effect| matches!(effect.test, Test::Wilcoxon | Test::Friedman)) {
        let method = format!("{:?}", comparison.settings.zero_method).to_lowercase();
        text += &format!(" Wilcoxon tests treat differences of zero by the rule “{method}”.");
    }
    if data.factors.len() > 1 && !data.between().is_empty() {
        text += " The ANOVA weighs groups equally, while a factor's own means and tests weigh subjects equally.";
    }
    text += &match data.items.len() {
        0 => " The stimuli were taken as fixed, so the results hold for these stimuli only.".to_owned(),
        _ => " Results for new items come from a quasi-F ratio over subjects and items, with Satterthwaite's \
              degrees of freedom. All others, the ANOVA included, take the items as fixed."
            .to_owned(),
    };
    text + &format!(" Analysed by orbital-analysis {}.", env!("CARGO_PKG_VERSION"))
}
