//! Maps that are easily misread. Bearings are from plain trigonometry on the true positions.

mod backgrounds;
mod columns;
mod coordinates;
mod formats;

use orbital_stimuli::{Instance, Points, ReadOptions, read_points, read_points_with};

const PLACES: [(&str, f64, f64); 3] = [("Mill", -26.5, -57.25), ("Ford", -26.75, -57.125), ("Barn", -26.375, -56.875)];

/// `PLACES`, with each row written from its name, latitude and longitude.
fn written(start: &str, row: impl Fn(&str, f64, f64) -> String, end: &str) -> String {
    start.to_owned() + &PLACES.map(|(name, lat, lon)| row(name, lat, lon)).concat() + end
}

fn plain() -> String {
    written("name,lat,lon\n", |name, lat, lon| format!("{name},{lat},{lon}\n"), "")
}

#[track_caller]
fn read(text: impl AsRef<[u8]>) -> Points {
    let text = text.as_ref();
    read_points("f", text).unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(text)))
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/maps/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn names(instance: &Instance) -> Vec<&str> {
    instance.features.iter().map(|feature| feature.name.as_str()).collect()
}

/// Asserts that a file gives the features of `PLACES`, and returns its warnings.
#[track_caller]
fn like_plain(text: &str) -> String {
    let points = read(text);
    assert_same(&points.instance, &read(plain()).instance, text);
    points.warnings.join("\n")
}

#[track_caller]
fn assert_same(found: &Instance, expected: &Instance, context: &str) {
    assert_eq!(names(found), names(expected), "{context}");
    for (a, b) in found.features.iter().zip(&expected.features) {
        assert!((a.x - b.x).hypot(a.y - b.y) < 0.05 && a.size == b.size, "{a:?} is not {b:?}\n{context}");
    }
}

/// From the first feature to each of the named: degrees clockwise from up, and distance relative to the first named.
#[track_caller]
fn assert_bearings(points: &Points, expected: &[(&str, f64, f64)]) {
    let features = &points.instance.features;
    let way = |name: &str| {
        let to = features.iter().find(|feature| feature.name == name).unwrap();
        let (east, north) = (to.x - features[0].x, to.y - features[0].y);
        (east.atan2(north).to_degrees().rem_euclid(360.0), east.hypot(north))
    };
    for &(name, bearing, distance) in expected {
        let (found, length) = way(name);
        let ratio = length / way(expected[0].0).1;
        assert!((found - bearing).abs() <= 3.0 && (ratio - distance).abs() < 0.03, "{name}: {found}°, {ratio}");
    }
}

/// Reads a file with the flags that a message names after `after`, as a user would paste them.
#[track_caller]
fn following(text: &str, message: &str, after: &str) -> Points {
    let mut rest = message.split_once(after).unwrap_or_else(|| panic!("no {after:?} in {message:?}")).1;
    let mut options = ReadOptions::default();
    while let Some((flag, tail)) = rest.trim_start().strip_prefix("--").and_then(|rest| rest.split_once(' ')) {
        let (value, tail) = match tail.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap(),
            None => tail.split_at(tail.find([' ', ',', '\n']).unwrap_or(tail.len())),
        };
        *match flag {
            "lat" => &mut options.lat,
            "lon" => &mut options.lon,
            "x" => &mut options.x,
            "y" => &mut options.y,
            "size" => &mut options.size,
            other => panic!("--{other}"),
        } = Some(value.trim_end_matches('.').to_owned());
        rest = tail;
    }
    assert_ne!(options, ReadOptions::default(), "{message}");
    read_points_with("f", text.as_bytes(), &options).unwrap()
}

fn refusal(text: &str) -> String {
    read_points("f", text.as_bytes()).unwrap_err().to_string()
}

fn feature(name: &str, kind: &str, coordinates: &str) -> String {
    format!(
        r#"{{"type":"Feature","properties":{{"name":"{name}"}},"geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#
    )
}

fn collection(features: &[String]) -> String {
    format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(","))
}
