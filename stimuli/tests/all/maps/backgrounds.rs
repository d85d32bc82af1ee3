//! Lines and areas take the same way into the disk as the points.

use orbital_stimuli::{Background, Error, Naming, read_background, read_map};

use super::*;

fn under(points: &str, background: &str) -> Result<(Background, Vec<String>), Error> {
    read_map("f", points.as_bytes(), &ReadOptions::default(), Naming::Flags)
        .unwrap()
        .background("b", background.as_bytes())
}

#[test]
fn a_line_through_the_places_passes_through_the_features() {
    let path = PLACES.map(|(_, lat, lon)| format!("[{lon},{lat}]")).join(",");
    let geojson = feature("", "LineString", &format!("[{path}]"));
    let gpx = written(
        "<gpx><trk><trkseg>",
        |_, lat, lon| format!("<trkpt lat='{lat}' lon='{lon}'/>"),
        "</trkseg></trk></gpx>",
    );
    let kml = written(
        "<kml><Placemark><LineString><coordinates>",
        |_, lat, lon| format!("{lon},{lat},0 "),
        "</coordinates></LineString></Placemark></kml>",
    );
    for points in [plain(), plain().replace("lat,lon", "y,x")] {
        for text in [&geojson, &gpx, &kml] {
            let (background, warnings) = under(&points, text).unwrap();
            assert_eq!((background.lines[0].len(), warnings.len()), (3, 0));
            for (&(x, y), feature) in background.lines[0].iter().zip(read(&points).instance.features) {
                assert!((x - feature.x).hypot(y - feature.y) < 0.01);
            }
        }
    }
}

#[test]
fn tags_tell_water_parks_and_roads() {
    let (ring, line) = ("[[[-57,-26],[-56,-26],[-56,-27],[-57,-26]]]", "[[-57,-26],[-56,-27]]");
    let tagged = |tag: &str, kind, coordinates| feature("", kind, coordinates).replace("\"name\":\"\"", tag);
    let text = collection(&[
        tagged(r#""natural":"water""#, "Polygon", ring),
        tagged(r#""leisure":"park""#, "Polygon", ring),
        tagged(r#""name":"Park""#, "Polygon", ring),
        tagged(r#""waterway":"stream""#, "LineString", line),
        tagged(r#""highway":"primary""#, "LineString", line),
    ]);
    let found = under(&plain(), &text).unwrap().0;
    let counts = [found.waters.len(), found.greens.len(), found.areas.len(), found.rivers.len(), found.roads.len()];
    assert_eq!((counts, found.lines.len()), ([1; 5], 0));
}

#[test]
fn land_on_the_far_side_of_the_globe_does_not_cover_the_map() {
    let far = feature("", "Polygon", "[[[110,15],[135,15],[135,40],[110,40],[110,15]]]");
    let rings = under(&plain(), &far).unwrap().0.areas.remove(0);
    let crossings =
        rings.iter().flat_map(|ring| ring.windows(2)).filter(|s| (s[0].1 > 0.0) != (s[1].1 > 0.0) && s[0].0 > 0.0);
    assert_eq!(crossings.count() % 2, 0);
}

#[test]
fn a_background_that_does_not_suit_the_points_is_told() {
    let line = |coordinates| feature("", "LineString", coordinates);
    let refused = |points: &str, text: &str| under(points, text).unwrap_err().to_string();
    assert!(
        refused(&plain(), &line("[[565000,5938000],[565200,5930000]]")).starts_with("b: the points are in degrees")
    );
    assert!(
        refused(&fixture("metres_no_crs.geojson"), &line("[[9,53],[10,54]]")).contains("the points are in a plane")
    );
    assert!(refused(&plain(), &feature("", "Point", "[1,2]")).contains("no lines or areas"));
    assert!(refused(&plain(), &line("[[1],[2,3]]")).starts_with("b, feature 1: "));
    assert!(under(&plain(), &line("[[9,53],[10,54]]")).unwrap().1[0].contains("outside the disk"));
}

#[test]
fn on_its_own_a_background_covers_the_disk() {
    let area = feature("", "Polygon", "[[[10,60],[10.4,60],[10.4,60.1],[10,60.1],[10,60]]]");
    for (x, y) in read_background("b", area.as_bytes()).unwrap().areas[0][0].iter() {
        assert!((x.abs() - 400.0).abs() < 3.0 && (y.abs() - 200.0).abs() < 3.0, "{x} {y}");
    }
}
