//! Bad input is refused with its place and cause, and no input makes a reader panic.

use orbital_stimuli::{Leader, MAX_FILE_BYTES, Method, figure, read_points, solve};
use proptest::{collection::vec, prelude::*, sample::select};

use crate::{seeded, using};

#[test]
fn messages_name_the_place_and_the_cause() {
    let instance =
        |feature: &str| format!(r#"{{"radius": 10, "features": [{{"x": 1, "y": 1}}, {{"name": "B", {feature}}}]}}"#);
    let many = format!("x,y\n{}", "1,2\n".repeat(2001));
    for (text, expected) in [
        (" \n", "f: the file is empty"),
        ("name,lat,lon\n", "f: there is no feature"),
        ("name,lat,lon\nA,1,2\n\n\nB,NaN,2\n", "f, row 5 (B): the latitude is \"NaN\", not a finite"),
        ("name,lat,lon\r\n\"A\r\na\",1,2\r\nB,1,\r\n", "f, row 4 (B): the longitude is missing"),
        ("name,lat,lon\nA,134,34\nB,35,33\n", "f, row 2 (A): the latitude 134.0 is not from -90 to 90"),
        ("name,lat,lon\nA,48,1,11,5\n", "f, row 2: 5 cells under 3 column names"),
        ("name,x,y,size\nA,1,2,0\n", "f, row 2 (A): the size must be a number above zero"),
        ("name,x,y\nA,\"1,234\",2\n", "f, row 2 (A): x is \"1,234\", which may mean 1.234 or 1234"),
        ("name,up,along\nA,1,2\n", "f, row 1: no columns of coordinates were recognised among \"name\", \"up\""),
        ("PK\u{3}\u{4}", "f: this is a workbook"),
        (&many, "f, row 2002: this is feature 2001, and the limit is 2000"),
        (&" ".repeat(MAX_FILE_BYTES + 1), "f: the file is larger than the limit of 16 MiB"),
        (&instance(r#""x": NaN, "y": 0"#), "f, feature 2 (B): x is \"NaN\", not a finite"),
        (&instance(r#""x": 6, "y": 8"#), "f, feature 2 (B): (6.0, 8.0) is on or outside the circle"),
        (&instance(r#""x": 0, "y": 0, "size": -1"#), "f, feature 2 (B): the size must be a number above zero"),
        (&instance(r#""x": 0, "y": 0, "size": 1e-9"#), "f, feature 2 (B): the size 1e-9 is less than a millionth"),
        (&instance(r#""x": 0"#), "f, feature 2 (B): y is missing"),
        (r#"{"features": [{"x": 1, "y": 1}]}"#, "f, radius: it is missing"),
        (r#"{"radius": 0, "features": [{"x": 1, "y": 1}]}"#, "f, radius: 0.0 is not a positive number"),
        (r#"{"radius": 1, "features": []}"#, "f, features: there are none"),
        ("{\n\"radius\": 1,}", "f, line 2, column 13: this is not valid JSON"),
    ] {
        let message = read_points("f", text.as_bytes()).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
    let damaged = ["name,x,y\nÄäÖöÜü,1,2\n".as_bytes(), b"\xff,3,4\n"].concat();
    assert!(read_points("f", &damaged).unwrap_err().to_string().starts_with("f, line 3: this is not UTF-8"));
}

/// Whatever is accepted can be solved and drawn.
fn read_and_use(bytes: &[u8]) {
    let _ = orbital_stimuli::read_background("f", bytes);
    let Ok(points) = read_points("f", bytes) else { return };
    for leader in Leader::ALL {
        let solution = solve(&points.instance, leader, &using(Method::Heuristic)).unwrap();
        if solution.total_length.is_some() {
            let svg = figure(&points.instance, leader, &solution).unwrap().svg;
            assert!(!svg.contains("NaN ") && !svg.contains("inf "));
        }
    }
}

const VALID: [&str; 9] = [
    "name;wkt\nA;POLYGON ((0 0, 9 0, 9 9, 8 1, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))\nB;MULTILINESTRING ((1 2, 3 4), (5 5, 5 5))\n",
    "Town,LatD,LatM,NS,LonD,LonM,EW,at\nA,39,10,N,75,20,W,39d1m2sN 7°W\nB,0,0,S,0,0,E,c(1 2)\n",
    r#"{"type":"Polygon","coordinates":[[[0,0],[4,4],[4,0],[0,4],[0,0]]]} {"type":"LineString","coordinates":[[1,2],[3,4]]}"#,
    "<kml><Placemark><name>A</name><Polygon><outerBoundaryIs><LinearRing><coordinates>1,2 3,4 5,2</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>",
    "<gpx><wpt lat='1' lon='2'><name>A&amp;</name></wpt><rte><rtept lat='3' lon='4'/></rte></gpx>",
    "name;lat;lon;size\nÄ;48°12';16,4;2\n\"B\";-3;179.5;1\n",
    "#a\nname,location\n高松,\"34.3,134.0\"\nB,POINT (1 2)\n",
    r#"{"radius":9,"features":[{"name":"A","x":1,"y":2,"size":3},{"x":0,"y":0}]}"#,
    r#"{"features":[{"properties":{"name":"A"},"geometry":{"type":"Point","coordinates":[1,2]}}]}"#,
];
const NUMBERS: [&str; 10] = ["0", "1", "-1", "1e308", "-1.7e308", "5e-324", "1e-300", "90", "0.5", "3"];

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn arbitrary_bytes_do_not_panic(bytes in vec(any::<u8>(), 0..200)) {
        read_and_use(&bytes);
    }

    #[test]
    fn damaged_files_do_not_panic(
        valid in select(&VALID[..]),
        edits in vec((any::<prop::sample::Index>(), 0..3_usize, "[-0-9e.,;\"#°\\[\\]{}:\n é高]{0,2}"), 1..4),
    ) {
        let mut bytes = valid.as_bytes().to_vec();
        for (at, removed, inserted) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..(at + removed).min(bytes.len()), inserted.bytes());
        }
        read_and_use(&bytes);
    }

    #[test]
    fn tangled_areas_do_not_panic(areas in vec(vec(vec((0..5, 0..5), 1..8), 1..3), 1..3)) {
        let list = |items: Vec<String>| format!("({})", items.join(","));
        let ring = |ring: &Vec<(i32, i32)>| list(ring.iter().map(|(x, y)| format!("{x} {y}")).collect());
        let areas = list(areas.iter().map(|rings| list(rings.iter().map(ring).collect())).collect());
        read_points("f", format!("name;wkt\nA;MULTIPOLYGON {areas}\n").as_bytes()).unwrap();
    }

    #[test]
    fn extreme_numbers_do_not_panic(
        header in select(&["x,y,size", "lat,lon,name", "x,y,name"][..]),
        rows in vec([select(&NUMBERS[..]), select(&NUMBERS[..]), select(&NUMBERS[..])], 1..5),
    ) {
        let rows: Vec<String> = rows.iter().map(|row| row.join(",")).collect();
        read_and_use(format!("{header}\n{}", rows.join("\n")).as_bytes());
    }
}
