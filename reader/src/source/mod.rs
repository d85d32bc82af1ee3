//! A file that can be read several times: unpacked, of a known syntax, and decoded.

mod archive;
mod decoded;
mod encoding;
mod format;

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};
use flate2::read::MultiGzDecoder;

use crate::error::{Error, Result};
use archive::Content;
pub use decoded::Decoded;
use decoded::Malformed;
pub use format::Syntax;

/// The limit for a file on disk, which is streamed.
const MOST_BYTES: u64 = 1 << 30;
/// The limit for workbooks, zip archives and JSON, which are held in memory.
const MOST_HELD_BYTES: u64 = 1 << 28;
/// Format and encoding are told from so many bytes.
const HEAD: u64 = 1 << 16;

#[derive(Clone)]
enum Store {
    File(PathBuf),
    Held(Arc<Vec<u8>>),
}

#[derive(Clone)]
pub struct Source {
    name: String,
    store: Store,
    gzip: bool,
    limit: u64,
    syntax: Syntax,
    encoding: &'static Encoding,
    guessed: bool,
}

impl Source {
    /// Opens a file of up to 1 GiB. A byte-order mark decides the encoding, then `encoding`; without
    /// either, UTF-8 is tried and then a code page is guessed.
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Self> {
        let name = path.display().to_string();
        let found = || {
            let metadata = path.metadata()?;
            if metadata.is_dir() {
                return Err(io::Error::other("this is a folder, not a file"));
            }
            if metadata.is_file() {
                return Ok((Store::File(path.to_owned()), metadata.len()));
            }
            // A pipe can be read only once.
            let (mut pipe, mut bytes) = (File::open(path)?, Vec::new());
            pipe.by_ref().take(HEAD).read_to_end(&mut bytes)?;
            if bytes.iter().any(|&byte| byte != 0) {
                pipe.take(MOST_BYTES).read_to_end(&mut bytes)?;
            }
            let size = bytes.len() as u64;
            Ok((Store::Held(Arc::new(bytes)), size))
        };
        let (store, size) = found().map_err(|cause| Error::new(&name, "", cause))?;
        Self::new(name, store, size, MOST_BYTES, encoding)
    }

    /// Like [`open`](Self::open), for a file in memory that may unpack to `limit` bytes.
    pub fn of_bytes(name: &str, bytes: &[u8], limit: u64, encoding: Option<&'static Encoding>) -> Result<Self> {
        Self::new(name.to_owned(), Store::Held(Arc::new(bytes.to_vec())), bytes.len() as u64, limit, encoding)
    }

    fn new(name: String, store: Store, size: u64, limit: u64, stated: Option<&'static Encoding>) -> Result<Self> {
        let mut source =
            Self { name, store, gzip: false, limit, syntax: Syntax::Delimited, encoding: UTF_8, guessed: false };
        if size > limit {
            return Err(source.error(too_large(limit, false)));
        }
        source.unpack().map_err(|cause| source.failure(&cause))?;
        if source.syntax == Syntax::Delimited {
            source.inspect_text(stated).map_err(|cause| source.failure(&cause))?;
        }
        Ok(source)
    }

    fn unpack(&mut self) -> io::Result<()> {
        if head(self.bytes()?)?.starts_with(b"\x1f\x8b") {
            self.gzip = true;
            let damaged = |cause| io::Error::other(format!("this gzip file is damaged ({cause}); get it again"));
            if io::copy(&mut self.bytes()?.take(self.limit + 1), &mut io::sink()).map_err(damaged)? > self.limit {
                return Err(io::Error::other(too_large(self.limit, true)));
            }
        }
        // Twice, as a zipped folder may hold a workbook.
        for _ in 0..2 {
            if self.syntax == Syntax::Delimited && head(self.bytes()?)?.starts_with(b"PK\x03\x04") {
                let bytes = self.hold(self.bytes()?)?;
                match archive::open(&bytes, self.held_limit()).map_err(io::Error::other)? {
                    Content::Workbook(syntax) => self.syntax = syntax,
                    Content::File(bytes) => (self.store, self.gzip) = (Store::Held(Arc::new(bytes)), false),
                }
            }
        }
        Ok(())
    }

    fn inspect_text(&mut self, stated: Option<&'static Encoding>) -> io::Result<()> {
        let start = head(self.bytes()?)?;
        format::check_bytes(&start).map_err(io::Error::other)?;
        if let Some(encoding) = encoding::marked(&start).map_err(io::Error::other)?.or(stated) {
            self.encoding = encoding;
        } else if let Err(error) = self.text().and_then(|mut text| io::copy(&mut text, &mut io::sink())) {
            if Malformed::within(&error).is_none() {
                return Err(error);
            }
            let declared = encoding::declared(&start);
            self.guessed = declared.is_none();
            self.encoding = declared.map_or_else(|| encoding::guess(self.bytes()?), Ok)?;
            if self.encoding == UTF_8 {
                return Err(error);
            }
        }
        let start = self.text().and_then(head)?;
        self.syntax = format::of_text(&String::from_utf8_lossy(&start)).map_err(io::Error::other)?;
        Ok(())
    }

    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    pub(crate) fn bytes(&self) -> io::Result<Box<dyn Read + '_>> {
        let stored: Box<dyn Read> = match &self.store {
            Store::Held(bytes) => Box::new(bytes.as_slice()),
            Store::File(path) => Box::new(File::open(path)?),
        };
        Ok(if self.gzip { Box::new(MultiGzDecoder::new(stored)) } else { stored })
    }

    /// The text from its start.
    pub fn text(&self) -> io::Result<Decoded<'_>> {
        Ok(Decoded::new(self.bytes()?, self.encoding))
    }

    pub fn whole_text(&self) -> Result<String> {
        let read = || {
            if io::copy(&mut self.bytes()?.take(self.held_limit() + 1), &mut io::sink())? > self.held_limit() {
                return Err(io::Error::other(too_large(self.held_limit(), self.gzip)));
            }
            io::read_to_string(self.text()?)
        };
        let mut text = read().map_err(|cause| self.failure(&cause))?;
        // DOS ends a file with Ctrl-Z.
        text.truncate(text.trim_end_matches(['\n', '\u{1a}', '\0']).len());
        Ok(text)
    }

    pub(crate) fn held_limit(&self) -> u64 {
        self.limit.min(MOST_HELD_BYTES)
    }

    pub(crate) fn hold(&self, content: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if content.take(self.held_limit() + 1).read_to_end(&mut bytes)? as u64 > self.held_limit() {
            return Err(io::Error::other(too_large(self.held_limit(), self.gzip)));
        }
        Ok(bytes)
    }

    /// The encoding's name, if it had to be guessed.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.guessed.then(|| self.encoding.name())
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(&self.name, "", cause)
    }

    pub(crate) fn failure(&self, cause: &io::Error) -> Error {
        let place = Malformed::within(cause).map(|malformed| format!("line {}", malformed.line));
        Error::new(&self.name, place.unwrap_or_default(), cause)
    }
}

impl Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.name)
    }
}

fn head(content: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    content.take(HEAD).read_to_end(&mut head)?;
    Ok(head)
}

pub(crate) fn too_large(limit: u64, unpacked: bool) -> String {
    let limit = if limit >= 1 << 30 { format!("{} GiB", limit >> 30) } else { format!("{} MiB", limit >> 20) };
    format!("the file is larger than the limit of {limit}{}", if unpacked { " when unpacked" } else { "" })
}
