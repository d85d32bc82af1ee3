//! Finds the columns of positions, names and sizes, by their headings and by what they hold.

mod headings;
mod labels;
mod pairs;
mod parts;
mod position;

use orbital_reader::text::{listed, quoted};

use super::{
    angle::Axis,
    geometry,
    options::{ReadOptions, Reading},
    table::Table,
};
use crate::Error;
pub(super) use headings::Headings;
pub(super) use labels::{name, size};
use parts::AngleColumns;
pub(super) use position::{Form, Layout, Position, Spot, on_globe};

/// How much a row looks like the header. Two columns of coordinates count for more than a joined
/// one, which a title may look like.
pub(super) fn rate_header(cells: &[String], options: &ReadOptions) -> usize {
    let headings = Headings::new(cells);
    let named = [&options.lat, &options.lon, &options.x, &options.y, &options.name].into_iter().flatten();
    let pairs = [pairs::geographic(&headings), pairs::plane(&headings)].concat();
    let is_joined = !(pairs.is_empty() && headings.exactly(pairs::BOTH).is_empty());
    2 * named.filter(|name| headings.find(name).is_some()).count()
        + usize::from(pairs.iter().any(|[a, b]| a != b)) * 2
        + usize::from(is_joined && cells.iter().filter(|cell| !cell.is_empty()).count() > 1)
}

pub(super) fn position(table: &Table, reading: &mut Reading) -> Result<Position, Error> {
    let finder = Finder { table, headings: Headings::new(&table.header) };
    let found = match finder.stated(reading) {
        Ok(Some(layout)) => Ok(Position { layout, stated: true }),
        Ok(None) => finder.guessed(reading),
        Err(cause) => Err(cause),
    };
    let position = found.map_err(|cause| Error::input(&table.header_place, cause))?;
    if let Layout::Angles(axes) = &position.layout {
        for (axis, what) in axes.iter().zip(["longitude", "latitude"]).rev() {
            let names = listed(axis.columns().map(|column| &table.header[column]));
            if axis.columns().count() > 1 {
                reading.warn(format!("The {what} was put together from the columns {names}."));
            } else if axis.factor != 1.0 {
                let factor = axis.factor;
                reading.warn(format!(
                    "As its heading says, {names} was multiplied by {factor}. If that is wrong, head it {what}."
                ));
            }
        }
    }
    Ok(position)
}

struct Finder<'a> {
    table: &'a Table,
    headings: Headings<'a>,
}

impl Finder<'_> {
    fn layout(&self, [first, second]: [usize; 2], in_degrees: bool) -> Layout {
        let around = |column, axis| AngleColumns::around(column, axis, self.table, &self.headings);
        match (first == second, in_degrees) {
            (true, _) => Layout::Joined { column: first, swapped: None, in_degrees: None },
            (_, true) => Layout::Angles([around(first, Axis::Longitude), around(second, Axis::Latitude)]),
            (_, false) => {
                let numeric = [&[first, second][..], &self.headings.exactly("size labelsize")].concat();
                Layout::Plane([first, second], self.table.numbers(&numeric))
            }
        }
    }

    /// A column, and which of its two numbers is meant if the name ends in `.x` or `.y`.
    fn named(&self, name: &str) -> Result<(usize, Option<bool>), String> {
        let (whole, part) = name.rsplit_once('.').unwrap_or(("", name));
        let is_second = ["x", "y"].iter().position(|axis| part.eq_ignore_ascii_case(axis)).map(|index| index == 1);
        let of_whole = || if whole.is_empty() { self.with_geometries().next() } else { self.headings.find(whole) };
        let as_part = is_second.and_then(|_| of_whole()).map(|column| (column, is_second));
        self.headings.named(name).map(|column| (column, None)).or_else(|cause| as_part.ok_or(cause))
    }

    fn stated(&self, reading: &Reading) -> Result<Option<Layout>, String> {
        let ReadOptions { lat, lon, x, y, .. } = reading.options;
        let (names, in_degrees) = match (lat.is_some() || lon.is_some(), x.is_some() || y.is_some()) {
            (false, false) => return Ok(None),
            (true, true) => return Err("name either latitude and longitude or x and y, not both".into()),
            (true, false) => ([lon, lat], true),
            (false, true) => ([x, y], false),
        };
        let column = |index: usize| match &names[index] {
            Some(name) => self.named(name),
            None => {
                let axis = [Axis::Longitude, Axis::Latitude][index];
                let found = if in_degrees {
                    pairs::of_axis(&self.headings, axis)
                } else {
                    pairs::of_plane(&self.headings, index == 0)
                };
                found.first().map(|&column| (column, None)).ok_or_else(|| self.none_found(reading))
            }
        };
        Ok(Some(match (column(0)?, column(1)?) {
            ((column, None), (same, None)) if column == same => Layout::Joined {
                column,
                swapped: (!in_degrees).then_some(false),
                in_degrees: (!in_degrees).then_some(false),
            },
            ((first, None), (second, None)) => self.layout([first, second], in_degrees),
            ((column, Some(swapped)), (same, Some(other))) if column == same && swapped != other => {
                Layout::Joined { column, swapped: Some(swapped), in_degrees: Some(in_degrees) }
            }
            _ => return Err("name two columns, or the .x and the .y of one".into()),
        }))
    }

    fn with_geometries(&self) -> impl Iterator<Item = usize> {
        self.headings.columns().filter(|&column| {
            let first = || self.table.sample().take(50).map(|row| self.table.rows[row].cell(column));
            self.table.has_shapes_in(column) || first().any(|cell| geometry::of_text(cell).is_some())
        })
    }

    /// Whether some value has the decimals or the signs of a coordinate rather than of a measure.
    fn is_precise(&self, column: usize) -> bool {
        let decimals = |cell: &str| {
            cell.split(['.', ',']).skip(1).map(|part| part.bytes().take_while(u8::is_ascii_digit).count()).max()
        };
        self.table.values(column).into_iter().any(|cell| cell.contains('°') || decimals(cell) > Some(2))
    }

    /// Every way to find positions, the likeliest first, and how many of them need no explaining.
    fn candidates(&self) -> (Vec<Position>, usize) {
        let headings = &self.headings;
        let is_doubtful =
            |pair: &[usize; 2]| pair.iter().any(|&c| headings.has_word(c, pairs::MEASURES) && !self.is_precise(c));
        let (doubtful, geographic): (Vec<_>, Vec<_>) = pairs::geographic(headings).into_iter().partition(is_doubtful);
        let joined = headings.exactly(pairs::BOTH).into_iter().chain(self.with_geometries());
        let has_pairs = |&column: &usize| {
            let first = self.table.sample().take(20).map(|row| self.table.rows[row].cell(column));
            let is_pair = |cell: &str| cell.matches('.').count() >= 2 || cell.matches('°').count() == 2;
            first.clone().any(is_pair) && self.is_precise(column)
        };
        let mut found: Vec<([usize; 2], bool)> = Vec::new();
        let mut add = |pairs: &mut dyn Iterator<Item = [usize; 2]>, in_degrees| {
            for pair in pairs {
                if found.iter().all(|(known, _)| *known != pair) {
                    found.push((pair, in_degrees));
                }
            }
            found.len()
        };
        add(&mut self.table.has_shapes_in(0).then_some([0, 0]).into_iter(), true);
        add(&mut geographic.into_iter(), true);
        add(&mut pairs::plane(headings).into_iter(), false);
        let sure = add(&mut joined.take(8).map(|column| [column; 2]), true);
        add(&mut doubtful.into_iter(), true);
        add(&mut headings.columns().filter(has_pairs).take(8).map(|column| [column; 2]), true);
        let position = |(pair, in_degrees)| Position { layout: self.layout(pair, in_degrees), stated: false };
        (found.into_iter().map(position).collect(), sure)
    }

    /// Whether most rows that have something there have a position.
    fn is_plausible(&self, position: &Position) -> bool {
        let spots: Vec<_> = self.table.sample().filter_map(|row| position.read(self.table, row).transpose()).collect();
        let is_angles = matches!(position.layout, Layout::Angles(_));
        let fits = |&Spot { at: (a, b), .. }: &Spot| !is_angles || on_globe((a, b)) || on_globe((b, a));
        2 * spots.iter().flatten().filter(|spot| fits(spot)).count() > spots.len()
    }

    fn guessed(&self, reading: &mut Reading) -> Result<Position, String> {
        let (table, (candidates, sure)) = (self.table, self.candidates());
        // A format's own geometry, and an instance's x and y, are no guess.
        let has_shapes = table.shapes.iter().any(|shape| *shape != Ok(None));
        let of_instance = candidates.first().filter(|first| table.radius.is_some() && first.is_plane());
        if let Some(own) = candidates.first().filter(|_| has_shapes).or(of_instance) {
            return Ok(own.clone());
        }
        let mut plausible = candidates.iter().enumerate().filter(|(_, candidate)| self.is_plausible(candidate));
        let Some((index, chosen)) = plausible.next() else {
            return candidates.into_iter().take(sure).next().ok_or_else(|| self.none_found(reading));
        };
        let others: Vec<_> = plausible.map(|(_, other)| other.choice(table, reading.naming)).collect();
        let taken =
            format!("Positions were taken from {}.", listed(chosen.columns().into_iter().map(|c| &table.header[c])));
        if !others.is_empty() {
            reading.warn(format!("{taken} To take others, use {}.", others.join(", or ")));
        } else if index >= sure
            || candidates[..index].iter().any(|passed| !matches!(passed.layout, Layout::Joined { .. }))
        {
            reading.warn(format!("{taken} To take others, {}.", Self::remedy(reading)));
        }
        Ok(chosen.clone())
    }

    fn remedy(reading: &Reading) -> String {
        let [lat, lon, x, y] = ["lat", "lon", "x", "y"].map(|field| reading.naming.option(field));
        format!("name them with {lat} and {lon} or {x} and {y}")
    }

    fn none_found(&self, reading: &Reading) -> String {
        let is_headless = self.table.header.iter().filter(|cell| cell.parse::<f64>().is_ok()).count() >= 2;
        if is_headless {
            return format!("the table seems to have no header; add a first row such as {}", quoted("name,lat,lon"));
        }
        format!(
            "no columns of coordinates were recognised among {}; head them lat and lon or x and y, or {}",
            listed(&self.table.header),
            Self::remedy(reading)
        )
    }
}
