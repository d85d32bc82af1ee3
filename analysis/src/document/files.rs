//! Writes a document and its numbers into a folder.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Block, Document, csv, html, latex};
use crate::error::{Error, Result};

/// Rises when a field of `results.json` changes its meaning.
const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Envelope<'a, T> {
    format: u32,
    analysis_version: &'static str,
    #[serde(flatten)]
    results: &'a T,
    files: Vec<&'a str>,
}

impl Document {
    /// Writes `report.html`, `results.json`, `figures/` and `tables/`.
    pub fn write(&self, results: &impl Serialize, out_dir: &Path) -> Result<()> {
        let mut files = Vec::new();
        for block in &self.blocks {
            match block {
                Block::Figure(figure) => {
                    files.push((format!("figures/{}.svg", figure.name), figure.drawing.svg.clone().into_bytes()));
                    files.push((format!("figures/{}.pdf", figure.name), figure.drawing.pdf.clone()));
                }
                Block::Table(table) | Block::Quotes(table) => {
                    files.push((format!("tables/{}.csv", table.name), csv::render(table, self.kind)?));
                    files.push((format!("tables/{}.tex", table.name), latex::render(table, self.kind).into_bytes()));
                }
                _ => {}
            }
        }
        let envelope = Envelope {
            format: FORMAT,
            analysis_version: env!("CARGO_PKG_VERSION"),
            results,
            files: files.iter().map(|(name, _)| name.as_str()).collect(),
        };
        let json = serde_json::to_string_pretty(&envelope).map_err(Error::render)? + "\n";
        for block in &self.blocks {
            if let Block::Attachment { name, content } = block {
                files.push(((*name).to_owned(), content.clone().into_bytes()));
            }
        }
        files.push(("results.json".to_owned(), json.into_bytes()));
        files.push(("report.html".to_owned(), html::render(self).into_bytes()));

        for folder in ["figures", "tables"].map(|name| out_dir.join(name)) {
            fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
        }
        for stale in earlier_files(out_dir).iter().map(|name| out_dir.join(name)).filter(|path| path.is_file()) {
            fs::remove_file(&stale).map_err(Error::writing(&stale))?;
        }
        for (name, bytes) in files {
            let path = out_dir.join(name);
            fs::write(&path, bytes).map_err(Error::writing(&path))?;
        }
        Ok(())
    }
}

/// The figures and tables of an earlier report in this folder, which must not pass for
/// the new one's.
fn earlier_files(out_dir: &Path) -> Vec<String> {
    #[derive(Deserialize)]
    struct Earlier {
        files: Vec<String>,
    }
    let earlier =
        fs::read(out_dir.join("results.json")).ok().and_then(|json| serde_json::from_slice::<Earlier>(&json).ok());
    let mut files = earlier.map(|earlier| earlier.files).unwrap_or_default();
    files.retain(|file| {
        let name = file.strip_prefix("figures/").or_else(|| file.strip_prefix("tables/"));
        name.is_some_and(|name| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-.".contains(&byte)))
    });
    files
}
