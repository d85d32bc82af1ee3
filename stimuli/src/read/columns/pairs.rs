//! The columns whose headings say that they hold coordinates.

use super::headings::{Headings, among};
use crate::read::angle::Axis;

// In each list, an earlier word is preferred.
const LATITUDE: &str = "latitude lat latitud latitudine breitengrad breedtegraad breite широта 緯度 纬度 위도";
const LONGITUDE: &str = "longitude lon lng long longitud longitudine längengrad laengengrad lengtegraad länge laenge долгота 経度 经度 경도";
const X: &str = "x easting xcoord rechtswert ostwert";
const Y: &str = "y northing ycoord hochwert nordwert";
pub(super) const BOTH: &str = "latlon latlng latlong lonlat lnglat wkt coordinates coords geopoint geopoint2d \
    geolocation geometry thegeom geom point shape location position";
/// These also mean length and width.
pub(super) const MEASURES: &str = "breite länge laenge";
const LENGTH_UNITS: &str = "m km cm mm ft meter meters metre metres feet";
const SIDES: &str = "ns ew dir direction hem hemisphere ref";
const DEGREES: &str = "d dd deg degree degrees grad grados";
pub(super) const MINUTES: &str = "m mm min mins minute minutes minuten minutos";
pub(super) const SECONDS: &str = "s ss sec secs second seconds sek sekunden seg segundos";

fn words_for(axis: Axis) -> &'static str {
    if axis == Axis::Latitude { LATITUDE } else { LONGITUDE }
}

/// What is left of a heading without the word for an axis: `deg` of `LatDeg`.
pub(super) fn beside(heading: &str, axis: Axis) -> Option<&str> {
    let rests = words_for(axis).split_whitespace().filter_map(|w| heading.strip_prefix(w).or(heading.strip_suffix(w)));
    rests.min_by_key(|rest| rest.len())
}

/// The columns that may hold degrees along an axis, the likeliest first.
pub(super) fn of_axis(headings: &Headings, axis: Axis) -> Vec<usize> {
    let is_among = |column: usize, list| beside(&headings.joined[column], axis).is_some_and(|rest| among(list, rest));
    let mut found = headings.exactly(words_for(axis));
    found.extend(headings.columns().filter(|&column| is_among(column, DEGREES)));
    let has_degrees = !found.is_empty();
    found.extend(headings.like(words_for(axis)).into_iter().filter(|c| !found.contains(c)).collect::<Vec<_>>());
    let is_part = |column| has_degrees && [MINUTES, SECONDS, SIDES].iter().any(|list| is_among(column, list));
    found.retain(|&c| !(is_part(c) || headings.has_word(c, MEASURES) && headings.has_word(c, LENGTH_UNITS)));
    found
}

pub(super) fn of_plane(headings: &Headings, is_x: bool) -> Vec<usize> {
    headings.like(if is_x { X } else { Y })
}

/// Columns of longitudes and latitudes that belong together. Both are the same if one heading names both.
pub(super) fn geographic(headings: &Headings) -> Vec<[usize; 2]> {
    let (lons, lats) = (of_axis(headings, Axis::Longitude), of_axis(headings, Axis::Latitude));
    let mut pairs = paired(headings, &lons, &lats, [LONGITUDE, LATITUDE]);
    pairs.retain(|&[lon, lat]| lon != lat || headings.words[lon].len() == 2 && headings.header.len() > 1);
    pairs
}

pub(super) fn plane(headings: &Headings) -> Vec<[usize; 2]> {
    let mut pairs = paired(headings, &of_plane(headings, true), &of_plane(headings, false), [X, Y]);
    pairs.retain(|[x, y]| x != y);
    pairs
}

/// Pairs headings whose other words agree, as `start_lat` and `start_lon`; failing that, the likeliest two.
fn paired(headings: &Headings, firsts: &[usize], seconds: &[usize], lists: [&str; 2]) -> Vec<[usize; 2]> {
    const MAX_PAIRS: usize = 8;
    let others = |column: usize| -> Vec<&String> {
        headings.words[column].iter().filter(|word| !lists.iter().any(|list| among(list, word))).collect()
    };
    let mut free = firsts.to_vec();
    let partner =
        |&second: &usize| Some([free.remove(free.iter().position(|&c| others(c) == others(second))?), second]);
    let pairs: Vec<_> = seconds.iter().take(MAX_PAIRS).filter_map(partner).collect();
    if pairs.is_empty() { firsts.iter().zip(seconds).take(1).map(|(&a, &b)| [a, b]).collect() } else { pairs }
}
