//! What the tests share: simulated exports to edit, their reports, and the command.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub use crate::simulation::Simulation;

/// The default simulation with few bootstrap draws.
pub fn quick(participants: usize) -> Simulation {
    let mut simulation = Simulation { participants, ..Simulation::default() };
    simulation.study["analysis"]["bootstrap_draws"] = 200.into();
    simulation
}

pub type Row = BTreeMap<String, String>;

pub fn set(row: &mut Row, column: &str, value: impl ToString) {
    *row.get_mut(column).unwrap() = value.to_string();
}

pub struct Export(pub TempDir);

impl Export {
    pub fn of(simulation: &Simulation) -> Self {
        let dir = TempDir::new().unwrap();
        simulation.write(dir.path()).unwrap();
        Self(dir)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn table_path(&self, table: &str) -> PathBuf {
        self.path().join(format!("data/study-orbital_table-{table}_data.csv"))
    }

    pub fn rows(&self, table: &str) -> Vec<Row> {
        csv::Reader::from_path(self.table_path(table)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    /// Writes the table again, with its columns in alphabetical order.
    pub fn store(&self, table: &str, rows: &[Row]) {
        let mut writer = csv::Writer::from_path(self.table_path(table)).unwrap();
        writer.write_record(rows[0].keys()).unwrap();
        for row in rows {
            writer.write_record(row.values()).unwrap();
        }
    }

    pub fn edit(&self, table: &str, change: impl FnMut(&mut Row)) {
        let mut rows = self.rows(table);
        rows.iter_mut().for_each(change);
        self.store(table, &rows);
    }

    pub fn edit_study(&self, change: impl FnOnce(&mut Value)) {
        let path = self.path().join("study.json");
        let mut study = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        change(&mut study);
        fs::write(path, study.to_string()).unwrap();
    }

    pub fn try_report(&self, seed: u64) -> Result<Report, orbital_analysis::Error> {
        let out = TempDir::new().unwrap();
        orbital_analysis::report(self.path(), out.path(), seed).map(|()| Report::read(out.path()))
    }

    pub fn report(&self) -> Report {
        self.try_report(1).unwrap()
    }

    pub fn refusal(&self) -> String {
        self.try_report(1).err().unwrap().to_string()
    }
}

pub struct Report {
    pub files: BTreeMap<String, String>,
    pub json: Value,
}

/// A file as text. Only the fonts in a PDF are not, and they are left out.
fn without_fonts(bytes: &[u8]) -> String {
    if !bytes.starts_with(b"%PDF") {
        return String::from_utf8(bytes.to_vec()).unwrap();
    }
    let text = String::from_utf8_lossy(bytes);
    text.split_inclusive("endobj").filter(|object| !object.contains("/Length1")).collect()
}

impl Report {
    /// Reads all files of a report, and checks that none shows a number that is none.
    pub fn read(dir: &Path) -> Self {
        let json: Value = serde_json::from_slice(&fs::read(dir.join("results.json")).unwrap()).unwrap();
        let script = dir.join("analysis.R").exists().then_some("analysis.R");
        let listed = list(&json["files"]).iter().map(|name| name.as_str().unwrap());
        let names = listed.chain(["report.html", "results.json"]).chain(script);
        let text = |name| without_fonts(&fs::read(dir.join(name)).unwrap());
        let files: BTreeMap<_, _> = names.map(|name| (name.to_owned(), text(name))).collect();
        for (name, text) in &files {
            let mut words = text.split(|c: char| !c.is_ascii_alphabetic());
            assert!(!words.any(|word| ["NaN", "inf"].contains(&word)), "NaN or infinity in {name}");
        }
        Self { files, json }
    }

    pub fn html(&self) -> &str {
        &self.files["report.html"]
    }

    #[track_caller]
    pub fn says(&self, words: &str) {
        assert!(self.html().contains(words), "the report does not say: {words}");
    }

    #[track_caller]
    pub fn does_not_say(&self, words: &str) {
        assert!(!self.html().contains(words), "the report says: {words}");
    }

    pub fn verdicts(&self) -> [&str; 2] {
        ["h1", "h2"].map(|name| self.json["hypotheses"][name]["verdict"].as_str().unwrap())
    }

    pub fn ending_in(&self, extension: &str) -> Vec<(&String, &String)> {
        self.files.iter().filter(|(name, _)| name.ends_with(extension)).collect()
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
pub fn assert_close(found: &Value, expected: f64) {
    assert!((number(found) - expected).abs() <= 1e-9 * expected.abs().max(1e-3), "{found} is not {expected}");
}

/// A run of `orbital-analysis`.
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs the words of `line`, with each `{}` replaced by the next of `paths`.
    pub fn of(line: &str, paths: &[&Path]) -> Self {
        let mut paths = paths.iter();
        let arguments =
            line.split_whitespace().map(|word| if word == "{}" { paths.next().unwrap() } else { Path::new(word) });
        let output = Command::new(env!("CARGO_BIN_EXE_orbital-analysis")).args(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Runs `line` with a file of that content in place of `{}`.
    pub fn on(content: impl AsRef<[u8]>, line: &str) -> Self {
        let dir = TempDir::new().unwrap();
        let path = dir.path().join("table.csv");
        fs::write(&path, content).unwrap();
        Self::of(line, &[&path])
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.code, 0, "{}", self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }

    #[track_caller]
    pub fn refused(&self, words: &str) {
        assert_eq!((self.code, self.stdout.as_str()), (2, ""), "{}", self.stderr);
        assert!(self.stderr.contains(words), "{:?} lacks {words:?}", self.stderr);
    }
}
