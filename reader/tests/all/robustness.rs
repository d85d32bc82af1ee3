//! No input makes the reader panic.

use orbital_reader::{Source, Table, json, xml};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::packed::{ODS, XLSX, edited, gzip};
use crate::{CLEAN, NAMES, try_read};

fn read_every_way(bytes: &[u8]) {
    let _ = try_read(bytes, &NAMES);
    if let Ok(table) = Table::read("f", bytes, &NAMES) {
        assert!(table.rows.iter().all(|row| row.cells.len() == table.header.len()));
    }
    if let Ok(source) = Source::of_bytes("f", bytes, 1 << 20, None) {
        let _ = (json::values(&source), xml::root(&source));
    }
}

type Edits = Vec<(Index, usize, String)>;

fn edits() -> impl Strategy<Value = Edits> {
    vec((any::<Index>(), 0..3_usize, "[-0-9A.,;\"<>/&\\[\\]{}:\n é]{0,2}|id,hand|99999999999"), 1..4)
}

fn damaged(bytes: &[u8], edits: &Edits) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for (at, removed, inserted) in edits {
        let at = at.index(bytes.len());
        bytes.splice(at..(at + removed).min(bytes.len()), inserted.bytes());
    }
    bytes
}

const TEXTS: [&str; 5] = [
    CLEAN,
    "id,hand,rt\na,b,c\n1,l,2\n2,r,3\nrt,id,hand\n4,3,l\n",
    "\"id\" \"hand\" \"rt\"\n\"1\" 1 l 5\n\"2\" 1 r 6\n",
    r#"{"trials":[{"id":1,"hand":{"a":[1]},"rt":NaN},{"id":2}]}"#,
    "<?xml version=\"1.0\"?><a b=\"&lt;\"><c>x &amp; <![CDATA[y]]></c><d/></a>",
];

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn arbitrary_bytes(bytes in vec(any::<u8>(), 0..200)) {
        read_every_way(&bytes);
    }

    #[test]
    fn damaged_text(text in select(&TEXTS[..]), edits in edits()) {
        read_every_way(&damaged(text.as_bytes(), &edits));
    }

    #[test]
    fn damaged_archives(bytes in select(vec![XLSX.to_vec(), ODS.to_vec(), gzip(CLEAN.as_bytes())]), edits in edits()) {
        read_every_way(&damaged(&bytes, &edits));
    }

    #[test]
    fn damaged_sheets(workbook in select(vec![XLSX, ODS]), edits in edits()) {
        let bytes = edited(workbook, |name, text| match name {
            "content.xml" | "xl/worksheets/sheet2.xml" => String::from_utf8_lossy(&damaged(text.as_bytes(), &edits)).into(),
            _ => text,
        });
        let _ = try_read(bytes, &NAMES);
    }
}
