//! A way to set names in a ring: the room that it leaves a label, and the markup.

use std::f64::consts::PI;

use super::{
    caption::{self, Caption},
    font,
    line::{Line, in_upper_half},
    markup::{Point, Short},
    scene::{GAP, Ring, Slot, text_room},
    wrap::Name,
};

/// From one line to the next, in ems.
pub(super) const LEADING: f64 = 1.15;
/// Around the text, across the ring, in pixels.
pub(super) const MARGIN: f64 = 5.0;
const MAX_LINES: usize = 6;

/// How lines of text lie in the ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Along,
    /// Like spokes.
    Across,
    /// Horizontal.
    Upright,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub ring: Ring,
    pub font_px: f64,
    pub direction: Direction,
}

impl Setting {
    /// Across the ring, a narrow label has smaller text than the others.
    pub fn font_in(self, slot: Slot) -> f64 {
        match self.direction {
            Direction::Across => self.font_px.min(slot.width * self.ring.inner / 1.3),
            Direction::Along | Direction::Upright => self.font_px,
        }
    }

    /// The ems that a line may take if the label has one line, two lines, and so on.
    pub fn rooms(self, slot: Slot) -> Vec<f64> {
        let (ring, font_px) = (self.ring, self.font_in(slot));
        let room = |lines: usize| {
            let spread = (lines - 1) as f64 * LEADING * font_px;
            let (pixels, depth) = match self.direction {
                Direction::Along => {
                    (text_room(ring.middle() - spread / 2.0, slot.width), ring.thickness() - MARGIN + 0.5)
                }
                Direction::Across => (ring.thickness() - 2.0 * MARGIN, slot.width.min(1.0) * ring.inner - GAP),
                Direction::Upright => (self.upright(slot, lines).room, f64::INFINITY),
            };
            (lines == 1 || (pixels > font_px && spread + LEADING * font_px <= depth)).then_some(pixels / font_px)
        };
        (1..=MAX_LINES).map_while(room).collect()
    }

    /// Sets each name in its slot.
    pub fn captions(self, names: &[Name], slots: &[Slot]) -> Vec<Caption> {
        caption::set_apart(names, &slots.iter().map(|&slot| self.rooms(slot)).collect::<Vec<_>>())
    }

    /// The `<text>` elements of a caption.
    pub fn markup(self, caption: &Caption, slot: Slot) -> String {
        let (font_px, middle, port) = (self.font_in(slot), self.ring.middle(), slot.port);
        let set = |(k, text): (usize, &String)| {
            let line = Line { text, right_to_left: caption.right_to_left, font_px };
            let down = (k as f64 - (caption.lines.len() - 1) as f64 / 2.0) * LEADING * font_px;
            match self.direction {
                Direction::Along => {
                    line.along_ring(if in_upper_half(port) { middle - down } else { middle + down }, port)
                }
                Direction::Across if libm::cos(port) >= 0.0 => line.straight(Point { x: middle, y: down }, -port),
                Direction::Across => line.straight(Point { x: -middle, y: down }, PI - port),
                Direction::Upright => {
                    let Point { x, y } = Point::polar(middle, port);
                    line.straight(
                        Point { x: x + down * self.upright(slot, caption.lines.len()).slant, y: y + down },
                        0.0,
                    )
                }
            }
        };
        let lines: String = caption.lines.iter().enumerate().map(set).collect();
        if font_px < self.font_px { format!(r#"<g font-size="{}">{lines}</g>"#, Short(font_px)) } else { lines }
    }

    /// Upright lines stand one below the other or, if that gives more room, each on the label's axis.
    fn upright(self, slot: Slot, lines: usize) -> Stack {
        let (spread, middle) = ((lines - 1) as f64 * LEADING * self.font_px, self.ring.middle());
        let block = upright_room(self.ring, slot, middle, spread + self.font_px);
        let (sin, cos) = libm::sincos(slot.port);
        let reach = spread / 2.0 / sin.abs().max(1e-9);
        if reach < self.ring.thickness() / 2.0 {
            let [inner, outer] = [-reach, reach].map(|by| upright_room(self.ring, slot, middle + by, self.font_px));
            if inner.min(outer) > 1.15 * block {
                return Stack { room: inner.min(outer), slant: -cos / sin };
            }
        }
        Stack { room: block, slant: 0.0 }
    }

    /// The least ring across which these captions fit.
    pub(super) fn trimmed(self, captions: &[Caption], slots: &[Slot]) -> Ring {
        let longest = |(caption, &slot): (&Caption, _)| {
            caption.lines.iter().map(|line| font::width(line)).fold(1.0, f64::max) * self.font_in(slot)
        };
        Ring::of((captions.iter().zip(slots).map(longest).fold(0.0, f64::max) + 2.0 * MARGIN).ceil())
    }
}

/// Upright lines in a label.
struct Stack {
    /// The pixels that each may take.
    room: f64,
    /// How far to the right a line lies for each pixel that it is farther down.
    slant: f64,
}

/// The width of the widest upright box of `height` that fits a label, around its axis at `radius`.
fn upright_room(ring: Ring, slot: Slot, radius: f64, height: f64) -> f64 {
    const PADDING: f64 = 1.5;
    // By symmetry, the label can be taken to lie in the first quadrant.
    let centre = Point::polar(radius, slot.port);
    let (x, y, half) = (centre.x.abs(), centre.y.abs(), height / 2.0);
    let to_outer = ((ring.outer - PADDING).powi(2) - (y + half).powi(2)).max(0.0).sqrt() - x;
    let hole = (ring.inner + PADDING).powi(2) - (y - half).max(0.0).powi(2);
    let to_inner = if hole > 0.0 { x - hole.sqrt() } else { f64::INFINITY };
    let opening = (slot.width / 2.0).min(PI / 2.0);
    let to_side = |angle: f64| {
        let (sin, cos) = libm::sincos(angle);
        (radius * libm::sin(opening) - GAP / 2.0 - 0.5 - half * cos.abs()) / sin.abs().max(1e-9)
    };
    2.0 * to_outer.min(to_inner).min(to_side(slot.port - opening)).min(to_side(slot.port + opening)).max(0.0)
}
