//! Reads what an earlier `solve --with-instance` printed.

use std::path::Path;

use orbital_reader::Source;
use orbital_stimuli::{Instance, MAX_FILE_BYTES, Previous, Solution};
use serde::Deserialize;

use crate::cli::{Failure, input};

#[derive(Deserialize)]
struct Line {
    #[serde(flatten)]
    solution: Solution,
    instance: Option<Instance>,
}

/// The labels of the one labeling in a file.
pub(super) fn read(path: &Path) -> Result<Previous, Failure> {
    let refuse = |cause: &str| Failure::BadInput.report(format_args!("--previous {}: {cause}", path.display()));
    let bytes = input::bytes(path)?;
    if bytes.trim_ascii().is_empty() {
        return Err(refuse("it is empty; if the output goes to the same file, the shell has emptied it"));
    }
    let source = Source::of_bytes(&path.display().to_string(), &bytes, MAX_FILE_BYTES as u64, None);
    let text = source.and_then(|source| source.whole_text()).map_err(|error| Failure::BadInput.report(error))?;
    let lines: Result<Vec<Line>, _> = serde_json::Deserializer::from_str(&text).into_iter().collect();
    let lines = lines.map_err(|error| refuse(&format!("it is not the output of solve --with-instance: {error}")))?;
    match &lines[..] {
        [Line { instance: None, .. }] => Err(refuse("it has no names; save the earlier labeling with --with-instance")),
        [Line { solution, instance: Some(instance) }] => {
            Previous::new(instance, solution).map_err(|error| refuse(&error.to_string()))
        }
        _ => Err(refuse(&format!("it holds {} labelings; keep the line of one", lines.len()))),
    }
}
