//! Looks into a zip archive: a workbook, a KMZ file, or one packed table.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::{Syntax, too_large};
use crate::text::listed;

pub(super) enum Content {
    Workbook(Syntax),
    File(Vec<u8>),
}

/// `limit` holds for all entries together, as they unpack and whatever their headers claim.
pub(super) fn open(bytes: &[u8], limit: u64) -> Result<Content, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let names: Vec<String> = archive.file_names().filter_map(|name| Some(name.ok()?.into_owned())).collect();
    let has = |ending: &str| names.iter().find(|name| name.to_lowercase().ends_with(ending));
    let is_content = |name: &&String| !name.ends_with('/') && !name.starts_with("__MACOSX/");
    let files: Vec<&String> = names.iter().filter(is_content).collect();
    let syntax = match (has("xl/workbook.xml"), has("content.xml").and(has("mimetype"))) {
        (Some(_), _) => Syntax::Xlsx,
        (_, Some(_)) => Syntax::Ods,
        _ => {
            let name = has(".kml").or(files.first().copied().filter(|_| files.len() == 1));
            let name = name.ok_or_else(|| refusal(&files))?;
            let mut unpacked = Vec::new();
            archive.by_name(name).map_err(damaged)?.take(limit + 1).read_to_end(&mut unpacked).map_err(damaged)?;
            return if unpacked.len() as u64 > limit {
                Err(too_large(limit, true))
            } else {
                Ok(Content::File(unpacked))
            };
        }
    };
    let mut room = limit;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?.take(room + 1);
        let size = io::copy(&mut entry, &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(|| too_large(limit, true))?;
    }
    Ok(Content::Workbook(syntax))
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("this is a workbook or a zip archive, but it cannot be opened ({cause}); save it again")
}

fn refusal(files: &[&String]) -> String {
    let known = [
        (".shp", "a zipped shapefile; export its points as GeoJSON or CSV, for example with QGIS or ogr2ogr"),
        ("workbook.bin", "a binary workbook (xlsb); save it as xlsx or CSV"),
        (".iwa", "a Numbers or Pages document; export it as xlsx or CSV"),
        ("word/document.xml", "a Word document; save its table as xlsx or CSV"),
        ("xdata.json", "a JASP or jamovi file; export its data as CSV"),
    ];
    match known.iter().find(|(ending, _)| files.iter().any(|name| name.to_lowercase().ends_with(ending))) {
        Some((_, what)) => format!("this is {what}"),
        None if files.is_empty() => "this is an empty zip archive".to_owned(),
        None => format!("this is a zip archive of several files; unpack it and give one of {}", listed(files)),
    }
}
