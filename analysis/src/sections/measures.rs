//! Accuracy and response time in every class.

use crate::document::format::setting;
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::figure::forest::{Forest, Panel};
use crate::figure::violin::{Slot, Violins};
use crate::figure::{Look, Mark};
use crate::results::Results;
use crate::results::leaders::ClassResult;
use crate::results::sample::Measure;

const VIOLIN_LEGEND: &str = "A violin shows how the participants’ means are spread; where they \
    are few or all equal, lines show the values. The dot is their mean and the bar its 95% \
    interval.";
const TEST_LEGEND: &str = "N counts participants, W is Wilcoxon’s statistic and r the \
    rank-biserial correlation. Holm’s correction covers the classes of this table. Bold marks \
    significance.";

pub fn write_accuracy(document: &mut Document, results: &Results) -> Result<()> {
    document.section("Accuracy");
    let svg = violins(results, Measure::Accuracy, "Accuracy in each class").draw(document.kind)?;
    document.figure("accuracy", format!("Share of correct answers. {VIOLIN_LEGEND}"), svg);
    document.table(class_table(results, Measure::Accuracy, "accuracy", "Accuracy in percent"));
    if results.compares_leaders() {
        equivalence(document, results)?;
    }
    Ok(())
}

pub fn write_time(document: &mut Document, results: &Results) -> Result<()> {
    document.section("Response time");
    let trials =
        if results.study.analysis.correct_only { "Only correct answers count." } else { "Wrong answers count too." };
    document.paragraph(format!(
        "Each time is divided by that participant’s median, so 1 is their typical answer and 1.2 \
         is a fifth slower. {trials}"
    ));
    let figure = violins(results, Measure::Time, "Response time in each class");
    let cut = figure.cut_note().map(|note| format!(" {note}")).unwrap_or_default();
    document.figure(
        "response-time",
        format!("Normalised response time. {VIOLIN_LEGEND}{cut}"),
        figure.draw(document.kind)?,
    );
    document.table(class_table(
        results,
        Measure::Time,
        "response-time",
        "Response time as a multiple of the participant’s median",
    ));
    document.table(class_table(results, Measure::Seconds, "response-time-seconds", "Response time in seconds"));
    Ok(())
}

fn violins<'a>(results: &'a Results, measure: Measure, title: &'a str) -> Violins<'a> {
    let leaders: Vec<_> = results.study.design.leaders.iter().copied().collect();
    let slot = |result: &'a ClassResult| Slot {
        name: result.class.to_string(),
        group: result.factor,
        estimates: leaders.iter().map(|&leader| result.means(measure).with(leader)).collect(),
    };
    let panels = results.panels().map(|(name, classes)| (name, classes.iter().map(slot).collect())).collect();
    Violins {
        title,
        axis_title: measure.with_unit(),
        scale: measure.scale(),
        anchors: measure.anchors(),
        cuts_outliers: measure != Measure::Accuracy,
        series: leaders.iter().map(|&leader| (format!("{leader} leaders"), Look::nth(leader as usize))).collect(),
        panels,
    }
}

fn class_table(results: &Results, measure: Measure, name: &str, what: &str) -> Table {
    let (leaders, compared) = (&results.study.design.leaders, results.compares_leaders());
    let tested = compared && measure != Measure::Seconds;
    let caption =
        format!("{what}: means with 95% intervals. {}", if tested { TEST_LEGEND } else { "N counts participants." });
    let mut table = Table::new(name, caption, &["Labels", "Class", "N"]).grouped();
    table.columns.extend(leaders.iter().map(ToString::to_string));
    table.columns.extend(compared.then(|| "OR − SL".to_owned()));
    table.columns.extend(["W", "r", "p", "p Holm"].into_iter().filter(|_| tested).map(String::from));
    for result in results.rows() {
        let means = result.means(measure);
        let mut row = result.name_cells().to_vec();
        row.push(Cell::Count(if compared { means.difference.n } else { means.sl.n + means.or.n }));
        row.extend(leaders.iter().map(|&leader| measure.cell(means.with(leader))));
        row.extend(compared.then(|| measure.cell(&means.difference)));
        if tested {
            let contrast = if measure == Measure::Accuracy { &result.accuracy } else { &result.time };
            row.extend(Cell::wilcoxon(&contrast.wilcoxon, results.alpha()));
            row.push(Cell::adjusted(contrast.p_holm, results.alpha()));
        }
        table.row(row);
    }
    table
}

/// A forest plot's rows and panels, with the marks that `marks` gives for each class.
pub(super) fn forest_parts(
    results: &Results,
    marks: impl Fn(&ClassResult) -> Vec<Option<Mark>>,
) -> (Vec<String>, Vec<Panel>) {
    let rows = results.panels().take(1).flat_map(|(_, classes)| classes).map(|result| result.class.to_string());
    let panels = results.panels().map(|(name, classes)| Panel { name, marks: classes.iter().map(&marks).collect() });
    (rows.collect(), panels.collect())
}

fn equivalence(document: &mut Document, results: &Results) -> Result<()> {
    let margin = 100.0 * results.study.analysis.equivalence_margin;
    let level = setting(100.0 - 200.0 * results.alpha());
    document.heading("Equivalence");
    document.paragraph(format!(
        "A test that finds no difference does not show that there is none. The leaders count as \
         equally accurate only where the whole {level}% interval of their difference lies within \
         ±{} percentage points.",
        setting(margin)
    ));
    let in_points = |result: &ClassResult| {
        let value = result.accuracy.means.difference.mean? * 100.0;
        Some(Mark { value, range: result.equivalence.map(|test| test.ci.map(|end| 100.0 * end)).ok() })
    };
    let (rows, panels) = forest_parts(results, |result| vec![in_points(result)]);
    let figure = Forest {
        title: "Difference in accuracy against the equivalence margin",
        axis_title: "OR − SL (percentage points)",
        series: vec![(format!("Mean with {level}% interval"), Look::BLACK)],
        rows,
        panels,
        band: Some(margin),
    };
    document.figure(
        "equivalence",
        "The shaded band is the margin. Left of zero, SL is more accurate.",
        figure.draw(document.kind)?,
    );

    let caption = format!(
        "Two one-sided t tests of the difference in accuracy, with {level}% intervals. Bold \
         marks equivalence. The p-values are not corrected."
    );
    let mut table =
        Table::new("equivalence", caption, &["Labels", "Class", "OR − SL (points)", "t", "df", "p"]).grouped();
    for result in results.rows() {
        let test = &result.equivalence;
        let ci = test.map(|test| test.ci.map(|end| 100.0 * end));
        table.row(result.name_cells().into_iter().chain([
            in_points(result).map_or(Cell::Blank, |mark| Cell::Mean { value: mark.value, ci, decimals: 1 }),
            Cell::number(test.map(|test| test.statistic), 2),
            test.map(|test| test.df as usize).map_or_else(Cell::Missing, Cell::Count),
            Cell::p(test.map(|test| test.p), results.alpha()),
        ]));
    }
    document.table(table);
    Ok(())
}
