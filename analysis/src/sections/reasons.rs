//! Flags and exclusion rules in words.

use crate::document::format::{counted, setting};
use crate::results::sample::Rule;

pub fn flag_meaning(flag: &str) -> String {
    let meaning = match flag {
        "hidden" => "page was hidden",
        "fullscreen" => "not in fullscreen",
        "resized" => "window was resized",
        "dropped_frames" => "frames were dropped",
        "repeated" => "shown more than once",
        "timeout" => "time ran out",
        "exposure" => "exposure was missed",
        "zoom" => "page was zoomed",
        "any" => "any flag",
        other => return format!("flagged {other}"),
    };
    meaning.to_owned()
}

/// What is wrong with those whom the rule drops.
pub fn reason(rule: &Rule) -> String {
    match rule {
        Rule::Unfinished => "did not finish".to_owned(),
        Rule::Researcher => "excluded by the researcher".to_owned(),
        Rule::MinAccuracy { limit } => format!("accuracy below {}%", setting(100.0 * limit)),
        Rule::MaxFailedAttentionChecks { limit: 0 } => "a failed attention check".to_owned(),
        Rule::MaxFailedAttentionChecks { limit } => {
            format!("more than {}", counted(*limit as usize, "failed attention check"))
        }
        Rule::MaxFailedCatchTrials { limit: 0 } => "a failed catch trial".to_owned(),
        Rule::MaxFailedCatchTrials { limit } => format!("more than {}", counted(*limit as usize, "failed catch trial")),
        Rule::MaxFlaggedShare { limit } => {
            format!("more than {}% of trials flagged", setting(100.0 * limit))
        }
        Rule::MinRtMs { limit } => format!("faster than {} ms", setting(*limit)),
        Rule::MaxRtMs { limit } => format!("slower than {} ms", setting(*limit)),
        Rule::DropFlag { flag, .. } => flag_meaning(flag),
    }
}
