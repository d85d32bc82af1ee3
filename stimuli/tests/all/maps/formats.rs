//! Formats and geometries.

use super::*;

const MILL: [(&str, f64, f64); 2] = [("Ford", 50.0, 1.0), ("Barn", 111.0, 1.81)];

#[test]
fn kml_and_wkt_files_have_their_true_bearings() {
    for name in ["places.kml", "ewkt.csv", "wkt_with_line.csv"] {
        assert_bearings(&read(fixture(name)), &MILL);
    }
    assert_bearings(&read(fixture("wkt_with_line.csv")), &[("Ford", 50.0, 1.0), ("Walk", 50.0, 0.5)]);
    assert_bearings(&read(fixture("wikidata_coord.csv")), &[("Toy Museum", 42.0, 1.0), ("Salt Museum", 106.0, 1.31)]);
}

#[test]
fn every_format_gives_the_same_features_without_a_warning() {
    let point = |name: &str, lat, lon| feature(name, "Point", &format!("[{lon},{lat}]"));
    let placemark = |name: &str, lat, lon| {
        format!(
            "<Placemark><name><![CDATA[{name}]]></name><Point><coordinates>\n {lon}, {lat},0 </coordinates></Point></Placemark>"
        )
    };
    let with_data = |name: &str, lat, lon| {
        let data = format!("<k:ExtendedData><k:SimpleData name=\"NAME\">{name}</k:SimpleData></k:ExtendedData>");
        format!("<k:Placemark>{data}<k:Point><k:coordinates>{lon},{lat}</k:coordinates></k:Point></k:Placemark>")
    };
    let listed = |text: String| text.replace(",]", "]");
    for text in [
        written("<kml><Folder><name>All</name>", placemark, "</Folder></kml>"),
        written("<?xml version=\"1.0\"?><k:kml xmlns:k=\"k\">", with_data, "</k:kml>"),
        written("<gpx>", |name, lat, lon| format!("<wpt lat='{lat}' lon='{lon}'><name>{name}</name></wpt>"), "</gpx>"),
        written("", |name, lat, lon| point(name, lat, lon) + "\n", ""),
        written("", |name, lat, lon| format!("\u{1e}{}\n", point(name, lat, lon)), ""),
        listed(written(
            "{\"elements\":[",
            |name, lat, lon| format!(r#"{{"lat":{lat},"lon":{lon},"tags":{{"name":"{name}"}}}},"#),
            "]}",
        )),
        listed(written(
            "{\"features\":[",
            |name, y, x| format!(r#"{{"attributes":{{"NAME":"{name}"}},"geometry":{{"x":{x},"y":{y}}}}},"#),
            "]}",
        )),
        written(
            "name;shape\n",
            |name, lat, lon| format!("{name};{{\"type\":\"Point\",\"coordinates\":[{lon},{lat}]}}\n"),
            "",
        ),
    ] {
        assert_eq!(like_plain(&text), "", "{text}");
    }
}

#[test]
fn wkt_is_read_in_its_common_spellings() {
    for spelling in [
        "Point(X Y)",
        "point ( X  Y )",
        "POINT Z (X Y 80)",
        "POINTZ(X Y 80)",
        "POINT ZM (X Y 80 1)",
        "POINT (X Y 80)",
        "POINT(X, Y)",
        "SRID=4326;POINT(X Y)",
        "<http://www.opengis.net/def/crs/OGC/1.3/CRS84> POINT(X Y)",
        "MULTIPOINT ((X Y))",
        "MULTIPOINT (X Y)",
        "GEOMETRYCOLLECTION (POINT Z (X Y 3))",
        "c(X, Y)",
    ] {
        let row = |name: &str, lat: f64, lon: f64| {
            format!("{name},\"{}\"\n", spelling.replace('X', &lon.to_string()).replace(" Y", &format!(" {lat}")))
        };
        let heading = if spelling.starts_with('c') { "geometry" } else { "where" };
        assert_eq!(like_plain(&written(&format!("name,{heading}\n"), row, "")), "", "{spelling}");
    }
}

#[test]
fn bare_geometries_are_numbered() {
    let points = PLACES.map(|(_, lat, lon)| format!(r#"{{"type":"Point","coordinates":[{lon},{lat}]}}"#));
    let expected = read(plain().replace("name", "remark")).instance;
    for text in [
        points.join("\n"),
        format!(r#"{{"type":"GeometryCollection","geometries":[{}]}}"#, points.join(",")),
        format!(
            r#"{{"type":"MultiPoint","coordinates":[{}]}}"#,
            PLACES.map(|(_, lat, lon)| format!("[{lon},{lat}]")).join(",")
        ),
        written("", |_, lat, lon| format!("POINT ({lon} {lat})\n"), ""),
    ] {
        assert_same(&read(&text).instance, &expected, &text);
    }
    assert_eq!(names(&read(&points[0]).instance), ["1"]);
}

#[test]
fn areas_are_labeled_at_their_centres() {
    let points = read(fixture("mixed_geometry.geojson"));
    let bearings = [("Owl", 38.0, 1.0), ("Hare", 333.0, 1.1), ("Mole", 114.0, 0.95), ("Wren", 198.0, 0.82)];
    let bearings = bearings.map(|(name, bearing, distance)| (format!("{name} Playground"), bearing, distance));
    assert_bearings(
        &points,
        &bearings.each_ref().map(|(name, bearing, distance)| (name.as_str(), *bearing, *distance)),
    );
    assert!(points.warnings[0].contains("inside or on them: feature 1 (Fox Playground)"));
}

#[test]
fn the_point_of_a_hollow_area_or_a_bent_line_lies_on_it() {
    let at = |wkt: &str| {
        let points = read(format!("name;wkt\nO;POINT (1000 1000)\nE;POINT (1100 1000)\nS;{wkt}\n"));
        let [origin, east, shape] = &points.instance.features[..] else { panic!() };
        let scale = 100.0 / (east.x - origin.x);
        ((shape.x - origin.x) * scale, (shape.y - origin.y) * scale)
    };
    let (x, y) = at(
        "POLYGON ((1000 1100, 1100 1100, 1100 1200, 1000 1200, 1000 1100), (1010 1110, 1090 1110, 1090 1190, 1010 1190, 1010 1110))",
    );
    assert!((40.0..50.0).contains(&(x - 50.0).abs().max((y - 150.0).abs())), "{x} {y}");
    let (x, y) = at("LINESTRING (1000 1100, 1000 1200, 1050 1200)");
    assert!(x.abs() < 0.1 && (y - 175.0).abs() < 0.1, "{x} {y}");
    let (x, y) = at("MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((1000 1100, 1100 1100, 1100 1200, 1000 1200, 1000 1100)))");
    assert!((x - 50.0).hypot(y - 150.0) < 0.1, "{x} {y}");
}

#[test]
fn other_formats_are_named() {
    for (text, name) in [
        ("<?xml version=\"1.0\"?><osm></osm>", "OpenStreetMap XML"),
        (r#"{"type":"Topology","objects":{}}"#, "TopoJSON"),
        ("\0\0\u{27}\n\0\0", "a shapefile"),
        ("name,geom\nA,0101000020E6100000000000000000F03F0000000000000040\n", "WKB"),
        ("Mill,48.1,16.2\nFord,48.2,16.3\n", "no header"),
    ] {
        assert!(refusal(text).contains(name), "{}", refusal(text));
    }
}
