//! Spellings, datums, units and orders of coordinates, and positions that are none.

use super::*;

/// A pattern filled with an angle's degrees, minutes, seconds, decimal minutes and hemisphere.
fn spelt(pattern: &str, angle: f64, hemisphere: &str) -> String {
    let minutes = angle.abs().fract() * 60.0;
    let text = pattern.replace("<d>", &angle.abs().trunc().to_string()).replace("<h>", hemisphere);
    let text = text.replace("<m>", &format!("{:02}", minutes.trunc())).replace("<mm>", &format!("{minutes:05.2}"));
    text.replace("<s>", &format!("{:02}", minutes.fract() * 60.0))
}

#[test]
fn degrees_and_minutes_are_read_in_any_usual_form() {
    for pattern in [
        "<d>°<m>'<s>\"<h>",
        "<d>° <m>′ <s>″ <h>",
        "<d>º<m>´<s>´´ <h>",
        "<h> <d>° <mm>'",
        "<h><d> <mm>",
        "<d>:<m>:<s><h>",
        "-<d>:<m>:<s>",
        "<d>-<m>-<s>.0<h>",
        "<d> <m> <s> <h>",
        "<d>d<m>m<s>s<h>",
        "<d> deg <m>' <s>.00\" <h>",
        "<d><m><s><h>",
        "<d><mm><h>",
        "-<d>度<m>分<s>秒",
    ] {
        let both = |between: &'static str| {
            move |name: &str, lat, lon| {
                format!("{name}\t{}{between}{}\n", spelt(pattern, lat, "S"), spelt(pattern, lon, "W"))
            }
        };
        assert_eq!(like_plain(&written("name\tlat\tlon\n", both("\t"), "")), "");
        like_plain(&written("name\tcoordinates\n", both(", "), ""));
        if pattern.contains("<h>") {
            assert_eq!(like_plain(&written("name\tcoordinates\n", both(" "), "")), "");
            assert_eq!(like_plain(&written("name\tlon\tlat\n", both("\t"), "")), "");
        }
    }
    assert_bearings(&read(fixture("dms_colons.csv")), &[("Ford", 128.0, 1.0), ("Barn", 67.0, 1.53)]);
    assert!(refusal("name,lat,lon\nA,48°N,16°O\n").contains("write E or W"));
    assert!(refusal("name,lat,lon\nA,48°70'N,16°E\n").contains("the latitude is \"48°70'N\""));
}

#[test]
fn an_angle_in_several_columns_is_put_together() {
    let bearings = [("Midvale", 290.0, 1.0), ("Westridge", 274.0, 2.18), ("Northpine", 311.0, 1.47)];
    assert_bearings(&read(fixture("dms_columns.csv")), &bearings);
    assert!(
        refusal(&fixture("dms_columns.csv").replace("Midvale,39", "Midvale,")).ends_with("the latitude is missing")
    );
    for (header, pattern) in [
        ("latd,latm,lats,latNS,longd,longm,longs,longEW", "<d>,<m>,<s>,<h>"),
        ("LAT_DEG,LAT_MIN,LAT_DIR,LON_DEG,LON_MIN,LON_DIR", "<d>,<mm>,<h>"),
        ("Latitude,Min,Sec,Longitude,Min,Sec", "-<d>,<m>,<s>"),
        ("Latitude degrees,Latitude minutes,N/S,Longitude degrees,Longitude minutes,E/W", "<d>,<mm>,<h>"),
        ("Dir,Lat,Dir,Lon", "<h>,<d>°<mm>"),
    ] {
        let row = |name: &str, lat, lon| format!("{name},{},{}\n", spelt(pattern, lat, "S"), spelt(pattern, lon, "W"));
        assert!(like_plain(&written(&format!("name,{header}\n"), row, "")).contains("put together"), "{header}");
    }
    let unsigned =
        written("name,Latitude (S),Longitude (W)\n", |name, lat, lon| format!("{name},{},{}\n", -lat, -lon), "");
    assert!(like_plain(&unsigned).contains("multiplied by -1"));
}

#[test]
fn other_datums_are_degrees_and_large_values_a_plane() {
    let text = fixture("datum_4619.geojson");
    let points = read(&text);
    assert_bearings(&points, &[("South", 180.0, 1.0), ("West", 225.0, 0.71), ("East", 135.0, 0.71)]);
    assert_bearings(&following(&text, &points.warnings[0], "use "), &[("South", 180.0, 1.0), ("West", 249.0, 1.38)]);

    let text = fixture("metres_no_crs.geojson");
    let (points, bearings) = (read(&text), [("South", 179.0, 1.0), ("West", 231.0, 0.8), ("East", 127.0, 0.78)]);
    assert_bearings(&points, &bearings);
    assert_bearings(&following(&text, &points.warnings[0], "use "), &[("South", 271.0, 1.0)]);
    assert_bearings(&following(&text, "--x x --y y", ""), &bearings);

    let columns = fixture("length_and_width.csv").replace("Länge (m);Breite (m);X;Y", "a;b;lon;lat");
    assert_bearings(&following(&columns, &refusal(&columns), "use "), &[("Südbrücke", 179.0, 1.0)]);
}

#[test]
fn swapped_axes_are_put_right_or_pointed_out() {
    let text = fixture("x_is_latitude.csv");
    let bearings = [("South", 178.0, 1.0), ("West", 227.0, 0.73), ("East", 131.0, 0.7)];
    assert_bearings(&following(&text, &read(&text).warnings[0], "If they are degrees, use "), &bearings);
    let swapped = read(text.replace("X,Y", "lon,lat"));
    assert_bearings(&swapped, &bearings);
    assert!(swapped.warnings[0].contains("were swapped"));

    let pairs = written("name,location\n", |name, lat, lon| format!("{name},{lon} {lat}\n"), "");
    assert_same(&following(&pairs, &read(&pairs).warnings[0], "use ").instance, &read(plain()).instance, &pairs);
    let one = "name,lat,lon\nA,100,10\nB,80,11\nC,85,20\n";
    assert_eq!(following(one, &refusal(one), "use ").instance, read(one.replace("lat,lon", "lon,lat")).instance);
    let slip = read(plain() + "Hut,-57,-26.5\n");
    assert!(slip.warnings[0].contains("row 5 (Hut) at 4142 km, perhaps with swapped"), "{:?}", slip.warnings);
}

#[test]
fn a_stray_zero_is_skipped_but_not_one_among_its_neighbours() {
    let points = read(fixture("zero_zero.csv"));
    let bearings = [
        ("South Gate", 178.0, 1.0),
        ("West Dock", 232.0, 0.77),
        ("East Dock", 131.0, 0.8),
        ("Old Market", 185.0, 0.45),
    ];
    assert_bearings(&points, &bearings);
    assert!(points.instance.features.len() == 5 && points.warnings[0].ends_with("row 7 (Pop-up Stall)."));
    for text in ["name,lat,lon\nA,0,0\nB,1,0\nC,0,1.5\n", "name,x,y\nA,0,0\nB,90,0\nC,70,40\nD,80,9\n"] {
        assert_eq!(read(text).instance.features[0].name, "A");
    }
}

#[test]
fn rows_without_a_position_are_skipped_by_name() {
    let points = read(fixture("na_position.csv"));
    assert_eq!(names(&points.instance), ["Mill", "Ford", "Barn"]);
    assert_eq!(points.warnings, ["Skipped for lack of a point: row 4 (Lost Hut)."]);
    for void in ["NaN", "null", "None", "-", "#N/A", "?", "not known", "-9999"] {
        assert!(like_plain(&format!("{}Hut,{void},{void}\n", plain())).ends_with("row 5 (Hut)."));
    }
    let wkt = written("name,wkt\n", |name, lat, lon| format!("{name},POINT ({lon} {lat})\n"), "Hut,POINT EMPTY\n");
    assert!(like_plain(&wkt).ends_with("row 5 (Hut)."));
}
