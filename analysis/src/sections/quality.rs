//! Data quality: flagged trials, balance of orders, learning.

use crate::document::format::{capitalised, count, counted, list, number, p_clause, setting};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::figure::lines::{Lines, Panel, Series};
use crate::figure::{Look, Mark};
use crate::results::Results;
use crate::results::quality::{Block, Learning};
use crate::results::sample::Measure;
use crate::stats::Gap;
use crate::stats::bootstrap::Estimate;

pub(super) fn flag_meaning(flag: &str) -> String {
    let meaning = match flag {
        "hidden" => "page was hidden",
        "fullscreen" => "not in fullscreen",
        "resized" => "window was resized",
        "dropped_frames" => "frames were dropped",
        "repeated" => "shown more than once",
        "timeout" => "time ran out",
        "any" => "any flag",
        other => return format!("flagged {other}"),
    };
    meaning.to_owned()
}

pub fn write(document: &mut Document, results: &Results) -> Result<()> {
    document.section("Data quality");
    flags(document, results);
    document.heading("Order of blocks");
    order(document, results);
    document.heading("Learning");
    learning(document, results)
}

fn flags(document: &mut Document, results: &Results) {
    let quality = &results.quality;
    let mut sentences = Vec::new();
    sentences.extend(quality.duration_s.map(|seconds| {
        let (unit, name) = if seconds.median < 120.0 { (1.0, "seconds") } else { (60.0, "minutes") };
        let [median, min, max] = [seconds.median, seconds.min, seconds.max].map(|s| number(s / unit, 1));
        format!("The study took a median of {median} {name}, from {min} to {max}.")
    }));
    if !quality.pointer_types.is_empty() {
        let pointers =
            quality.pointer_types.iter().map(|pointer| format!("{} ({})", pointer.value, count(pointer.count)));
        sentences.push(format!("Browsers reported the pointer as {}.", list(pointers)));
    }
    let flagged = quality.flags.last().map_or(0, |any| any.trials);
    sentences.push(match flagged {
        0 => "No trial carries a quality flag.".to_owned(),
        _ => format!("Quality flags mark {} of {}.", count(flagged), counted(results.flow.trials_recorded, "trial")),
    });
    document.paragraph(sentences.join(" "));

    let caption = "Flagged trials of the analysed participants, before any trial is left out. A \
        trial can carry several flags.";
    let mut table =
        Table::new("flags", caption, &["Flag", "Trials", "Share (%)", "With SL", "With OR", "Participants"]);
    for flag in quality.flags.iter().filter(|_| flagged > 0) {
        let share = Cell::number(flag.share.map(|share| 100.0 * share).ok_or(Gap::NoData), 1);
        let counts = [flag.sl, flag.or, flag.participants].map(Cell::Count);
        table.row(
            [Cell::Text(capitalised(flag_meaning(flag.flag))), Cell::Count(flag.trials), share]
                .into_iter()
                .chain(counts),
        );
    }
    document.table(table);
}

fn order(document: &mut Document, results: &Results) {
    let quality = &results.quality;
    let counts = quality.block_orders.iter().map(|order| order.count);
    let mut text = match counts.clone().min().zip(counts.clone().max()) {
        None => "Blocks were shuffled for each participant, so their order is balanced only by chance.".to_owned(),
        Some((least, most)) => {
            let balance = if most - least <= 1 { "as even as this number allows" } else { "not even" };
            format!("Participants by block order: {}. That is {balance}.", list(counts.map(count)))
        }
    };
    if !results.compares_leaders() {
        return document.paragraph(text);
    }
    text += &match quality.order_effect.get() {
        Ok(test) => format!(
            " The difference in time between the leaders {} on which came first (Mann-Whitney \
             U\u{a0}=\u{a0}{}, {}).",
            if test.p < results.alpha() { "depends significantly" } else { "does not depend significantly" },
            setting(test.statistic),
            p_clause(test.p),
        ),
        Err(gap) => format!(" Whether it matters which leader came first cannot be tested: {gap}."),
    };
    document.paragraph(text);
    let columns =
        ["Leader", "Mean block position", "Participants who began with it", "Their time, OR − SL (× own median)"];
    let mut table = Table::new(
        "order",
        "When each leader was shown. In a balanced study both have the same mean position.",
        &columns,
    );
    for group in &quality.first_leaders {
        let position = Cell::number(group.mean_block.ok_or(Gap::NoData), 2);
        table.row([
            Cell::text(group.leader),
            position,
            Cell::Count(group.participants),
            Measure::Time.cell(&group.time_difference),
        ]);
    }
    document.table(table);
}

fn learning(document: &mut Document, results: &Results) -> Result<()> {
    let quality = &results.quality;
    let sentence = |learning: &Learning| {
        let name = capitalised(learning.measure.name());
        match learning.wilcoxon.get() {
            Ok(test) if test.p >= results.alpha() => format!(
                "{name} did not change significantly from the first half of the trials to the \
                 second."
            ),
            Ok(test) => format!(
                "{name} {} from the first half of the trials to the second.",
                if test.rank_biserial > 0.0 { "rose" } else { "fell" }
            ),
            Err(gap) => format!("A change in {} cannot be tested: {gap}.", learning.measure.name()),
        }
    };
    document.paragraph(quality.learning.iter().map(sentence).collect::<Vec<_>>().join(" "));

    let panel = |measure: Measure, estimate: fn(&Block) -> &Estimate| {
        let mark = |block: &Block| Some((f64::from(block.block), Mark::of(estimate(block), measure.scale())?));
        let series =
            Series { look: Look::BLACK, marks: quality.blocks.iter().filter_map(mark).collect(), dots: Vec::new() };
        Panel {
            name: capitalised(measure.name()),
            y_title: measure.with_unit(),
            anchors: measure.anchors(),
            series: vec![series],
        }
    };
    let figure = Lines {
        title: "Performance over the course of the study",
        x_title: "Block, in the order shown",
        logarithmic: false,
        shared: false,
        legend: Vec::new(),
        panels: vec![panel(Measure::Accuracy, |block| &block.accuracy), panel(Measure::Time, |block| &block.time)],
    };
    document.figure(
        "learning",
        "Mean and 95% interval at each block position, whatever the block showed.",
        figure.draw(document.kind)?,
    );

    let columns = ["Measure", "First half", "Second half", "Second − first", "W", "r", "p"];
    let mut table = Table::new(
        "learning",
        "The two halves of each participant’s trials: means with 95% intervals and Wilcoxon tests.",
        &columns,
    );
    for Learning { measure, first_half, second_half, difference, wilcoxon } in &quality.learning {
        let means = [first_half, second_half, difference].map(|estimate| measure.cell(estimate));
        table.row(
            [Cell::text(measure.with_unit())].into_iter().chain(means).chain(Cell::wilcoxon(wilcoxon, results.alpha())),
        );
    }
    document.table(table);
    Ok(())
}
