//! Embeds the glyphs of our font that a PDF uses, so that its text can be searched and copied.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Finish, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use crate::error::{Error, Result};
use crate::figure::font::Typeface;

const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub struct Embedding {
    typeface: &'static Typeface,
    glyphs: GlyphRemapper,
    /// Each code's letter, and its width in ems.
    used: BTreeMap<u16, (char, f64)>,
}

impl Embedding {
    pub fn new(bold: bool) -> Self {
        Self { typeface: Typeface::get(bold), glyphs: GlyphRemapper::new(), used: BTreeMap::new() }
    }

    /// Two bytes for each letter that the font has.
    pub fn encode(&mut self, text: &str) -> Vec<u8> {
        let code = |letter| {
            let (glyph, width) = self.typeface.glyph(letter)?;
            let code = self.glyphs.remap(glyph);
            self.used.entry(code).or_insert((letter, width));
            Some(code.to_be_bytes())
        };
        text.chars().filter_map(code).flatten().collect()
    }

    /// Writes the font if it is used, with ids from `next` on.
    pub fn write(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Option<Ref>> {
        if self.used.is_empty() {
            return Ok(None);
        }
        let [font, glyph_font, descriptor, letters, file] = [(); 5].map(|()| next.bump());
        let name = format!("{}+{}", self.tag(), self.typeface.name);
        let name = Name(name.as_bytes());
        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyph_font)
            .to_unicode(letters);

        let mut cid = pdf.cid_font(glyph_font);
        cid.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        cid.cid_to_gid_map_predefined(Name(b"Identity"));
        // Code 0 is the glyph for a missing letter, and the others follow without gaps.
        cid.widths().consecutive(1, self.used.values().map(|(_, ems)| (ems * 1000.0).round() as f32));
        cid.finish();

        let mut metrics = pdf.font_descriptor(descriptor);
        metrics.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(-740.0, -280.0, 1200.0, 1060.0)).font_file2(file);
        metrics.italic_angle(0.0).ascent(750.0).descent(-250.0).cap_height(711.0).stem_v(90.0);
        metrics.finish();

        let mut map = UnicodeCmap::new(Name(b"Letters"), IDENTITY);
        self.used.iter().for_each(|(&code, &(letter, _))| map.pair(code, letter));
        pdf.stream(letters, &map.finish());
        let subset = subsetter::subset(self.typeface.bytes, 0, &self.glyphs).map_err(Error::render)?;
        pdf.stream(file, &subset).pair(Name(b"Length1"), subset.len() as i32);
        Ok(Some(font))
    }

    /// Six capitals that tell this subset from those of other figures in the same paper.
    fn tag(&self) -> String {
        let hash = self.used.values().fold(0_u64, |hash, &(letter, _)| (hash * 131 + u64::from(letter)) % 308_915_753);
        (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8)).collect()
    }
}
