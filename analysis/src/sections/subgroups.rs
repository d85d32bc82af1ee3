//! The table that judges each hypothesis again in parts of the sample.

use super::verdicts::{label, unit, word};
use crate::document::{Cell, Table};
use crate::results::Results;
use crate::results::claim::Judgement;
use crate::results::hypothesis::HypothesisResult;

/// `part` names what divides the sample, in lower case.
pub fn table<'r, 'a>(
    results: &'r Results<'a>,
    part: &str,
    parts: impl Fn(&'r HypothesisResult<'a>) -> Vec<(String, &'r Judgement<'a>)>,
) -> Table {
    let caption = format!(
        "Each hypothesis in each {part} alone, with 95% intervals. N counts participants. The p is that of the test \
         that could support it."
    );
    let columns = ["Hypothesis", &crate::document::format::capitalised(part), "N", "Difference", "p", "Verdict"];
    let mut table = Table::new(format!("by-{part}"), caption, &columns).grouped();
    for result in &results.hypotheses {
        let (unit, mut name) = (unit(result), label(result.stated));
        let sides = result.claim.pair().map(|[a, b]| format!("{}, {}", unit.name, a.against('−', b)));
        name.extend(sides.map(|sides| format!(": {}", unit.gap_heading(&sides))));
        let mut each = parts(result);
        each.extend((!each.is_empty()).then(|| ("all".to_owned(), &result.judgement)));
        for (part, judgement) in each {
            table.row([
                Cell::text(&name),
                Cell::Text(part),
                Cell::Count(judgement.participants),
                judgement.shown().map_or(Cell::Blank, |contrast| unit.cell(&contrast.difference.estimate)),
                Cell::adjusted(judgement.p, results.alpha()),
                Cell::text(word(judgement.verdict)),
            ]);
        }
    }
    table
}
