//! A researcher's picture: what it is, how large, and the copy of an SVG that participants get.

mod css;
mod svg;
#[cfg(test)]
mod tests;
mod vocabulary;
mod xml;

use imagesize::ImageType;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub const MAX_PICTURE_BYTES: usize = 20 << 20;
/// A browser needs four bytes for each, and holds two pictures at a time.
const MAX_PIXELS: f64 = 16_800_000.0;

crate::words!(Format { Png = "png", Jpeg = "jpeg", Webp = "webp", Svg = "svg" });

impl Format {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Jpeg => "image/jpeg",
            Self::Webp => "image/webp",
            Self::Svg => "image/svg+xml",
        }
    }
}

/// What checking a definition needs to know of a picture. Stored as JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    /// SHA-256 of the researcher's file.
    pub hash: String,
    pub bytes: usize,
    pub format: Format,
    /// In CSS pixels.
    pub width: f64,
    pub height: f64,
    /// An SVG's visible elements that had an id or a class.
    pub named: Vec<Named>,
    /// What its copy lacks that may have mattered.
    pub removed: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Named {
    /// Its position among all elements inside the copy, from 0.
    pub place: usize,
    pub id: Option<String>,
    pub classes: Vec<String>,
}

pub struct Examined {
    pub picture: Picture,
    /// Of an SVG, the copy to show.
    pub cleaned: Option<String>,
}

/// By its name. The content decides which format it is.
pub fn is_picture(path: &str) -> bool {
    let ending = path.rsplit_once('.').map_or("", |(_, ending)| ending);
    ["png", "jpg", "jpeg", "webp", "svg"].iter().any(|known| known.eq_ignore_ascii_case(ending))
}

/// Reads a picture, or says why no participant could see it.
pub fn examine(bytes: &[u8]) -> Result<Examined, String> {
    if bytes.len() > MAX_PICTURE_BYTES {
        return Err(format!("it is larger than {} MB", MAX_PICTURE_BYTES >> 20));
    }
    let format = match imagesize::image_type(bytes) {
        Ok(ImageType::Png) => Format::Png,
        Ok(ImageType::Jpeg) => Format::Jpeg,
        Ok(ImageType::Webp) => Format::Webp,
        _ => Format::Svg,
    };
    let hash = format!("{:x}", Sha256::digest(bytes));
    let mut picture =
        Picture { hash, bytes: bytes.len(), format, width: 0.0, height: 0.0, named: Vec::new(), removed: Vec::new() };
    let mut cleaned = None;
    if format == Format::Svg {
        let copy = svg::clean(bytes)?;
        (picture.width, picture.height, picture.named, picture.removed) =
            (copy.width, copy.height, copy.named, copy.removed);
        cleaned = Some(copy.markup);
    } else {
        let size = imagesize::blob_size(bytes).ok().filter(|_| is_whole(format, bytes));
        let size = size.ok_or("it is damaged or cut off")?;
        (picture.width, picture.height) = (size.width as f64, size.height as f64);
    }
    if !(picture.width >= 1.0 && picture.height >= 1.0 && picture.width * picture.height <= MAX_PIXELS) {
        return Err(format!("it has {} × {} pixels, and the limit is 16 million", picture.width, picture.height));
    }
    Ok(Examined { picture, cleaned })
}

/// Whether the file has the end that its format asks for, which an interrupted copy lacks.
fn is_whole(format: Format, bytes: &[u8]) -> bool {
    let last = |mark: &[u8]| bytes.windows(mark.len()).rposition(|window| window == mark);
    match format {
        Format::Png => last(b"IEND").is_some(),
        // The end of the image must follow the start of its data; a thumbnail's comes before.
        Format::Jpeg => last(&[0xff, 0xd9]) > first_scan(bytes),
        Format::Webp => {
            let declared = bytes.get(4..8).and_then(|size| size.try_into().ok()).map(u32::from_le_bytes);
            declared.is_some_and(|size| size as usize + 8 <= bytes.len())
        }
        Format::Svg => true,
    }
}

/// Where the main image's data begins, found by stepping over the segments before it.
fn first_scan(jpeg: &[u8]) -> Option<usize> {
    let mut at = 2;
    while let Some(&[0xff, marker, high, low]) = jpeg.get(at..at + 4) {
        if marker == 0xda {
            return Some(at);
        }
        at += 2 + usize::from(u16::from_be_bytes([high, low]));
    }
    None
}
