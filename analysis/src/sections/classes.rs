//! One contrast in every class: violins, tables, and equivalence.

use super::statistics::{EXPLORATORY, statistic_heading, statistic_legend, test_cells};
use super::topic::{Topic, series};
use super::unit::Unit;
use crate::document::format::{capitalised, setting};
use crate::document::{Block, Cell, Document, Table};
use crate::error::Result;
use crate::export::factor::Pick;
use crate::figure::forest::{Forest, Panel};
use crate::figure::violin::Slot;
use crate::figure::{Look, Mark};
use crate::results::breakdown::{Breakdown, Row};
use crate::results::contrast::Contrast;
use crate::results::measure::Measure;
use crate::stats::bootstrap::Estimate;

/// The levels that the study has, the reference first, with their means.
fn sides<'c, 'a>(contrast: &'c Contrast<'a>) -> impl Iterator<Item = (Pick<'a>, &'c Estimate)> {
    [(contrast.b, &contrast.mean_b), (contrast.a, &contrast.mean_a)].into_iter().filter(|(level, _)| level.is_used())
}

fn class_name(row: &Row) -> String {
    row.class.map_or("all trials".to_owned(), Pick::name)
}

/// The first two cells of a row, under the headings of [`name_columns`].
pub fn name_cells(breakdown: &Breakdown, row: &Row) -> [Cell; 2] {
    let panels = breakdown.classes.first().and_then(|row| row.panel).map(|panel| &panel.factor.title);
    let group = match (row.panel, row.class, panels) {
        (Some(panel), ..) => panel.long_name(),
        (None, Some(class), _) => class.factor.title.clone(),
        (None, None, Some(title)) => format!("all {title}"),
        (None, None, None) => "overall".to_owned(),
    };
    [Cell::Text(capitalised(group)), Cell::Text(class_name(row))]
}

fn name_columns(breakdown: &Breakdown) -> [String; 2] {
    let panels = breakdown.classes.first().and_then(|row| row.panel);
    [panels.map_or("Factor".to_owned(), |panel| capitalised(&panel.factor.title)), "Class".to_owned()]
}

/// The rows of a table. A single panel's first row would repeat the overall one.
fn rows<'b, 'a>(breakdown: &'b Breakdown<'a>) -> impl Iterator<Item = &'b Row<'a>> {
    let panels = breakdown.classes.iter().filter(|row| row.class.is_none()).count();
    (panels != 1).then_some(&breakdown.overall).into_iter().chain(&breakdown.classes)
}

/// The rows of each panel of a figure, under its heading.
fn panels<'b, 'a>(breakdown: &'b Breakdown<'a>) -> Vec<(String, Vec<&'b Row<'a>>)> {
    if breakdown.classes.iter().all(|row| row.panel.is_none()) {
        return vec![(String::new(), rows(breakdown).collect())];
    }
    let heading = |row: &Row| row.panel.map(|panel| capitalised(panel.long_name())).unwrap_or_default();
    breakdown
        .classes
        .chunk_by(|a, b| a.panel == b.panel)
        .map(|rows| (heading(&rows[0]), rows.iter().collect()))
        .collect()
}

/// A forest plot's rows and panels, with the marks that `marks` gives for each class.
pub fn forest_parts(breakdown: &Breakdown, marks: impl Fn(&Row) -> Vec<Option<Mark>>) -> (Vec<String>, Vec<Panel>) {
    let panels = panels(breakdown);
    let names = panels.iter().take(1).flat_map(|(_, rows)| rows).map(|row| class_name(row)).collect();
    (
        names,
        panels.into_iter().map(|(name, rows)| Panel { name, marks: rows.into_iter().map(&marks).collect() }).collect(),
    )
}

/// `ending` tells the files of a measure's later contrasts from those of its first.
pub fn write(document: &mut Document, topic: &Topic, breakdown: &Breakdown, ending: &str) -> Result<()> {
    let (unit, [a, b], name) = (&topic.unit, breakdown.pair(), topic.file_name(ending));
    let compared = a.is_used() && b.is_used();
    if compared {
        document.heading(format!("{} against {}", capitalised(a.long_name()), b.long_name()));
        document.blocks.extend(tally(topic, breakdown).map(Block::Paragraph));
    }
    let panels = panels(breakdown).into_iter().map(|(heading, rows)| {
        let slots = rows.into_iter().map(|row| Slot {
            name: class_name(row),
            group: row.class.map_or("", |class| &class.factor.name),
            estimates: sides(&row.contrast).map(|(_, mean)| mean).collect(),
        });
        (heading, slots.collect())
    });
    let title = format!("{} by {}", capitalised(&unit.name), a.factor.title);
    let legend = sides(&breakdown.overall.contrast).map(|(level, _)| series(level)).collect();
    topic.violins(document, (&name, &title), legend, panels.collect())?;

    document.table(table(breakdown, &name, unit, compared.then_some(topic.alpha), |row| Some(&row.contrast)));
    if let Some(seconds) = &breakdown.overall.seconds {
        let unit = Unit::of(Measure::Seconds, &[topic.set], &seconds.mean_b);
        document.table(table(breakdown, &format!("{name}-seconds"), &unit, None, |row| row.seconds.as_ref()));
    }
    if let Some(margin) = breakdown.margin.filter(|_| compared) {
        let is_plain = topic.measure == Measure::Accuracy && ending.is_empty();
        let name = if is_plain { format!("{}equivalence", topic.prefix) } else { format!("{name}-equivalence") };
        equivalence(document, topic, breakdown, margin, &name)?;
    }
    Ok(())
}

fn tally(topic: &Topic, breakdown: &Breakdown) -> Option<String> {
    let ([all, higher, lower], [a, b], unit) = (breakdown.tally(topic.alpha), breakdown.pair(), &topic.unit);
    let (subject, a, b, classes) = (unit.subject(), a.phrase(), b.phrase(), format!("{all} classes"));
    let (more, less) = (unit.comparative(1.0), unit.comparative(-1.0));
    let found = match (higher, lower) {
        (0, 0) if all == 2 => format!("{subject} {a} did not differ significantly from that {b} in either class"),
        (0, 0) => format!("{subject} {a} did not differ significantly from that {b} in any of the {classes}"),
        (_, 0) => format!("{subject} was {more} {a} than {b} in {higher} of the {classes}"),
        (0, _) => format!("{subject} was {less} {a} than {b} in {lower} of the {classes}"),
        _ => format!("{subject} was {more} {a} than {b} in {higher} of the {classes}, and {less} in {lower}"),
    };
    (all > 0).then(|| format!("{EXPLORATORY} {found}."))
}

/// It has tests if there is an `alpha`.
fn table<'b, 'a>(
    breakdown: &'b Breakdown<'a>,
    name: &str,
    unit: &Unit,
    alpha: Option<f64>,
    contrast: impl Fn(&'b Row<'a>) -> Option<&'b Contrast<'a>>,
) -> Table {
    let [a, b] = breakdown.pair();
    let (compared, symbol) =
        (a.is_used() && b.is_used(), statistic_heading(rows(breakdown).map(|row| &row.contrast.test)));
    let mut caption = format!("{}: means with 95% intervals. N counts participants.", unit.heading());
    let mut table = Table::new(name, "", &[]).grouped();
    table.columns.extend(name_columns(breakdown).into_iter().chain(["N".to_owned()]));
    table.columns.extend(sides(&breakdown.overall.contrast).map(|(level, _)| level.name()));
    table.columns.extend(compared.then(|| a.against('−', b)));
    if alpha.is_some() {
        table.columns.extend([&symbol, "r", "p", "p Holm"].map(String::from));
        caption += &format!(
            " {} Bold marks significance after Holm’s correction over the classes.",
            statistic_legend(&symbol)
        );
    }
    table.caption = caption;
    for (row, contrast) in rows(breakdown).filter_map(|row| Some((row, contrast(row)?))) {
        let mut cells = name_cells(breakdown, row).to_vec();
        cells.push(Cell::Count(if compared {
            contrast.difference.estimate.n
        } else {
            contrast.mean_a.n + contrast.mean_b.n
        }));
        cells.extend(sides(contrast).map(|(_, mean)| unit.cell(mean)));
        cells.extend(compared.then(|| unit.cell(&contrast.difference.estimate)));
        if let Some(alpha) = alpha {
            cells.extend(test_cells(&contrast.test).into_iter().chain([Cell::adjusted(row.p_holm, alpha)]));
        }
        table.row(cells);
    }
    table
}

fn equivalence(document: &mut Document, topic: &Topic, breakdown: &Breakdown, margin: f64, name: &str) -> Result<()> {
    let (unit, [a, b], level) = (&topic.unit, breakdown.pair(), setting(100.0 - 200.0 * topic.alpha));
    document.heading("Equivalence");
    document.paragraph(format!(
        "A test that finds no difference does not show that there is none. The two count as equivalent only where \
         the whole {level}% interval of their difference lies within {}.",
        unit.margin(margin)
    ));
    let ci = |row: &Row| Some(row.equivalence.as_ref()?.map(|test| test.ci.map(|end| end * unit.scale)));
    let mark =
        |row: &Row| Some(Mark { value: row.contrast.difference.estimate.mean? * unit.scale, range: ci(row)?.ok() });
    let (names, panels) = forest_parts(breakdown, |row| vec![mark(row)]);
    let heading = unit.gap_heading(&a.against('−', b));
    let title = format!("Difference in {} against the equivalence margin", unit.name);
    let series = vec![(format!("Mean with {level}% interval"), Look::BLACK)];
    let figure =
        Forest { title: &title, axis_title: &heading, series, rows: names, panels, band: Some(margin * unit.scale) };
    let caption = format!("{title}, which is shaded. Right of zero it is {} {}.", unit.comparative(1.0), a.phrase());
    document.figure(name, caption, figure.draw(document.kind)?);

    let caption = format!(
        "Two one-sided t tests of the difference in {}, with {level}% intervals. Bold marks equivalence. The \
         classes are exploratory, and their p-values are not corrected.",
        unit.name
    );
    let [group, class] = name_columns(breakdown);
    let mut table = Table::new(name, caption, &[&group, &class, &heading, "t", "df", "p"]).grouped();
    for (row, test) in rows(breakdown).filter_map(|row| Some((row, row.equivalence.as_ref()?))) {
        let estimate =
            mark(row).zip(ci(row)).map(|(mark, ci)| Cell::Mean { value: mark.value, ci, decimals: unit.decimals });
        let df = test.map(|test| test.df).map(|df| match df.fract() {
            0.0 => Cell::Count(df as usize),
            _ => Cell::Number { value: df, decimals: 1 },
        });
        table.row(name_cells(breakdown, row).into_iter().chain([
            estimate.unwrap_or(Cell::Blank),
            Cell::number(test.map(|test| test.statistic), 2),
            df.unwrap_or_else(Cell::Missing),
            Cell::p(test.map(|test| test.p), topic.alpha),
        ]));
    }
    document.table(table);
    Ok(())
}
