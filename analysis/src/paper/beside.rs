//! The section that sets this study beside the paper: its findings, and its effects on time.

use super::analysis::Analysis;
use super::published::{CITATION, PARTICIPANTS, time_effect};
use super::replication::{Part, Replication, Status};
use crate::document::format::{counted, list, number};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::figure::forest::Forest;
use crate::figure::{Look, Mark};
use crate::results::breakdown::Row;
use crate::results::measure::Measure;
use crate::sections::classes::{forest_parts, name_cells};
use crate::sections::unit::Unit;

const STATUSES: [(Status, &str); 6] = [
    (Status::Replicated, "replicated"),
    (Status::PartlyReplicated, "partly replicated"),
    (Status::Consistent, "consistent"),
    (Status::NotReplicated, "not replicated"),
    (Status::Contradicted, "contradicted"),
    (Status::NotTested, "not tested"),
];

pub fn write(document: &mut Document, analysis: &Analysis, findings: &[Replication]) -> Result<()> {
    document.section("Beside the paper");
    let counts = STATUSES.iter().filter_map(|(status, word)| {
        let count = findings.iter().filter(|finding| finding.status == *status).count();
        (count > 0).then(|| format!("{count} {} {word}", if count == 1 { "is" } else { "are" }))
    });
    document.paragraph(format!(
        "The paper is {CITATION}, with {PARTICIPANTS} participants. Of its {}, {}. Stimuli and targets are not the \
         paper’s, and these outcomes rest on tests over participants, as the paper’s did.",
        counted(findings.len(), "finding"),
        list(counts),
    ));
    let caption = "The paper’s findings in this study, with 95% intervals; n.s. is not significant. Replicated: every rank test of a finding is \
        significant in the paper’s direction, after Holm’s correction over them; for accuracy, equivalent and not \
        significantly different. Consistent: neither study found a difference, which does not show that there is \
        none. A small study may fail to replicate what is true.";
    let mut table = Table::new("replication", caption, &["Finding", "Paper", "This study", "Outcome"]);
    for finding in findings {
        let counted = finding
            .significant
            .filter(|[_, all]| *all > 0)
            .map(|[some, all]| format!("significant in {some} of {all}"));
        let found: Vec<_> =
            finding.parts.iter().filter_map(|found| part(found, analysis.results.alpha())).chain(counted).collect();
        let word = STATUSES.iter().find(|(status, _)| *status == finding.status).map_or("", |(_, word)| word);
        table.row([finding.finding, finding.published, &found.join("; "), word].map(Cell::text));
    }
    document.table(table);
    if analysis.time.overall.contrast.difference.estimate.mean.is_some() { effects(document, analysis) } else { Ok(()) }
}

fn part(part: &Part, alpha: f64) -> Option<String> {
    let estimate = &part.difference.estimate;
    let mut unit = Unit::of(part.measure, &[], estimate);
    unit.decimals = unit.decimals.min(2);
    let suffix = match part.measure {
        Measure::Accuracy => " points",
        Measure::Seconds => " s",
        Measure::Time => " × median",
        _ => "",
    };
    let ci = estimate.ci.map(|ci| format!(" {}", unit.interval(ci))).unwrap_or_default();
    let doubt = if part.p_holm.is_some_and(|p| p < alpha) { "" } else { ", n.s." };
    Some(format!("{}: {}{ci}{suffix}{doubt}", part.name, number(estimate.mean? * unit.scale, unit.decimals)))
}

fn effects(document: &mut Document, analysis: &Analysis) -> Result<()> {
    document.paragraph(
        "The paper gives its effects on time in seconds and also says that it normalised each participant’s times by \
         their median, so their unit is uncertain. This study’s effects are shown both ways. A class holds only what \
         this study’s design puts in it.",
    );
    // Between groups, dividing by one's own median erases the effect.
    let is_within = !analysis.time.pair()[0].factor.between;
    let own = |row: &'_ Row<'_>| {
        [is_within.then_some(&row.contrast), row.seconds.as_ref()]
            .map(|contrast| contrast.map(|c| c.difference.estimate.clone()))
    };
    let (rows, panels) = forest_parts(&analysis.time, |row| {
        let published = time_effect(row).map(|paper| Mark { value: paper.mean, range: Some(paper.ci) });
        own(row).into_iter().map(|estimate| Mark::of(&estimate?, 1.0)).chain([published]).collect()
    });
    let series = [
        ("This study (× own median)", Look::BLACK),
        ("This study (s)", Look::SKY),
        ("Wallinger et al. (unit uncertain)", Look::RED),
    ];
    let figure = Forest {
        title: "How much longer an answer takes with OR than with SL",
        axis_title: "OR − SL (× own median, or s)",
        series: series.map(|(name, look)| (name.to_owned(), look)).to_vec(),
        rows,
        panels,
        band: None,
    };
    let caption = "How much longer an answer takes with OR than with SL: mean differences with 95% intervals. Right of \
        zero, SL is faster. The paper gives no effect for rows without a diamond.";
    document.figure("forest", caption, figure.draw(document.kind)?);

    let columns = ["Labels", "Class", "This study (× own median)", "This study (s)", "Paper"];
    let caption = "Response time, OR minus SL, with 95% intervals, in the classes that the paper reports.";
    let mut table = Table::new("paper", caption, &columns).grouped();
    for (row, paper) in analysis.time.classes.iter().filter_map(|row| Some((row, time_effect(row)?))) {
        let own = own(row).map(|estimate| estimate.map_or(Cell::Blank, |estimate| Cell::estimate(&estimate, 1.0, 2)));
        let published = Cell::Mean { value: paper.mean, ci: Ok(paper.ci), decimals: 2 };
        table.row(name_cells(&analysis.time, row).into_iter().chain(own).chain([published]));
    }
    document.table(table);
    Ok(())
}
