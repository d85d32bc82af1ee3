//! Streams text of any encoding as UTF-8 with LF line ends.

use std::fmt::{self, Display};
use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

const CHUNK: u64 = 1 << 16;

/// Bytes that are not valid in the text's encoding.
#[derive(Debug)]
pub(super) struct Malformed {
    pub line: usize,
    encoding: &'static Encoding,
}

impl Malformed {
    pub fn within(error: &io::Error) -> Option<&Self> {
        error.get_ref()?.downcast_ref()
    }
}

impl Display for Malformed {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = self.encoding.name();
        write!(formatter, "this is not {name} text; type its accented letters again, and save the file as UTF-8")
    }
}

impl std::error::Error for Malformed {}

/// The text ends with a line end.
pub struct Decoded<'a> {
    bytes: Box<dyn Read + 'a>,
    /// Gone after the last chunk.
    decoder: Option<Decoder>,
    ready: Cursor<String>,
    lines: usize,
    after_cr: bool,
    /// Whether a read has come back empty.
    pub(crate) ended: bool,
}

impl<'a> Decoded<'a> {
    pub(super) fn new(bytes: Box<dyn Read + 'a>, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_with_bom_removal());
        Self { bytes, decoder, ready: Cursor::default(), lines: 0, after_cr: false, ended: false }
    }

    fn decode_chunk(&mut self, mut decoder: Decoder) -> io::Result<()> {
        let mut chunk = Vec::with_capacity(CHUNK as usize);
        let last = self.bytes.by_ref().take(CHUNK).read_to_end(&mut chunk)? == 0;
        let mut text = String::with_capacity(decoder.max_utf8_buffer_length(chunk.len()).unwrap_or_default());
        let (outcome, _) = decoder.decode_to_string_without_replacement(&chunk, &mut text, last);
        if self.after_cr && text.starts_with('\n') {
            text.remove(0);
        }
        self.after_cr = text.ends_with('\r');
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        // Joining files leaves byte-order marks inside.
        if text.contains('\u{feff}') {
            text = text.replace('\u{feff}', "");
        }
        let line_ends = |run: &[u8]| usize::from(run.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>());
        self.lines += text.as_bytes().chunks(128).map(line_ends).sum::<usize>();
        if matches!(outcome, DecoderResult::Malformed(..)) {
            return Err(io::Error::other(Malformed { line: self.lines + 1, encoding: decoder.encoding() }));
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
