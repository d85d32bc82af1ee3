//! Data quality: flagged trials, balance of groups and orders, learning.

use super::reasons::flag_meaning;
use super::statistics::EXPLORATORY;
use super::unit::Unit;
use crate::document::format::{capitalised, count, counted, list, number, p_clause, setting};
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::export::study::BlockOrder;
use crate::figure::lines::{Lines, Panel, Series};
use crate::figure::{Look, Mark};
use crate::results::Results;
use crate::results::course::{Block, Learning};
use crate::results::measure::Measure;
use crate::stats::Gap;

pub fn write(document: &mut Document, results: &Results) -> Result<()> {
    document.section("Data quality");
    flags(document, results);
    document.heading("Balance");
    balance(document, results);
    order(document, results);
    super::browsers::write(document, results);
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
    sentences.extend((quality.catch_trials > 0).then(|| {
        let (failed, all) = (count(quality.catch_trials_failed), counted(quality.catch_trials, "catch trial"));
        format!("The analysed participants failed {failed} of their {all}, which are in no measure.")
    }));
    document.paragraph(sentences.join(" "));

    let caption = "Flagged trials of the analysed participants, before any trial is left out. A \
        trial can carry several flags.";
    let levels = quality.flags.iter().take(1).flat_map(|flag| &flag.by_level);
    let is_shown = levels.clone().count() <= 4;
    let mut table = Table::new("flags", caption, &["Flag", "Trials", "Share (%)"]);
    table.columns.extend(levels.filter(|_| is_shown).map(|at| format!("With {}", at.value.name())));
    table.columns.push("Participants".to_owned());
    for flag in quality.flags.iter().filter(|_| flagged > 0) {
        let share = Cell::number(flag.share.map(|share| 100.0 * share).ok_or(Gap::NoData), 1);
        let counts = flag.by_level.iter().filter(|_| is_shown).map(|at| at.count).chain([flag.participants]);
        let start = [Cell::Text(capitalised(flag_meaning(flag.flag))), Cell::Count(flag.trials), share];
        table.row(start.into_iter().chain(counts.map(Cell::Count)));
    }
    document.table(table);
}

fn balance(document: &mut Document, results: &Results) {
    let quality = &results.quality;
    let sentence = |by: &str, counts: Vec<(Option<String>, usize)>| {
        let [least, most] = [counts.iter().map(|c| c.1).min()?, counts.iter().map(|c| c.1).max()?];
        let balance = if most - least <= 1 { "as even as this number allows" } else { "not even" };
        let named = |(name, members): &(Option<String>, usize)| match name {
            Some(name) => format!("{} ({name})", count(*members)),
            None => count(*members),
        };
        let each = if counts.len() > 24 {
            format!("from {least} to {most} in each of {}", counts.len())
        } else {
            list(counts.iter().map(named))
        };
        (counts.len() > 1).then(|| format!("Participants by {by}: {each}. That is {balance}."))
    };
    let orders = match quality.block_orders.len() {
        0 if results.study.block_order == BlockOrder::Shuffled => {
            Some("Blocks were shuffled for each participant, so their order is balanced only by chance.".to_owned())
        }
        0 | 1 => Some("There was one order of blocks.".to_owned()),
        _ => sentence("block order", quality.block_orders.iter().map(|order| (None, order.count)).collect()),
    };
    let sentences = [
        sentence("group", quality.groups.iter().map(|group| (Some(group.value.name()), group.count)).collect()),
        sentence("list", quality.lists.iter().map(|list| (Some(list.value.to_owned()), list.count)).collect()),
        orders,
    ];
    document.paragraph(sentences.into_iter().flatten().collect::<Vec<_>>().join(" "));
}

fn order(document: &mut Document, results: &Results) {
    let course = &results.quality.course;
    let [b, a] = course.first_levels.as_slice() else { return };
    let (factor, sides) = (a.level.factor, a.level.against('−', b.level));
    if factor.between || !a.level.is_used() || !b.level.is_used() {
        return;
    }
    document.paragraph(match course.order_effect.get().map(|test| (test, course.order_p_holm.unwrap_or(1.0))) {
        Ok((test, p)) => format!(
            "The difference in time, {sides}, {} significantly on which came first (Mann-Whitney \
             U\u{a0}=\u{a0}{}, corrected {}).",
            if p < results.alpha() { "depended" } else { "did not depend" },
            setting(test.statistic),
            p_clause(p),
        ),
        Err(gap) => format!("Whether it matters which {} came first cannot be tested: {gap}.", factor.title),
    });
    let unit = Unit::of(Measure::Time, &[], &a.time_difference);
    let time = unit.gap_heading(&format!("Their time, {sides}"));
    let columns = [&capitalised(&factor.title), "Mean block position", "Participants who began with it", &time];
    let caption =
        format!("When each {} was shown. In a balanced study both have the same mean position.", factor.title);
    let mut table = Table::new("order", caption, &columns);
    for group in [b, a] {
        let position = Cell::number(group.mean_block.ok_or(Gap::NoData), 2);
        table.row([
            Cell::Text(group.level.name()),
            position,
            Cell::Count(group.participants),
            unit.cell(&group.time_difference),
        ]);
    }
    document.table(table);
}

fn learning(document: &mut Document, results: &Results) -> Result<()> {
    let (course, alpha) = (&results.quality.course, results.alpha());
    let Some(set) = results.study.sets.first() else { return Ok(()) };
    document.heading(if results.study.sets.len() > 1 {
        format!("Learning in the set “{}”", set.name)
    } else {
        "Learning".to_owned()
    });
    let units: Vec<_> = course.learning.iter().map(|l| (l, Unit::of(l.measure, &[set], &l.first_half))).collect();
    let sentence = |(learning, unit): &(&Learning, Unit)| match (learning.wilcoxon.get(), learning.p_holm) {
        (Ok(test), Some(p)) if p < alpha => format!(
            "{} {} from the first half of the trials to the second, a change of {}.",
            unit.subject(),
            if test.rank_biserial > 0.0 { "rose" } else { "fell" },
            unit.gap(&learning.difference)
        ),
        (Ok(_), _) => {
            format!("{} did not change significantly from the first half of the trials to the second.", unit.subject())
        }
        (Err(gap), _) => format!("A change in {} cannot be tested: {gap}.", unit.name),
    };
    document.paragraph(format!("{EXPLORATORY} {}", units.iter().map(sentence).collect::<Vec<_>>().join(" ")));

    let headings: Vec<_> = units.iter().map(|(_, unit)| unit.heading()).collect();
    if course.blocks.len() > 1 {
        let panels = units.iter().zip(&headings).map(|((learning, unit), y_title)| {
            let mark = |block: &Block| {
                Some((f64::from(block.block), Mark::of(block.means.get(&learning.measure.key())?, unit.scale)?))
            };
            let series =
                Series { look: Look::BLACK, marks: course.blocks.iter().filter_map(mark).collect(), dots: Vec::new() };
            Panel { name: capitalised(&unit.name), y_title, anchors: unit.anchors, series: vec![series] }
        });
        let figure = Lines {
            title: "Performance over the course of the study",
            x_title: "Block, in the order shown",
            logarithmic: false,
            shared: false,
            legend: Vec::new(),
            panels: panels.collect(),
        };
        let caption = "Mean and 95% interval at each block position, whatever the block showed.";
        document.figure("learning", caption, figure.draw(document.kind)?);
    }

    let columns = ["Measure", "First half", "Second half", "Second − first", "W", "r", "p", "p Holm"];
    let family = if course.order_p_holm.is_some() {
        " Holm’s correction also covers the test of which came first, above."
    } else {
        ""
    };
    let caption =
        format!("The two halves of each participant’s trials: means with 95% intervals and Wilcoxon tests.{family}");
    let mut table = Table::new("learning", caption, &columns);
    for ((learning, unit), heading) in units.iter().zip(headings) {
        let means = [&learning.first_half, &learning.second_half, &learning.difference].map(|mean| unit.cell(mean));
        let tests = Cell::wilcoxon(&learning.wilcoxon, 0.0).into_iter().chain([Cell::adjusted(learning.p_holm, alpha)]);
        table.row([Cell::Text(heading)].into_iter().chain(means).chain(tests));
    }
    document.table(table);
    Ok(())
}
