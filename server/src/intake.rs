//! Adds files to a definition. Pictures go to the store in small batches, so that neither memory nor the writer is held for long.

use crate::clock;
use crate::error::{Error, Result};
use crate::store::{Store, Upload};
use flate2::{Compression, read::GzEncoder};
use orbital_app::definition::Files;
use orbital_app::picture::{self, Examined};
use std::io::Read;

const BATCH_BYTES: usize = 2 << 20;

pub struct Intake<'a> {
    store: &'a Store,
    batch: Vec<Upload>,
}

fn examine(path: &str, content: Vec<u8>) -> Result<Upload> {
    let Examined { picture, cleaned } =
        picture::examine(&content).map_err(|cause| Error::Invalid(format!("`{path}` cannot be used: {cause}.")))?;
    let gzip = |markup: String| {
        let mut gzipped = Vec::new();
        GzEncoder::new(markup.as_bytes(), Compression::default()).read_to_end(&mut gzipped).map(|_| gzipped)
    };
    Ok(Upload { picture, content, cleaned: cleaned.map(gzip).transpose()? })
}

impl<'a> Intake<'a> {
    pub fn new(store: &'a Store) -> Self {
        Self { store, batch: Vec::new() }
    }

    /// A picture that no participant could see is refused.
    pub async fn add(&mut self, files: &mut Files, path: &str, content: Vec<u8>) -> Result<()> {
        let path = path.to_owned();
        if !picture::is_picture(&path) {
            files.sources.insert(path, content);
            return Ok(());
        }
        let (upload, path) = tokio::task::spawn_blocking(move || (examine(&path, content), path)).await?;
        let upload = upload?;
        files.pictures.insert(path, upload.picture.clone());
        self.batch.push(upload);
        if self.batch.iter().map(|upload| upload.content.len()).sum::<usize>() >= BATCH_BYTES {
            self.store.keep_pictures(std::mem::take(&mut self.batch), clock::now()).await?;
        }
        Ok(())
    }

    /// Only after this may the files be saved as a draft or published.
    pub async fn finish(self) -> Result<()> {
        self.store.keep_pictures(self.batch, clock::now()).await
    }
}
