//! Lays a figure out twice: wide for the page as SVG, and for a column of a paper as PDF.

mod embedding;
mod foreign;
mod pdf;
mod svg;

use plotters::style::RGBColor;

use super::canvas::Canvas;
use super::font::Font;
use super::text;
use crate::document::Drawing;
use crate::error::Result;
use crate::levels::Kind;

const PAGE_WIDTH: f64 = 820.0;
/// The narrowest column of the usual journals, in points.
const COLUMN_POINTS: f64 = 240.0;
/// A figure that would be taller than a page in one column spans two.
const TALLEST_POINTS: f64 = 620.0;
/// The smallest text then has 7.7 points, and still 7 in the narrower column of LaTeX's `article`.
const POINTS_PER_PIXEL: f64 = 0.7;
const MARK: Font = Font { colour: RGBColor(0x8a, 0x3b, 0x00), anchor: 1.0, ..Font::HEADING };

/// `paint` draws from a given height downwards, and returns where it ends. Only the SVG shows the
/// title; both show the mark of simulated or pilot data.
pub fn draw(title: &str, kind: Kind, paint: impl Fn(&mut Canvas, f64) -> f64) -> Result<Drawing> {
    let mark = kind.mark().map(str::to_uppercase);
    let marked = |width: f64| {
        let mut canvas = Canvas::new(width);
        let bottom = mark.as_ref().map_or(0.0, |mark| canvas.text_below(mark, (width - 1.0, 2.0), MARK, width));
        (canvas, bottom)
    };
    let (mut page, _) = marked(PAGE_WIDTH);
    let room = PAGE_WIDTH - mark.as_ref().map_or(4.0, |mark| text::width(mark, MARK) + 24.0);
    let top = page.text_below(title, (2.0, 2.0), Font { size: 14.0, ..Font::HEADING.starting() }, room);
    let height = paint(&mut page, top.max(18.0) + 10.0);
    let svg = svg::render(&page, (height + 4.0).ceil())?;

    let for_paper = |points: f64| {
        let (mut canvas, top) = marked(points / POINTS_PER_PIXEL);
        (paint(&mut canvas, top + 2.0), canvas)
    };
    let (height, column) = match for_paper(COLUMN_POINTS) {
        (height, _) if height * POINTS_PER_PIXEL > TALLEST_POINTS => for_paper(2.0 * COLUMN_POINTS),
        fitting => fitting,
    };
    let (pdf, transcribed) = pdf::render(&column, (height + 2.0).ceil(), POINTS_PER_PIXEL, kind.mark())?;
    Ok(Drawing { svg, pdf, transcribed })
}
