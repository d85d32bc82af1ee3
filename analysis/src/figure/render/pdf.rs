//! A canvas as a PDF page with embedded fonts and without transparency, as journals ask for it.

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use plotters::style::{Color, RGBAColor};

use super::embedding::Embedding;
use super::foreign::{Foreign, Run, Segment};
use crate::error::Result;
use crate::figure::canvas::{Canvas, Point, Stroke};
use crate::figure::font::Font;
use crate::figure::text;

/// The baseline lies this many ems below the middle of a line.
const BASELINE: f64 = 0.34;
/// The distance of a quarter circle's control points, in radii.
const KAPPA: f64 = 0.5523;
const FONT_NAMES: [Name; 2] = [Name(b"R"), Name(b"B")];

/// The file, and the texts that had to be written in Latin letters for lack of a font.
pub fn render(canvas: &Canvas, height: f64, scale: f64, mark: Option<&str>) -> Result<(Vec<u8>, Vec<String>)> {
    let mut page = Page {
        content: Content::new(),
        fonts: [false, true].map(Embedding::new),
        foreign: Foreign::default(),
        fill: None,
    };
    let size = [canvas.width, height].map(|pixels| short(pixels * scale));
    page.content
        .transform([scale as f32, 0.0, 0.0, -scale as f32, 0.0, size[1]])
        .set_line_join(LineJoinStyle::RoundJoin);
    canvas.strokes.iter().for_each(|stroke| page.draw(stroke));

    let mut last = Ref::new(1);
    let [catalog, tree, only, content, info] = [(); 5].map(|()| last.bump());
    let mut pdf = Pdf::new();
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids([only]).count(1);
    let mut fonts = Vec::new();
    for (font, name) in page.fonts.iter().zip(FONT_NAMES) {
        fonts.extend(font.write(&mut pdf, &mut last)?.map(|id| (name, id)));
    }
    let mut leaf = pdf.page(only);
    leaf.parent(tree).media_box(Rect::new(0.0, 0.0, size[0], size[1])).contents(content);
    leaf.resources().fonts().pairs(fonts);
    leaf.finish();
    pdf.stream(content, &page.content.finish());
    let mut about = pdf.document_info(info);
    about.producer(TextStr("Orbital Study"));
    if let Some(mark) = mark {
        about.subject(TextStr(mark));
    }
    about.finish();
    Ok((pdf.finish(), page.foreign.transcribed))
}

fn short(value: f64) -> f32 {
    ((value * 100.0).round() / 100.0) as f32
}

/// The colour as it looks on white paper.
fn opaque(RGBAColor(red, green, blue, alpha): RGBAColor) -> [f32; 3] {
    [red, green, blue].map(|channel| short(1.0 - alpha * (1.0 - f64::from(channel) / 255.0)))
}

struct Page {
    content: Content,
    /// Regular and bold.
    fonts: [Embedding; 2],
    foreign: Foreign,
    fill: Option<RGBAColor>,
}

impl Page {
    fn draw(&mut self, stroke: &Stroke) {
        match stroke {
            Stroke::Line { points, .. } | Stroke::Polygon { points, .. } if points.is_empty() => {}
            Stroke::Line { points, colour, width } => {
                let [red, green, blue] = opaque(*colour);
                self.content.set_stroke_rgb(red, green, blue).set_line_width(short(*width));
                self.path(points).stroke();
            }
            Stroke::Polygon { points, colour } => _ = self.fill_with(*colour).path(points).fill_nonzero(),
            Stroke::Rectangle { corners: [from, to], colour } => {
                let [x, y, width, height] = [from.0, from.1, to.0 - from.0, to.1 - from.1].map(short);
                self.fill_with(*colour).content.rect(x, y, width, height).fill_nonzero();
            }
            Stroke::Disk { centre, radius, colour } => self.fill_with(*colour).disk(*centre, *radius),
            Stroke::Text { text, at, font } => self.fill_with(font.colour.to_rgba()).text(text, *at, *font),
        }
    }

    fn fill_with(&mut self, colour: RGBAColor) -> &mut Self {
        if self.fill.replace(colour) != Some(colour) {
            let [red, green, blue] = opaque(colour);
            self.content.set_fill_rgb(red, green, blue);
        }
        self
    }

    fn path(&mut self, points: &[Point]) -> &mut Content {
        self.content.move_to(short(points[0].0), short(points[0].1));
        for &(x, y) in &points[1..] {
            self.content.line_to(short(x), short(y));
        }
        &mut self.content
    }

    fn disk(&mut self, (x, y): Point, radius: f64) {
        self.content.move_to(short(x + radius), short(y));
        for (cos, sin) in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)] {
            let turned =
                |(a, b): Point| (short(x + radius * (a * cos - b * sin)), short(y + radius * (a * sin + b * cos)));
            let [first, second, end] = [(1.0, KAPPA), (KAPPA, 1.0), (0.0, 1.0)].map(turned);
            self.content.cubic_to(first.0, first.1, second.0, second.1, end.0, end.1);
        }
        self.content.fill_nonzero();
    }

    fn text(&mut self, text: &str, (x, y): Point, font: Font) {
        let runs = self.foreign.runs(text, font.bold);
        let ems: f64 = runs.iter().map(|(_, width)| width).sum();
        // Other fonts may be wider than the layout has reckoned.
        let along = font.size.min(text::width(text, font) / ems.max(1e-9));
        let mut pen = -font.anchor * ems * along;
        for (run, width) in runs {
            let drop = BASELINE * font.size;
            let matrix = match font.upright {
                true => [0.0, -along, -font.size, 0.0, x + drop, y - pen],
                false => [along, 0.0, 0.0, -font.size, x + pen, y + drop],
            };
            match run {
                Run::Own(letters) => {
                    let codes = self.fonts[usize::from(font.bold)].encode(&letters);
                    self.content.begin_text().set_font(FONT_NAMES[usize::from(font.bold)], 1.0);
                    self.content.set_text_matrix(matrix.map(short)).show(Str(&codes)).end_text();
                }
                Run::Outline(segments) => self.outline(&segments, matrix.map(short)),
            }
            pen += width * along;
        }
    }

    fn outline(&mut self, segments: &[Segment], matrix: [f32; 6]) {
        self.content.save_state().transform(matrix);
        for segment in segments {
            match *segment {
                Segment::Move([x, y]) => self.content.move_to(x, y),
                Segment::Line([x, y]) => self.content.line_to(x, y),
                Segment::Curve([[a, b], [c, d], [x, y]]) => self.content.cubic_to(a, b, c, d, x, y),
            };
        }
        if !segments.is_empty() {
            self.content.fill_nonzero();
        }
        self.content.restore_state();
    }
}
