//! An angle whose minutes, seconds or hemisphere stand in columns of their own.

use orbital_reader::number::is_missing;

use super::headings::{Headings, among};
use super::pairs::{MINUTES, SECONDS, beside};
use crate::read::{
    angle::{self, Angle, Axis},
    table::{Row, Table},
};

#[derive(Clone, Debug)]
pub(in crate::read) struct AngleColumns {
    pub degrees: usize,
    /// Minutes, and then seconds.
    fractions: Vec<usize>,
    hemisphere: Option<usize>,
    /// What the heading says a value is multiplied by: -1 for degrees west, 1e-7 for `latitudeE7`.
    pub factor: f64,
}

impl AngleColumns {
    pub(super) fn around(degrees: usize, axis: Axis, table: &Table, headings: &Headings) -> Self {
        let numbers =
            |column| table.values(column).into_iter().filter_map(|cell| Some(angle::read(cell).ok()?.degrees));
        let rest = |column: usize| beside(&headings.joined[column], axis);
        let mut parts = vec![degrees];
        for role in [MINUTES, SECONDS] {
            let last = parts[parts.len() - 1];
            let has_role = |&column: &usize| {
                let follows =
                    column == last + 1 && headings.has_word(column, role) && headings.words[column].len() <= 3;
                let is_named = rest(column).is_some_and(|rest| among(role, rest));
                // `lat_min` is also a minimum, and then has a maximum beside it.
                let is_limit = || headings.columns().any(|other| rest(other) == Some("max"));
                column != degrees && (follows || is_named) && numbers(column).next().is_some() && !is_limit()
            };
            match headings.columns().find(has_role).filter(|_| numbers(last).all(|value| value.fract() == 0.0)) {
                Some(column) => parts.push(column),
                None => break,
            }
        }
        let holds_hemispheres = |column: usize, axis: Axis| {
            let cells = table.values(column);
            let is_one = |cell: &&str| angle::hemisphere(cell).is_some_and(|(own, _)| own == axis) || *cell == "O";
            !cells.is_empty() && cells.iter().all(is_one)
        };
        let other = if axis == Axis::Latitude { Axis::Longitude } else { Axis::Latitude };
        let is_hemisphere = |&column: &usize| {
            let is_named = rest(column).is_some() || among("ns ew we", &headings.joined[column]);
            let is_beside = column + 1 == degrees || column == parts[parts.len() - 1] + 1;
            let is_vouched = || {
                headings.has_word(column, "hemisphere hem hemi")
                    || headings.columns().any(|c| holds_hemispheres(c, other))
            };
            (is_named || is_beside) && holds_hemispheres(column, axis) && (is_named || is_vouched())
        };
        let hemisphere = headings.columns().find(is_hemisphere);
        let says = |words| headings.has_word(degrees, words);
        let (positive, negative) = if axis == Axis::Latitude { ("n north", "s south") } else { ("e east", "w west") };
        let factor = match () {
            () if says("e7") => 1e-7,
            () if says("e6") => 1e-6,
            () if says(negative) && !says(positive) && hemisphere.is_none() && numbers(degrees).all(|v| v >= 0.0) => {
                -1.0
            }
            () => 1.0,
        };
        Self { degrees, fractions: parts.split_off(1), hemisphere, factor }
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        [self.degrees].into_iter().chain(self.fractions.iter().copied()).chain(self.hemisphere)
    }

    /// The error is a cause that follows the axis's name.
    pub fn read(&self, row: &Row) -> Result<Angle, String> {
        if self.columns().count() == 1 || is_missing(row.cell(self.degrees)) {
            return angle::read(row.cell(self.degrees))
                .map(|angle| Angle { degrees: angle.degrees * self.factor, ..angle });
        }
        let cell = |column| match row.cell(column) {
            "" if self.fractions.contains(&column) => "0",
            cell => cell,
        };
        let angle = angle::read(self.columns().map(cell).collect::<Vec<_>>().join(" ").trim())?;
        Ok(Angle { degrees: angle.degrees * self.factor, ..angle })
    }
}
