//! Tells a file's format from its first bytes.

const SAVE: &str = "save it as CSV";
const UNPACK: &str = "unpack it first";
const EXPORT: &str = "export its points as GeoJSON or CSV, for example with QGIS or ogr2ogr";
const NO_TABLE: &str = "give a file with a table";
const WRITE_CSV: &str = "load it in R and save it with write.csv";

/// Formats that are not read: where their signature stands, the signature, their name and the remedy.
const FOREIGN: &[(usize, &[u8], &str, &str)] = &[
    (0, b"\xD0\xCF\x11\xE0", "an old or encrypted Office file (such as xls)", "save it as xlsx or CSV"),
    (0, b"\xFF\xFE\0\0", "UTF-32", "save it as UTF-8"),
    (0, b"\0\0\xFE\xFF", "UTF-32", "save it as UTF-8"),
    (0, b"$FL2", "an SPSS file", SAVE),
    (0, b"$FL3", "an SPSS file", SAVE),
    (0, b"<stata_dta>", "a Stata file", SAVE),
    (12, b"\xC2\xEA\x81\x60", "a SAS file", SAVE),
    (0, b"HEADER RECORD*******", "a SAS transport file", SAVE),
    (0, b"RDX2\n", "an R data file", WRITE_CSV),
    (0, b"RDX3\n", "an R data file", WRITE_CSV),
    (0, b"X\n\0\0\0", "an R data file", WRITE_CSV),
    (0, b"MATLAB 5.0", "a MATLAB file", SAVE),
    (0, b"MATLAB 7.3", "a MATLAB file", SAVE),
    (0, b"\x89HDF", "an HDF5 or NetCDF file", SAVE),
    (0, b"\x93NUMPY", "a NumPy file", SAVE),
    (0, b"\x80\x02", "a Python pickle (such as psydat)", SAVE),
    (0, b"\x80\x03", "a Python pickle (such as psydat)", SAVE),
    (0, b"\x80\x04", "a Python pickle (such as psydat)", SAVE),
    (0, b"\x80\x05", "a Python pickle (such as psydat)", SAVE),
    (0, b"PAR1\x15", "a Parquet file", SAVE),
    (0, b"ARROW1\0", "an Arrow or Feather file", SAVE),
    (68, b"GPKG\0", "a GeoPackage", EXPORT),
    (0, b"SQLite format 3\0", "an SQLite database", "export its table as CSV"),
    (0, b"\0\0\x27\x0A", "a shapefile", EXPORT),
    (0, b"fgb\x03", "a FlatGeobuf file", EXPORT),
    (4, b"\x0A\x09OSMHeader", "an OpenStreetMap PBF file", EXPORT),
    (0, b"\xFD7zXZ\0", "an xz archive", UNPACK),
    (4, b"1AY&SY", "a bzip2 archive", UNPACK),
    (0, b"\x28\xB5\x2F\xFD", "a Zstandard archive", UNPACK),
    (0, b"7z\xBC\xAF", "a 7z archive", UNPACK),
    (0, b"Rar!\x1A", "a RAR archive", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
    (0, b"\x1F\x8B", "an archive within an archive", UNPACK),
    (0, b"%PDF-", "a PDF document", NO_TABLE),
    (0, b"{\\rtf", "rich text (RTF)", "save it as plain text"),
    (0, b"\x89PNG", "a PNG picture", NO_TABLE),
    (0, b"\xFF\xD8\xFF", "a JPEG picture", NO_TABLE),
    (0, b"GIF89a", "a GIF picture", NO_TABLE),
    (0, b"II*\0", "a TIFF picture", NO_TABLE),
    (0, b"MM\0*", "a TIFF picture", NO_TABLE),
    (0, b"version https://git-lfs", "a Git LFS pointer", "fetch the file itself with git lfs pull"),
];

/// How a source is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Delimited,
    Json,
    Xml,
    Xlsx,
    Ods,
}

/// Refuses a format that is not read, by its name.
pub(super) fn check_bytes(head: &[u8]) -> Result<(), String> {
    let has = |offset: usize, signature| head.get(offset..).is_some_and(|rest| rest.starts_with(signature));
    match (FOREIGN.iter().find(|(offset, signature, ..)| has(*offset, signature)), head) {
        (Some((.., name, remedy)), _) => Err(format!("this is {name}; {remedy}")),
        (_, [3, _, 1..=12, 1..=31, _, _, _, 0, ..]) => Err(format!("this is a dBase table (dbf); {SAVE}")),
        _ => Ok(()),
    }
}

pub(super) fn of_text(head: &str) -> Result<Syntax, String> {
    let mut text = head.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{1e}');
    // A comment or a code fence above it makes JSON invalid, but does not make it CSV.
    while text.starts_with("//") || text.starts_with("```") {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let start = text.chars().take(300).collect::<String>().to_lowercase();
    if start.starts_with('<') && (start.contains("<!doctype html") || start.contains("<html")) {
        return Err("this is a web page (HTML); download the data file itself, or save the table as CSV".into());
    }
    if start.starts_with("*** header start") {
        return Err("this is an E-Prime log; export it from E-DataAid as tab-separated text".into());
    }
    let is_list = text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[', ']']));
    Ok(if text.starts_with('{') || is_list {
        Syntax::Json
    } else if ["<?xml", "<!--", "<kml", "<gpx", "<osm", "<svg"].iter().any(|tag| start.starts_with(tag)) {
        Syntax::Xml
    } else {
        Syntax::Delimited
    })
}
