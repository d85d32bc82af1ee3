//! Collects the shapes and texts of a figure, in pixels from the top left, for any renderer.

use plotters::style::{Color, RGBAColor};

use super::font::Font;
use super::text::{self, Paragraph};
use super::{Look, Shape};

pub type Point = (f64, f64);

/// Below this width a figure is laid out for a column of a paper.
const NARROW: f64 = 500.0;

pub enum Stroke {
    Line {
        points: Vec<Point>,
        colour: RGBAColor,
        width: f64,
    },
    Polygon {
        points: Vec<Point>,
        colour: RGBAColor,
    },
    Rectangle {
        corners: [Point; 2],
        colour: RGBAColor,
    },
    Disk {
        centre: Point,
        radius: f64,
        colour: RGBAColor,
    },
    /// `at` is level with the middle of the letters.
    Text {
        text: String,
        at: Point,
        font: Font,
    },
}

pub struct Canvas {
    pub width: f64,
    pub strokes: Vec<Stroke>,
}

impl Canvas {
    pub fn new(width: f64) -> Self {
        Self { width, strokes: Vec::new() }
    }

    pub fn is_narrow(&self) -> bool {
        self.width < NARROW
    }

    pub fn line(&mut self, points: &[Point], colour: impl Color, width: f64) {
        self.strokes.push(Stroke::Line { points: points.to_vec(), colour: colour.to_rgba(), width });
    }

    pub fn polygon(&mut self, points: &[Point], colour: impl Color) {
        self.strokes.push(Stroke::Polygon { points: points.to_vec(), colour: colour.to_rgba() });
    }

    pub fn rectangle(&mut self, from: Point, to: Point, colour: impl Color) {
        let corners = [(from.0.min(to.0), from.1.min(to.1)), (from.0.max(to.0), from.1.max(to.1))];
        self.strokes.push(Stroke::Rectangle { corners, colour: colour.to_rgba() });
    }

    pub fn disk(&mut self, centre: Point, radius: f64, colour: impl Color) {
        self.strokes.push(Stroke::Disk { centre, radius, colour: colour.to_rgba() });
    }

    pub fn marker(&mut self, (x, y): Point, radius: f64, look: Look) {
        let (side, tip) = (0.9 * radius, 1.3 * radius);
        match look.shape {
            Shape::Disk => self.disk((x, y), radius, look.colour),
            Shape::Square => self.rectangle((x - side, y - side), (x + side, y + side), look.colour),
            Shape::Diamond => self.polygon(&[(x - tip, y), (x, y - tip), (x + tip, y), (x, y + tip)], look.colour),
        }
    }

    /// One line of our own, such as a number. It is moved inwards if it would leave the figure.
    pub fn text(&mut self, text: &str, (mut x, y): Point, font: Font) {
        if !font.upright {
            let width = text::width(text, font);
            x = x.min(self.width - (1.0 - font.anchor) * width).max(font.anchor * width);
        }
        self.strokes.push(Stroke::Text { text: text.to_owned(), at: (x, y), font });
    }

    /// Lines around the point.
    pub fn paragraph(&mut self, paragraph: &Paragraph, (x, y): Point) {
        let font = paragraph.font;
        for (line, index) in paragraph.lines.iter().zip(0..) {
            let offset = font.leading() * (f64::from(index) + 0.5) - paragraph.height() / 2.0;
            self.text(line, if font.upright { (x + offset, y) } else { (x, y + offset) }, font);
        }
    }

    /// Up to three lines below the point. Returns where they end.
    pub fn text_below(&mut self, text: &str, (x, top): Point, font: Font, room: f64) -> f64 {
        let paragraph = Paragraph::new(text, font, room, 3);
        let shift = (font.anchor * paragraph.width() - x).max(0.0)
            - (x + (1.0 - font.anchor) * paragraph.width() - self.width).max(0.0);
        self.paragraph(&paragraph, (x + shift, top + paragraph.height() / 2.0));
        top + paragraph.height()
    }

    /// Named markers below the point, in as many rows as they need. Returns where they end.
    pub fn legend(&mut self, (left, top): Point, entries: &[(String, Look)]) -> f64 {
        const MARKER: f64 = 14.0;
        let left = if self.is_narrow() { 1.0 } else { left };
        let (mut x, mut top, mut bottom) = (left, top, top);
        for (name, look) in entries {
            let paragraph = Paragraph::new(name, Font::LABEL.starting(), self.width - left - MARKER, 2);
            if x > left && x + MARKER + paragraph.width() > self.width {
                (x, top) = (left, bottom);
            }
            self.marker((x + 5.0, top + Font::LABEL.leading() / 2.0), 4.0, *look);
            self.paragraph(&paragraph, (x + MARKER, top + paragraph.height() / 2.0));
            x += MARKER + paragraph.width() + 14.0;
            bottom = bottom.max(top + paragraph.height().max(Font::LABEL.leading()) + 2.0);
        }
        if entries.is_empty() { bottom } else { bottom + 4.0 }
    }

    /// Names for the left of rows, and the margin that holds them.
    pub fn row_names<'a>(&self, names: impl Iterator<Item = &'a String>, share: f64) -> (Vec<Paragraph>, f64) {
        let names: Vec<_> =
            names.map(|name| Paragraph::new(name, Font::LABEL.ending(), share * self.width, 3)).collect();
        let margin = names.iter().map(Paragraph::width).fold(0.0, f64::max) + 10.0;
        (names, margin)
    }
}
