//! Workbooks and archives, and formats that are refused by name.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::{CLEAN, like_clean, refusal, try_read};

/// Written by openpyxl and by odfpy: a sheet of notes, then the table at B3 below a title.
pub const XLSX: &[u8] = include_bytes!("../fixtures/trials.xlsx");
pub const ODS: &[u8] = include_bytes!("../fixtures/trials.ods");

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zipped(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name.as_ref(), SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with the text of each of its parts changed.
pub fn edited(workbook: &[u8], edit: impl Fn(&str, String) -> String) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(workbook)).unwrap();
    let part = |index| {
        let file = archive.by_index(index).unwrap();
        let name = file.name().unwrap().into_owned();
        let text = edit(&name, std::io::read_to_string(file).unwrap());
        (name, text)
    };
    zipped(&(0..zip::ZipArchive::new(Cursor::new(workbook)).unwrap().len()).map(part).collect::<Vec<_>>())
}

#[test]
fn a_workbook_is_read_from_the_sheet_that_has_the_columns() {
    for workbook in [XLSX, ODS] {
        assert!(like_clean(workbook).starts_with("The sheet \"Data\" was read, and not \"Notes\"."));
        let (rows, _) = try_read(workbook, &["correct", "day", "sum"]).unwrap();
        assert!(rows[0].starts_with("TRUE 2024-05-17") && rows[0].ends_with(" 0.3"), "{rows:?}");
        let table = orbital_reader::Table::read("f", workbook, &["rt"]).unwrap();
        assert_eq!(table.place(&table.rows[0]), "row 4");
    }
}

#[test]
fn packed_text_is_unpacked() {
    let (first, second) = CLEAN.as_bytes().split_at(20);
    assert_eq!(like_clean([gzip(first), gzip(second)].concat()), "");
    assert_eq!(like_clean(zipped(&[("data/a.csv", CLEAN), ("__MACOSX/data/._a.csv", "x")])), "");
    assert!(refusal(&gzip(CLEAN.as_bytes())[..30]).contains("gzip file is damaged"));
}

#[test]
fn limits_hold_for_the_unpacked_size() {
    let large = CLEAN.repeat(20_000);
    let padded =
        edited(XLSX, |name, text| if name.ends_with("sheet1.xml") { text + &" ".repeat(1 << 20) } else { text });
    let repeated =
        edited(ODS, |_, text| text.replace("<table:table-row", "<table:table-row table:number-rows-repeated='99999'"));
    let sparse = format!("[{}]", (0..2000).map(|key| format!("{{\"{key}\":1}}")).collect::<Vec<_>>().join(","));
    for bytes in [gzip(large.as_bytes()), zipped(&[("a.csv", &large)]), padded, repeated, sparse.into_bytes()] {
        assert_eq!(refusal(bytes), "f: the file is larger than the limit of 1 MiB when unpacked");
    }
}

#[test]
fn a_cell_in_the_last_corner_of_a_sheet_costs_only_its_row() {
    let corner = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>"#;
    like_clean(edited(
        XLSX,
        |name, text| if name.ends_with("sheet1.xml") { text.replace("</sheetData>", corner) } else { text },
    ));
}

#[test]
fn other_formats_are_named() {
    for (bytes, name) in [
        (b"$FL2@(#) IBM SPSS".to_vec(), "an SPSS file"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1".to_vec(), "an old or encrypted Office file"),
        (gzip(b"X\n\0\0\0\x03"), "an R data file"),
        (b"PAR1\x15\x04".to_vec(), "a Parquet file"),
        (b"\n<!DOCTYPE html><html>".to_vec(), "a web page"),
        (b"<?xml version=\"1.0\"?><a/>".to_vec(), "XML"),
        (b"version https://git-lfs.github.com/spec/v1\n".to_vec(), "a Git LFS pointer"),
        (zipped(&[("a.shp", ""), ("a.dbf", "")]), "a zipped shapefile"),
        (zipped(&[("a.csv", ""), ("b.csv", "")]), "a zip archive of several files"),
    ] {
        assert!(refusal(&bytes).starts_with(&format!("f: this is {name}")), "{}", refusal(&bytes));
    }
}
