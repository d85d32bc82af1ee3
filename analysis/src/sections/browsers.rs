//! Which browsers were used, and whether an effect depends on them.

use super::statistics::EXPLORATORY;
use super::subgroups;
use super::verdicts::label;
use crate::document::Document;
use crate::document::format::{count, list, p_clause};
use crate::results::Results;
use crate::results::hypothesis::HypothesisResult;
use crate::stats::independent::GroupTest;

pub fn write(document: &mut Document, results: &Results) {
    let used = &results.quality.browsers;
    if used.len() < 2 {
        return;
    }
    document.heading("Browsers");
    let named = list(used.iter().map(|browser| format!("{} ({})", browser.value, count(browser.count))));
    document.paragraph(format!(
        "Participants used the engines of {named}. Chromium reports when a stimulus appeared; in the others that \
         moment is predicted, which is less exact."
    ));
    let sentences: Vec<_> = results.hypotheses.iter().filter_map(|result| sentence(result, results.alpha())).collect();
    if !sentences.is_empty() {
        document.paragraph(format!(
            "{EXPLORATORY} {} People choose their browser, and a small group shows only a large difference.",
            sentences.join(" ")
        ));
    }
    document.table(subgroups::table(results, "browser", |result| {
        let each = result.by_browser.iter().flat_map(|browsers| &browsers.each);
        each.map(|own| (own.browser.to_owned(), &own.judgement)).collect()
    }));
}

fn sentence(result: &HypothesisResult, alpha: f64) -> Option<String> {
    let (browsers, name) = (result.by_browser.as_ref()?, label(result.stated));
    Some(match browsers.test.as_ref()?.get() {
        Ok(test) => {
            let p = browsers.p_holm?;
            format!(
                "The difference behind hypothesis {name} {} significantly on the browser ({}, corrected {}).",
                if p < alpha { "depended" } else { "did not depend" },
                if matches!(test, GroupTest::MannWhitney(_)) { "Mann-Whitney" } else { "Kruskal-Wallis" },
                p_clause(p),
            )
        }
        Err(gap) => {
            format!("Whether the difference behind hypothesis {name} depends on the browser cannot be tested: {gap}.")
        }
    })
}
