//! Letters that our font lacks, as outlines from a font of this machine.

use std::sync::LazyLock;

use fontdb::{Database, FaceInfo, ID, Style};
use rustybuzz::ttf_parser::{Face, GlyphId, OutlineBuilder};
use rustybuzz::{Direction, UnicodeBuffer};
use unicode_bidi::{Level, ParagraphBidiInfo};

use crate::figure::font::Typeface;

/// The machine's fonts, upright sans serifs of normal weight first. They are looked at only if needed.
static INSTALLED: LazyLock<(Database, Vec<ID>)> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    let mut faces: Vec<&FaceInfo> = database.faces().collect();
    faces.sort_by_key(|face| {
        let name = &face.post_script_name;
        let is_sans = ["Sans", "Gothic", "Hei", "Arial"].iter().any(|sign| name.contains(sign)) && !face.monospaced;
        (face.style != Style::Normal, face.weight.0.abs_diff(400), !is_sans, face.stretch.to_number().abs_diff(5), name)
    });
    let order = faces.iter().map(|face| face.id).collect();
    (database, order)
});

/// A piece of an outline, in ems with y up.
#[derive(Clone, Copy)]
pub enum Segment {
    Move([f32; 2]),
    Line([f32; 2]),
    Curve([[f32; 2]; 3]),
}

pub enum Run {
    /// Letters of our own font.
    Own(String),
    Outline(Vec<Segment>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Supplier {
    Own,
    Installed(ID),
    Nobody,
}

#[derive(Default)]
pub struct Foreign {
    /// The fonts that have served so far, which are asked first.
    used: Vec<ID>,
    lacking: Vec<char>,
    /// Texts that no font has, and that were written in Latin letters.
    pub transcribed: Vec<String>,
}

impl Foreign {
    /// A line's runs from left to right, each with its width in ems.
    pub fn runs(&mut self, text: &str, bold: bool) -> Vec<(Run, f64)> {
        let typeface = Typeface::get(bold);
        let own = |letters: String| {
            let width = letters.chars().filter_map(|letter| typeface.glyph(letter)).map(|(_, ems)| ems).sum();
            (Run::Own(letters), width)
        };
        if text.is_ascii() || text.chars().all(|letter| typeface.glyph(letter).is_some()) {
            return vec![own(text.to_owned())];
        }
        let (levels, ranges) = ParagraphBidiInfo::new(text, Some(Level::ltr())).visual_runs(0..text.len());
        let mut runs = Vec::new();
        for range in ranges {
            let leftwards = levels[range.start].is_rtl();
            let mut pieces = self.pieces(&text[range], typeface);
            if leftwards {
                pieces.reverse();
            }
            for (supplier, letters) in pieces {
                runs.push(match supplier {
                    Supplier::Own if leftwards => own(letters.chars().rev().map(mirrored).collect()),
                    Supplier::Own => own(letters),
                    Supplier::Installed(id) => shaped(id, &letters, leftwards).unwrap_or_else(|| own(String::new())),
                    Supplier::Nobody => {
                        let latin = deunicode::deunicode(&letters);
                        self.transcribed.push(letters);
                        own(latin)
                    }
                });
            }
        }
        runs
    }

    /// The text in pieces that one font each supplies.
    fn pieces(&mut self, text: &str, typeface: &Typeface) -> Vec<(Supplier, String)> {
        let mut pieces: Vec<(Supplier, String)> = Vec::new();
        for letter in text.chars() {
            let is_invisible =
                matches!(letter, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{fe00}'..='\u{fe0f}');
            let supplier = match pieces.last() {
                Some((before, _)) if is_invisible => *before,
                _ if is_invisible || typeface.glyph(letter).is_some() => Supplier::Own,
                _ => self.installed(letter).map_or(Supplier::Nobody, Supplier::Installed),
            };
            match pieces.last_mut() {
                Some((before, letters)) if *before == supplier => letters.push(letter),
                _ => pieces.push((supplier, letter.to_string())),
            }
        }
        pieces
    }

    fn installed(&mut self, letter: char) -> Option<ID> {
        if self.lacking.contains(&letter) {
            return None;
        }
        let (database, order) = &*INSTALLED;
        let draws = |bytes: &[u8], index| {
            let face = Face::parse(bytes, index).ok()?;
            let glyph = face.glyph_index(letter)?;
            Some(letter.is_whitespace() || face.glyph_bounding_box(glyph).is_some())
        };
        let found =
            self.used.iter().chain(order).copied().find(|&id| database.with_face_data(id, draws) == Some(Some(true)));
        match found {
            Some(id) if !self.used.contains(&id) => self.used.push(id),
            Some(_) => {}
            None => self.lacking.push(letter),
        }
        found
    }
}

fn mirrored(letter: char) -> char {
    const PAIRS: [char; 10] = ['(', ')', '[', ']', '{', '}', '<', '>', '«', '»'];
    PAIRS.iter().position(|&known| known == letter).map_or(letter, |index| PAIRS[index ^ 1])
}

fn shaped(id: ID, text: &str, leftwards: bool) -> Option<(Run, f64)> {
    let shape = |bytes: &[u8], index| {
        let face = rustybuzz::Face::from_slice(bytes, index)?;
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(if leftwards { Direction::RightToLeft } else { Direction::LeftToRight });
        let glyphs = rustybuzz::shape(&face, &[], buffer);
        let mut pen = Pen { segments: Vec::new(), origin: [0.0; 2], last: [0.0; 2], em: face.units_per_em() as f32 };
        let mut advance = 0.0;
        for (glyph, place) in glyphs.glyph_infos().iter().zip(glyphs.glyph_positions()) {
            pen.origin = [advance + place.x_offset as f32, place.y_offset as f32];
            face.outline_glyph(GlyphId(glyph.glyph_id as u16), &mut pen);
            advance += place.x_advance as f32;
        }
        Some((Run::Outline(pen.segments), f64::from(advance / pen.em)))
    };
    INSTALLED.0.with_face_data(id, shape).flatten()
}

/// Takes outlines in a font's units.
struct Pen {
    segments: Vec<Segment>,
    origin: [f32; 2],
    last: [f32; 2],
    em: f32,
}

impl Pen {
    fn at(&mut self, x: f32, y: f32) -> [f32; 2] {
        self.last = [x, y];
        [x + self.origin[0], y + self.origin[1]].map(|units| (units / self.em * 1000.0).round() / 1000.0)
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.at(x, y);
        self.segments.push(Segment::Move(to));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.at(x, y);
        self.segments.push(Segment::Line(to));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let towards = |end: f32, control: f32| end + (control - end) * 2.0 / 3.0;
        self.curve_to(towards(self.last[0], x1), towards(self.last[1], y1), towards(x, x1), towards(y, y1), x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let points = [self.at(x1, y1), self.at(x2, y2), self.at(x, y)];
        self.segments.push(Segment::Curve(points));
    }

    /// Filling closes each contour.
    fn close(&mut self) {}
}
