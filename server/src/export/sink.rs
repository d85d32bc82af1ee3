//! Where an export's files go: into a folder, or into a zip archive that is sent as it is made.

use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use zip::write::{SimpleFileOptions, StreamWriter, ZipWriter};

pub trait Sink {
    fn file(&mut self, path: &str) -> Result<impl Write>;

    fn put(&mut self, path: &str, content: &[u8]) -> Result<()> {
        Ok(self.file(path)?.write_all(content)?)
    }
}

pub struct Folder<'a>(pub &'a Path);

impl Sink for Folder<'_> {
    fn file(&mut self, path: &str) -> Result<impl Write> {
        let path = self.0.join(path);
        let created = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create(&path));
        created.map_err(|cause| Error::io("write", &path, cause))
    }
}

pub struct Zip<W: Write>(ZipWriter<StreamWriter<W>>);

impl<W: Write> Zip<W> {
    pub fn new(out: W) -> Self {
        Self(ZipWriter::new_stream(out))
    }

    pub fn finish(self) -> Result<W> {
        Ok(self.0.finish()?.into_inner())
    }

    /// Adds all that lies below a folder, under `prefix`.
    pub fn add_folder(&mut self, folder: &Path, prefix: &str) -> Result<()> {
        let mut entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.file_type()?.is_dir() {
                self.add_folder(&entry.path(), &format!("{name}/"))?;
            } else {
                self.put(&name, &fs::read(entry.path())?)?;
            }
        }
        Ok(())
    }
}

impl<W: Write> Sink for Zip<W> {
    fn file(&mut self, path: &str) -> Result<impl Write> {
        // The fastest level, since participants need the processor more.
        self.0.start_file(path, SimpleFileOptions::default().compression_level(Some(1)))?;
        Ok(&mut self.0)
    }
}
