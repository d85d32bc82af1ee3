//! An upload while it waits on disk, with its zips opened. No name that it brings reaches the file system.

use crate::console::access::{MAX_UPLOAD, check_csrf};
use crate::error::{Error, Result};
use axum::extract::multipart::MultipartError;
use axum::extract::{DefaultBodyLimit, FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};
use orbital_app::definition::{MAX_BYTES, MAX_FILES, MAX_PICTURES, MAX_PICTURES_BYTES};
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::PathBuf;
use std::time::Duration;
use tokio::io::AsyncWriteExt;
use zip::ZipArchive;

/// Packed or unpacked.
pub const MOST_BYTES: usize = MAX_PICTURES_BYTES + MAX_BYTES;
/// A Mac adds a hidden file for each real one.
pub const MOST_ENTRIES: usize = 2 * (MAX_PICTURES + MAX_FILES);
/// With the headings of its parts.
const MOST_SENT: usize = MOST_BYTES + 500 * MOST_ENTRIES;
const MOST_ZIPS: usize = 50;
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    /// Whether it was chosen by itself, and not as part of a folder or zip.
    pub is_loose: bool,
    /// In a zip, as that claims.
    pub bytes: u64,
    zip: Option<usize>,
    index: usize,
}

pub struct Parcel {
    folder: tempfile::TempDir,
    parts: Vec<Entry>,
    zips: Vec<ZipArchive<BufReader<File>>>,
    unpacked: usize,
}

async fn within_time<T>(step: impl Future<Output = Result<T, MultipartError>>) -> Result<T> {
    tokio::time::timeout(LONGEST_PAUSE, step).await.map_err(|_| Error::Incomplete)?.map_err(|cause| {
        match cause.status() {
            StatusCode::PAYLOAD_TOO_LARGE => Error::TooLarge(MOST_BYTES),
            _ => Error::Invalid(format!("The upload cannot be read: {}.", cause.body_text())),
        }
    })
}

impl Parcel {
    /// Takes no more than a form may hold until the CSRF token has come.
    pub async fn receive(scratch: PathBuf, mut request: Request) -> Result<Self> {
        let headers = request.headers().clone();
        let declared = headers.get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse::<usize>().ok());
        if declared.is_some_and(|length| length > MOST_SENT) {
            return Err(Error::TooLarge(MOST_BYTES));
        }
        DefaultBodyLimit::max(MOST_SENT).apply(&mut request);
        let unreadable = |cause: String| Error::Invalid(format!("The upload cannot be read: {cause}."));
        let mut form = Multipart::from_request(request, &()).await.map_err(|cause| unreadable(cause.body_text()))?;
        tokio::fs::create_dir_all(&scratch).await?;
        let folder = tempfile::tempdir_in(scratch)?;
        let (mut parts, mut token, mut received) = (Vec::new(), Vec::new(), 0);
        let vouched = |token: &[u8]| check_csrf(&headers, std::str::from_utf8(token).ok());
        while let Some(mut part) = within_time(form.next_field()).await? {
            let Some(name) = part.file_name().map(|name| name.replace('\\', "/")) else {
                token.clear();
                while let Some(chunk) = within_time(part.chunk()).await? {
                    token.extend(chunk.iter().take(100_usize.saturating_sub(token.len())));
                }
                continue;
            };
            let (index, start, is_vouched) = (parts.len(), received, vouched(&token));
            if index == MOST_ENTRIES {
                return Err(Error::TooLarge(MOST_BYTES));
            }
            let mut file = tokio::fs::File::create(folder.path().join(index.to_string())).await?;
            while let Some(chunk) = within_time(part.chunk()).await? {
                received += chunk.len();
                if received > MAX_UPLOAD {
                    is_vouched.clone()?;
                }
                file.write_all(&chunk).await?;
            }
            file.flush().await?;
            parts.push(Entry {
                is_loose: !name.contains('/'),
                name,
                bytes: (received - start) as u64,
                zip: None,
                index,
            });
        }
        vouched(&token)?;
        // A browser sends a nameless part for an input in which nothing was chosen.
        parts.retain(|part| !part.name.is_empty());
        Ok(Self { folder, parts, zips: Vec::new(), unpacked: 0 })
    }

    fn part(&self, entry: &Entry) -> Result<File> {
        Ok(File::open(self.folder.path().join(entry.index.to_string()))?)
    }

    /// Its files, with those inside a zip in that zip's place.
    pub fn entries(&mut self) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for part in std::mem::take(&mut self.parts) {
            if !part.name.to_lowercase().ends_with(".zip") {
                entries.push(part);
                continue;
            }
            let damaged =
                |cause| Error::Invalid(format!("Nothing was added: {} cannot be opened ({cause}).", part.name));
            let mut zip = ZipArchive::new(BufReader::new(self.part(&part)?)).map_err(damaged)?;
            if entries.len() + zip.len() > MOST_ENTRIES || self.zips.len() == MOST_ZIPS {
                return Err(Error::TooLarge(MOST_BYTES));
            }
            for index in 0..zip.len() {
                let file = zip.by_index_raw(index).map_err(damaged)?;
                let name = file.name().map_err(damaged)?.replace('\\', "/");
                if file.is_file() {
                    entries.push(Entry {
                        name,
                        is_loose: false,
                        bytes: file.size(),
                        zip: Some(self.zips.len()),
                        index,
                    });
                }
            }
            self.zips.push(zip);
        }
        Ok(entries)
    }

    /// The inner error says why this one file cannot be had. Whatever a zip claims, no more than `most` is unpacked.
    pub fn read(&mut self, entry: &Entry, most: usize) -> Result<Result<Vec<u8>, String>> {
        let too_large = format!("it is larger than {} MB", most >> 20);
        if entry.bytes > most as u64 {
            return Ok(Err(too_large));
        }
        let mut content = Vec::new();
        let outcome = match entry.zip {
            None => Ok(self.part(entry)?.read_to_end(&mut content)?),
            Some(zip) => self.zips[zip]
                .by_index(entry.index)
                .and_then(|file| Ok(file.take(most as u64 + 1).read_to_end(&mut content)?)),
        };
        self.unpacked += content.len();
        Ok(match outcome {
            _ if self.unpacked > MOST_BYTES => return Err(Error::TooLarge(MOST_BYTES)),
            Ok(bytes) if bytes > most => Err(too_large),
            Ok(_) => Ok(content),
            Err(cause) => Err(format!("it cannot be unpacked ({cause})")),
        })
    }
}
