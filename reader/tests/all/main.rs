//! Tests through the crate's interface, in one program so that they link once.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail by panicking too")]

mod packed;
mod robustness;
mod shapes;

use orbital_reader::{Error, Sheet, Source, Wanted};

/// The named columns of each row, joined by spaces, and the notes.
fn try_read(bytes: impl AsRef<[u8]>, names: &[&str]) -> Result<(Vec<String>, Vec<String>), Error> {
    let source = Source::of_bytes("f", bytes.as_ref(), 1 << 20, None)?;
    let sheet = Sheet::open(source, &Wanted { names, ..Wanted::default() })?;
    let columns = names.iter().map(|name| sheet.required_column(name)).collect::<Result<Vec<_>, _>>()?;
    let mut rows = Vec::new();
    sheet.for_each::<Error>(|row| {
        rows.push(columns.iter().map(|&column| row.text(column)).collect::<Vec<_>>().join(" "));
        Ok(())
    })?;
    Ok((rows, sheet.notes()))
}

const NAMES: [&str; 3] = ["id", "hand", "rt"];
const CLEAN: &str = "id,hand,rt\np1,left,0.5\np1,right,0.75\np2,left,1\np2,right,0.25\n";

/// Asserts that a file has the rows of `CLEAN`, and returns its notes.
#[track_caller]
fn like_clean(bytes: impl AsRef<[u8]>) -> String {
    let (rows, notes) = try_read(&bytes, &NAMES).unwrap();
    let shown = String::from_utf8_lossy(bytes.as_ref());
    assert_eq!(rows, ["p1 left 0.5", "p1 right 0.75", "p2 left 1", "p2 right 0.25"], "{shown}");
    notes.join("\n")
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    try_read(bytes, &NAMES).unwrap_err().to_string()
}
