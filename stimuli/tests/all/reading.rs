//! Files as people publish and save them.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use orbital_stimuli::{Instance, Points, ReadOptions, read_points, read_points_with};

const TOWNS: &str = "name,lat,lon\nMünchen,48.137,11.575\nUlm,48.4,9.99\nBad Tölz,47.76,11.56\nHof,50.31,11.92\n";

fn read(text: impl AsRef<[u8]>) -> Points {
    read_points("test", text.as_ref()).unwrap()
}

fn names(instance: &Instance) -> Vec<&str> {
    instance.features.iter().map(|feature| feature.name.as_str()).collect()
}

/// `TOWNS` with each row written anew from its name, latitude and longitude.
fn towns(header: &str, row: impl Fn(&str, &str, &str) -> String) -> String {
    let cells = TOWNS.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    cells.fold(header.to_owned(), |text, cells| text + &row(cells[0], cells[1], cells[2]))
}

fn geojson(extra: &str) -> String {
    let features = towns("", |name, lat, lon| {
        format!(
            r#",{{"type":"Feature","properties":{{"NAME":"{name}","id":null}},"geometry":{{"type":"Point","coordinates":[{lon},{lat},520]}}}}"#
        )
    });
    format!(
        r#"{{"type":"FeatureCollection","crs":{{"properties":{{"name":"urn:ogc:def:crs:EPSG::4326"}}}},"features":[{}{extra}]}}"#,
        &features[1..]
    )
}

#[test]
fn every_ordinary_form_gives_the_same_instance_without_a_warning() {
    let utf16 = |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect();
    let texts = [
        format!("\u{feff}{}", TOWNS.replace('\n', "\r\n")),
        TOWNS.replace('\n', "\r"),
        TOWNS.replace(',', "\t"),
        TOWNS.replace(',', " | "),
        format!("sep=;\n{}", TOWNS.replace(',', ";").replace('.', ",")),
        format!("Location\nTowns, as of May\n\n{}", TOWNS.replace("Ulm", ",,\n\nname,lat,lon\nUlm")),
        TOWNS.replace('ü', "u\u{308}").replace("48.4", "４８．４"),
        towns("\"ID\";\"WGS84_LON\";\"NAME\";\"WGS84_LAT\"\n", |name, lat, lon| format!("1;{lon};\"{name}\";{lat}\n")),
        towns("Town;Lat, deg;Lon, deg;Note\n", |name, lat, lon| format!("{name};{lat}° N;{lon}°E;\n")),
        towns("address,city,geo_lat,geo_lon\n", |name, lat, lon| format!("\"a, b\",{name},{lat},{lon}\n")),
        towns("title,decimalLatitude,decimalLongitude\n", |name, lat, lon| format!("{name},{lat},{lon}\n")),
        towns("name,WKT\n", |name, lat, lon| format!("{name},POINT ({lon} {lat})\n")),
        towns("#LINK,,\n#property,name,lat_lon\n#type,string,string\n", |name, lat, lon| {
            format!("1,{name},\"{lat},{lon}\"\n")
        }),
        TOWNS.replace("48.4,", "48°24',"),
        geojson(""),
    ];
    let others = [utf16(u16::to_le_bytes, &format!("\u{feff}{TOWNS}")), utf16(u16::to_be_bytes, TOWNS)];
    let expected = read(TOWNS);
    assert_eq!(names(&expected.instance), ["München", "Ulm", "Bad Tölz", "Hof"]);
    assert_eq!(expected.warnings, [""; 0]);
    for bytes in texts.map(String::into_bytes).into_iter().chain(others) {
        assert_eq!(read(&bytes), expected, "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn what_is_skipped_or_assumed_is_told() {
    let line = r#",{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[[0,0],[1,1]]}}"#;
    for (text, warning) in [
        (TOWNS.replace("Ulm", "Atlantis,,\nUlm"), "lack of a point: row 3"),
        (format!("{TOWNS}Total,194.6,45\n"), "total in row 6"),
        (geojson(line), "lack of a point: feature 5"),
        (towns("name,location\n", |name, lat, lon| format!("{name},\"{lat}, {lon}\"\n")), "latitude, then longitude"),
    ] {
        let points = read(text);
        assert_eq!(points.instance, read(TOWNS).instance);
        assert!(points.warnings.len() == 1 && points.warnings[0].contains(warning), "{:?}", points.warnings);
    }
    let unnamed = read(TOWNS.replace("name", "remark"));
    assert_eq!(names(&unnamed.instance), ["1", "2", "3", "4"]);
    assert!(unnamed.warnings[0].contains("--name"));
}

#[test]
fn a_legacy_encoding_is_guessed_aloud_or_named() {
    for (encoding, name) in
        [(WINDOWS_1252, "Bad Tölz"), (WINDOWS_1251, "Нижний Новгород"), (SHIFT_JIS, "さくら公園の資料館")]
    {
        let text = format!("name,x,y\n{name},1,2\n");
        let (bytes, ..) = encoding.encode(&text);
        let guessed = read(&bytes);
        assert_eq!(names(&guessed.instance), [name]);
        assert!(guessed.warnings[0].contains("--encoding"));
        let options = ReadOptions { encoding: Some(encoding.name().into()), ..ReadOptions::default() };
        assert_eq!(read_points_with("test", &bytes, &options).unwrap(), read(text.as_bytes()));
    }
}

#[test]
fn columns_can_be_named() {
    let name = |name: &str| Some(name.to_owned());
    let options = ReadOptions { name: name("stop"), lat: name("UP"), lon: name("along"), ..ReadOptions::default() };
    let text = TOWNS.replace("name,lat,lon", "stop,up,along");
    assert_eq!(read_points_with("test", text.as_bytes(), &options).unwrap(), read(TOWNS));
}

#[test]
fn plane_coordinates_follow_the_files_decimal_mark() {
    let expected = read("name,x,y,size\nA,1200.5,-3.25,2.5\nB,40,2100,1\nC,-700,8,3\n");
    assert_eq!(expected.instance.features[0].size, 2.5);
    for text in [
        "name;x;y;size\nA;1.200,5;\u{2212}3,25;2,5\nB;40;2.100;1\nC;-700;8;3\n",
        "name,x,y,size\nA,\"1,200.5\",-3.25,2.5\nB,40,\"2,100\",1\nC,-700,8,3\n",
        "name;x;y;size\nA;1 200,5;-3,25;2,5\nB;4e1;2'100;1\nC;-700;8;3\n",
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
}

#[test]
fn an_instance_is_taken_as_it_is() {
    let points =
        read(r#"{"radius": 9, "features": [{"name": "Ulm", "x": 1.5, "y": -3, "size": 2.5}, {"x": 0, "y": 0}]}"#);
    let [ulm, other] = &points.instance.features[..] else { panic!() };
    assert_eq!((points.instance.radius, ulm.x, ulm.y, ulm.size, other.size), (9.0, 1.5, -3.0, 2.5, 1.0));
    assert_eq!(points.warnings, [""; 0]);
}

#[test]
fn distances_on_the_globe_are_kept_across_the_antimeridian_and_at_the_pole() {
    for places in [
        [(-17.0, 178.0), (-14.0, -172.0), (-21.0, -175.0), (-9.0, 179.0)],
        [(87.0, 0.0), (88.0, 100.0), (86.0, -170.0), (89.0, 290.0)],
    ] {
        let rows: Vec<String> = places.iter().map(|(lat, lon)| format!("P,{lat},{lon}\n")).collect();
        let features = read(format!("name,lat,lon\n{}", rows.concat())).instance.features;
        let scale = |a: usize, b: usize| {
            let [(lat_a, lon_a), (lat_b, lon_b)] =
                [places[a], places[b]].map(|(lat, lon): (f64, f64)| (lat.to_radians(), lon.to_radians()));
            let arc = (lat_a.sin() * lat_b.sin() + lat_a.cos() * lat_b.cos() * (lon_a - lon_b).cos()).acos();
            (features[a].x - features[b].x).hypot(features[a].y - features[b].y) / arc
        };
        for (a, b) in [(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
            assert!((scale(a, b) / scale(0, 1) - 1.0).abs() < 0.01);
        }
        let reach = features.iter().map(|f| f.x.hypot(f.y)).fold(0.0, f64::max);
        assert!((reach - 170.0).abs() < 0.01);
    }
}

#[test]
fn north_is_up_east_is_right_and_sizes_follow_the_text() {
    let [munich, ulm, toelz, hof] = &read(TOWNS).instance.features[..] else { panic!() };
    assert!(ulm.x < munich.x && toelz.y < munich.y && munich.y < hof.y);
    assert!(ulm.size < munich.size && hof.size < toelz.size);
}

#[test]
fn points_that_would_hide_each_other_are_moved_apart_and_named() {
    let points = read(format!("{TOWNS}Rathaus,48.137,11.575\n"));
    let (a, b) = (&points.instance.features[0], &points.instance.features[4]);
    assert!((5.0..8.0).contains(&(a.x - b.x).hypot(a.y - b.y)));
    assert!(points.warnings[0].ends_with("row 2 (München), row 6 (Rathaus)."));
}
