//! Scales: their scores and reliability, and the answers to their items.

use super::asked::{group_name, groups};
use super::rating_tests::{Compared, summary};
use super::unit::{Unit, score_name, slug};
use crate::document::format::{capitalised, list, number, setting};
use crate::document::{Cell, Document, Table};
use crate::export::question::{QuestionStage, Scale, Scoring};
use crate::results::Results;
use crate::results::scales::ScaleResult;
use crate::stats::Gap;

/// Below this, Cronbach's alpha is commonly held to be too low.
const RELIABLE: f64 = 0.7;

/// Writes the scales of one stage, and gives their comparisons for the tables of tests.
pub fn write<'r, 'a>(
    document: &mut Document,
    results: &'r Results<'a>,
    stage: QuestionStage,
    prefix: &str,
) -> Vec<Compared<'r, 'a>> {
    let mut all = Vec::new();
    for (scale, position) in results.study.scales.iter().zip(1..) {
        let Some(first) = results.study.question(&scale.items[0]).filter(|first| first.stage == stage) else {
            continue;
        };
        let scores: Vec<_> = results.scales.iter().filter(|result| std::ptr::eq(result.score.scale, scale)).collect();
        let title = capitalised(if scale.title.is_empty() { &scale.id } else { &scale.title });
        document.heading(&title);
        document.paragraph(description(results, scale, &scores));
        let caption = format!("{title}: mean score with 95% interval, and Cronbach’s α with Feldt’s 95% interval.");
        let name = format!("{prefix}-scale-{position}-{}", slug(&scale.id)).trim_end_matches('-').to_owned();
        let mut table = Table::new(&name, caption, &["Score", "About", "N", "Mean", "Median", "α"]).grouped();
        for result in scores {
            let (unit, name) =
                (Unit::of(result.id, &[], &result.groups[0].mean), capitalised(score_name(result.score)));
            for group in &result.groups {
                let alpha =
                    group.reliability.map(|found| Cell::Mean { value: found.alpha, ci: Ok(found.ci), decimals: 2 });
                table.row([
                    Cell::text(&name),
                    Cell::Text(group_name(&group.levels)),
                    Cell::Count(group.mean.n),
                    unit.cell(&group.mean),
                    Cell::number(group.spread.map(|spread| spread.median).ok_or(Gap::NoData), unit.decimals),
                    alpha.unwrap_or_else(|gap| if gap == Gap::FewItems { Cell::Blank } else { Cell::Missing(gap) }),
                ]);
            }
            if let Some(comparison) = &result.comparison {
                let compared = Compared { name, unit, comparison };
                let part = result.score.subscale.map(|part| format!("{}. ", capitalised(part))).unwrap_or_default();
                document.paragraph(part + &summary(&compared, groups(first), results.alpha()));
                all.push(compared);
            }
        }
        document.table(table);
        document.table(item_table(results, scale, &format!("{name}-items"), &title));
    }
    all
}

fn description(results: &Results, scale: &Scale, scores: &[&ScaleResult]) -> String {
    let how = if scale.score == Scoring::Sum { "sum" } else { "mean" };
    let prompts = scale.reversed.iter().filter_map(|id| results.study.question(id));
    let prompts = list(prompts.map(|question| format!("“{}”", question.prompt)));
    let reversed = if prompts.is_empty() { prompts } else { format!(", with {prompts} reversed") };
    let range = scale.range.map(|[low, high]| format!(", mapped onto {} to {}", setting(low), setting(high)));
    let mut text = format!(
        "A score is the {how} of its items{reversed}{}. It needs an answer to each.",
        range.unwrap_or_default()
    );
    let alphas =
        scores.iter().flat_map(|result| &result.groups).filter_map(|group| group.reliability.map(|r| r.alpha).ok());
    if let Some(least) = alphas.reduce(f64::min).filter(|&least| least < RELIABLE) {
        text += &format!(" Cronbach’s α is as low as {}, so the items may not measure one thing.", number(least, 2));
    }
    text
}

fn item_table(results: &Results, scale: &Scale, name: &str, title: &str) -> Table {
    let caption = format!("{title}: each item as it was answered, before any is reversed. Means with 95% intervals.");
    let mut table = Table::new(name, caption, &["About", "Item", "N", "Mean"]).grouped();
    let items: Vec<_> = results.questions.iter().filter(|result| scale.items.contains(&result.question.id)).collect();
    for place in 0..items.first().map_or(0, |item| item.groups.len()) {
        for (item, group) in items.iter().filter_map(|item| Some((item, item.groups.get(place)?))) {
            let Some(mean) = &group.mean else { continue };
            let about = Cell::Text(capitalised(group_name(&group.class)));
            table.row([about, Cell::text(&item.question.prompt), Cell::Count(mean.n), Cell::estimate(mean, 1.0, 2)]);
        }
    }
    table
}
