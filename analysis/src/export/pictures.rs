//! Stimuli that an export holds as image files.

use std::fs;
use std::path::Path;

const MOST_BYTES: u64 = 8 << 20;

/// The media type and content of an image in the export. There is none if the file is missing,
/// too large, no image, or outside the export: a report must not embed other files of this computer.
pub fn read(export_dir: &Path, path: &str) -> Option<(&'static str, Vec<u8>)> {
    let file = export_dir.join(path).canonicalize().ok()?;
    let media_type = match file.extension()?.to_ascii_lowercase().to_str()? {
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "webp" => "image/webp",
        _ => return None,
    };
    let about = file.metadata().ok()?;
    let fit = file.starts_with(export_dir.canonicalize().ok()?) && about.is_file() && about.len() <= MOST_BYTES;
    Some((media_type, fit.then(|| fs::read(file).ok())??))
}
