//! Finds a file's encoding and streams it as UTF-8 with LF line ends.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result};

const MOST_BYTES: u64 = 1 << 30;
const CHUNK: u64 = 1 << 16;

/// A text file that can be read several times.
pub struct Source {
    path: PathBuf,
    /// The bytes of a pipe, which can be read only once.
    held: Option<Vec<u8>>,
    encoding: &'static Encoding,
    guessed: bool,
}

impl Source {
    /// Without `encoding`, goes by the byte-order mark, then tries UTF-8, then guesses a code page.
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Self> {
        let mut source = Self { path: path.to_owned(), held: None, encoding: UTF_8, guessed: false };
        source.inspect(encoding).map_err(|cause| source.error(cause))?;
        Ok(source)
    }

    fn inspect(&mut self, stated: Option<&'static Encoding>) -> io::Result<()> {
        let metadata = self.path.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::other("this is a folder, not a file"));
        }
        let mut size = metadata.len();
        let mut head = Vec::new();
        let mut file = File::open(&self.path)?;
        file.by_ref().take(CHUNK).read_to_end(&mut head)?;
        let marked = marked_encoding(&head)?;
        if !metadata.is_file() {
            file.take(MOST_BYTES).read_to_end(&mut head)?;
            size = head.len() as u64;
            self.held = Some(head);
        }
        if size > MOST_BYTES {
            return Err(io::Error::other("the file is larger than the limit of 1 GiB"));
        }
        if let Some(encoding) = marked.or(stated) {
            self.encoding = encoding;
        } else if self.fails_as_utf8()? {
            self.encoding = self.guess()?;
            self.guessed = true;
        }
        Ok(())
    }

    fn fails_as_utf8(&self) -> io::Result<bool> {
        match io::copy(&mut self.text()?, &mut io::sink()) {
            Err(error) if error.kind() == io::ErrorKind::InvalidData => Ok(true),
            other => other.map(|_| false),
        }
    }

    /// The likeliest code page. A file that is UTF-8 but for a few bytes is damaged, not legacy.
    fn guess(&self) -> io::Result<&'static Encoding> {
        /// Bytes of lines with other than ASCII to look at. The detector is slow.
        const ENOUGH: usize = 1 << 20;
        let (mut sample, mut first_bad) = (Vec::new(), None);
        for (line, number) in BufReader::new(self.bytes()?).split(b'\n').zip(1_u64..) {
            let line = line?;
            first_bad = first_bad.or(str::from_utf8(&line).is_err().then_some(number));
            if sample.len() >= ENOUGH && first_bad.is_some() {
                break;
            }
            if sample.len() < ENOUGH && !line.is_ascii() {
                sample.extend(line.into_iter().take(ENOUGH).chain([b'\n']));
            }
        }
        let good: usize =
            sample.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
        let bad = sample.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
        if let Some(line) = first_bad.filter(|_| good > 2 * bad) {
            return Err(io::Error::other(format!(
                "line {line} is not UTF-8 like the rest of the file; type its accented letters \
                 again"
            )));
        }
        let mut detector = chardetng::EncodingDetector::new();
        detector.feed(&sample, true);
        Ok(detector.guess(None, false))
    }

    fn bytes(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(match &self.held {
            Some(bytes) => Box::new(bytes.as_slice()),
            None => Box::new(File::open(&self.path)?),
        })
    }

    /// The text from its start. It ends with a line end.
    pub fn text(&self) -> io::Result<Decoded<'_>> {
        Ok(Decoded {
            bytes: self.bytes()?,
            decoder: Some(self.encoding.new_decoder_with_bom_removal()),
            ready: Cursor::default(),
            after_cr: false,
            ended: false,
        })
    }

    /// What to tell the reader of the results if the encoding had to be guessed.
    pub fn warning(&self) -> Option<String> {
        let file = self.path.file_name().unwrap_or_default().display();
        let encoding = self.encoding.name();
        self.guessed.then(|| {
            format!(
                "{file} is not UTF-8 and was read as {encoding}. Check that accented letters \
                 look right."
            )
        })
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::input(self, cause)
    }
}

impl Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.path.display().fmt(formatter)
    }
}

/// The encoding that the first bytes give away, or an error if they are not text.
fn marked_encoding(head: &[u8]) -> io::Result<Option<&'static Encoding>> {
    let refuse = |what| Err(io::Error::other(format!("this is {what}; save it as CSV in UTF-8")));
    if head.starts_with(b"PK\x03\x04") || head.starts_with(b"\xD0\xCF\x11\xE0") {
        return refuse("a workbook or an archive");
    }
    if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
        return refuse("UTF-32");
    }
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Ok(Some(encoding));
    }
    let zeros = |offset| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, 0) => Ok(None),
        (even, odd) if odd > 8 * even && odd > head.len() / 8 => Ok(Some(UTF_16LE)),
        (even, odd) if even > 8 * odd && even > head.len() / 8 => Ok(Some(UTF_16BE)),
        _ => refuse("not text"),
    }
}

pub struct Decoded<'a> {
    bytes: Box<dyn Read + 'a>,
    /// Gone after the last chunk.
    decoder: Option<Decoder>,
    ready: Cursor<String>,
    after_cr: bool,
    /// Whether a read has come back empty.
    pub ended: bool,
}

impl Decoded<'_> {
    fn decode_chunk(&mut self, mut decoder: Decoder) -> io::Result<()> {
        let mut chunk = Vec::with_capacity(CHUNK as usize);
        let last = self.bytes.by_ref().take(CHUNK).read_to_end(&mut chunk)? == 0;
        let mut text = String::with_capacity(decoder.max_utf8_buffer_length(chunk.len()).unwrap_or_default());
        let (_, _, malformed) = decoder.decode_to_string(&chunk, &mut text, last);
        if malformed {
            let cause = format!("the text is not valid {}; save it again as UTF-8", decoder.encoding().name());
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        }
        if self.after_cr && text.starts_with('\n') {
            text.remove(0);
        }
        self.after_cr = text.ends_with('\r');
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        if last {
            text.push('\n');
        }
        self.ready = Cursor::new(text);
        self.decoder = (!last).then_some(decoder);
        Ok(())
    }
}

impl Read for Decoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.position() == self.ready.get_ref().len() as u64 {
            let Some(decoder) = self.decoder.take() else {
                break;
            };
            self.decode_chunk(decoder)?;
        }
        let count = self.ready.read(buffer)?;
        self.ended = count == 0;
        Ok(count)
    }
}
