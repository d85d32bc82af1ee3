//! Questions whose answer is several options: multiple choice and ranking.

use super::asked::{file_name, group_name};
use super::statistics::{EXPLORATORY, Turned, clause};
use super::unit::question_name;
use crate::document::format::{capitalised, estimate};
use crate::document::{Cell, Document, Table};
use crate::export::question::QuestionKind;
use crate::results::comparison::Comparison;
use crate::results::questions::QuestionResult;

/// Prose names at most this many pairs.
const MOST_PAIRS: usize = 6;

pub fn write(document: &mut Document, result: &QuestionResult, alpha: f64) {
    let (question, name) = (result.question, capitalised(question_name(result.question)));
    let is_ranking = question.kind == QuestionKind::Ranking;
    if let Some(comparison) = &result.options {
        document.paragraph(summary(comparison, is_ranking, alpha));
    }
    let (caption, columns): (_, &[&str]) = match is_ranking {
        true => (
            "mean rank with 95% interval, where 1 is best",
            &["About", "Option", "Ranked first", "Share (%)", "Mean rank"],
        ),
        false => ("how often each option was ticked", &["About", "Option", "Ticked", "Share (%)"]),
    };
    let mut table = Table::new(file_name(question), format!("{name}: {caption}."), columns).grouped();
    for group in &result.groups {
        for (option, place) in group.counts.iter().zip(0..) {
            let start = [
                Cell::Text(capitalised(group_name(&group.class))),
                Cell::text(&option.value),
                Cell::Count(option.count),
            ];
            let rank = group.mean_ranks.get(place).map(|rank| Cell::estimate(rank, 1.0, 2));
            table.row(start.into_iter().chain([Cell::Number { value: 100.0 * option.share, decimals: 1 }]).chain(rank));
        }
    }
    document.table(table);
}

fn summary(comparison: &Comparison<&str>, is_ranking: bool, alpha: f64) -> String {
    let how = if is_ranking { "in their ranks" } else { "in how often they were ticked" };
    let test = match comparison.omnibus.get() {
        Ok(test) => clause(test, comparison.p_holm),
        Err(gap) => return format!("The options cannot be compared: {gap}."),
    };
    if !comparison.stands(alpha) {
        return format!("{EXPLORATORY} The options did not differ significantly {how} ({test}).");
    }
    let pairs = comparison.pairs.iter().map(Turned::of).filter_map(|pair| {
        let test = pair.standing(alpha)?;
        let (relation, gap) = match (is_ranking, test.direction()? > 0.0) {
            (true, higher) => {
                (if higher { "ranked worse" } else { "ranked better" }, estimate(&pair.difference, 1.0, 2, " places"))
            }
            (false, higher) => (
                if higher { "ticked more often" } else { "ticked less often" },
                estimate(&pair.difference, 100.0, 1, " percentage points"),
            ),
        };
        Some(format!(
            " “{}” was {relation} than “{}”, a difference of {gap} ({}).",
            pair.a,
            pair.b,
            clause(&test, pair.p_holm)
        ))
    });
    let pairs: Vec<_> = pairs.collect();
    let pairs = if pairs.len() > MOST_PAIRS {
        format!(" So did {} pairs, which results.json lists.", pairs.len())
    } else {
        pairs.concat()
    };
    format!("{EXPLORATORY} The options differed {how} ({test}).{pairs}")
}
