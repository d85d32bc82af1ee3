//! Columns that only look right, and what is said about the choice.

use orbital_stimuli::{Naming, read_map};

use super::*;

#[test]
fn lengths_are_not_longitudes() {
    let text = fixture("length_and_width.csv");
    let bearings = [("Südbrücke", 179.0, 1.0), ("Westbrücke", 231.0, 0.8), ("Ostbrücke", 127.0, 0.78)];
    assert_bearings(&read(&text), &bearings);
    let without_units = read(text.replace(" (m)", ""));
    assert_bearings(&without_units, &bearings);
    assert!(without_units.warnings[0].ends_with("use --lat Breite --lon Länge."));
    assert_eq!(like_plain(&plain().replace("lat,lon", "Breite,Länge")), "");
}

#[test]
fn of_several_positions_the_other_can_be_chosen() {
    let row = |name: &str, lat: f64, lon: f64| format!("{name},{},{},{lon},{lat}\n", -lat, -lon);
    let text = written("name,start lat,start lon,end lon,end lat\n", row, "");
    let warning = &read(&text).warnings[0];
    assert!(warning.starts_with("Positions were taken from \"start lat\", \"start lon\"."));
    assert_same(&following(&text, warning, "use ").instance, &read(plain()).instance, &text);
    let empty = written("name,lat,lon,wkt\n", |name, lat, lon| format!("{name},,,POINT ({lon} {lat})\n"), "");
    assert!(like_plain(&empty).contains("taken from \"wkt\""));
}

#[test]
fn names_are_those_of_the_places() {
    for (file, column) in [("labels_wikidata.geojson", "itemLabel"), ("labels_contact.csv", "Establishment")] {
        let points = read(fixture(file));
        assert_eq!(names(&points.instance), ["Rock Chapel", "Old Granary", "Salt Tower", "Stone Bridge"]);
        assert!(
            points.warnings[0]
                .starts_with(&format!("Names were taken from the column \"{column}\". Choose another with --name"))
        );
    }
    for (header, other) in [
        ("HeadFirstName,EstablishmentName", "Pat NAME"),
        ("Contact name,Skola", "Pat NAME"),
        ("city,stop_name", "Greytown"),
        ("LA (name),SCHNAME", "NAMEshire"),
        ("name,title", ""),
    ] {
        let row = |name: &str, lat, lon| format!("{},{name},{lat},{lon}\n", other.replace("NAME", name));
        assert!(like_plain(&written(&format!("{header},lat,lon\n"), row, "")).contains("Names were taken"), "{header}");
    }
    assert_eq!(names(&read(plain().replace("name", "Owner name")).instance), ["1", "2", "3"]);
}

#[test]
fn a_column_called_size_is_used_aloud_or_not_at_all() {
    let text = fixture("size_is_text.csv");
    assert_eq!(read(&text).instance, read(text.replace("size", "kind")).instance);
    let hectares = written("name,lat,lon,size\n", |name, lat, lon| format!("{name},{lat},{lon},{}\n", -lat), "");
    let points = read(&hectares);
    assert_eq!(points.instance.features[0].size, 26.5);
    assert_eq!(following(&hectares, &points.warnings[0], "use "), read(plain()));
    let zero = hectares.replace(",26.5", ",0");
    assert_eq!(following(&zero, &refusal(&zero), "use "), read(plain()));
}

#[test]
fn a_definition_is_told_of_its_settings_instead_of_flags() {
    let said = |text: &str| match read_map("f", text.as_bytes(), &ReadOptions::default(), Naming::Settings) {
        Ok(map) => map.points.warnings.concat(),
        Err(error) => error.to_string(),
    };
    for (text, setting) in [
        (fixture("labels_contact.csv"), "with name_column"),
        (fixture("x_is_latitude.csv"), "lon = \"Y\" and lat = \"X\""),
        ("name,lat,lon,size\nA,1,2,3\n".to_owned(), "size_column = \"none\""),
        ("name,up,along\nA,1,2\n".to_owned(), "with lat and lon or x and y"),
    ] {
        assert!(said(&text).contains(setting) && !said(&text).contains("--"), "{}", said(&text));
    }
}

#[test]
fn a_further_column_gives_a_value_for_each_feature() {
    let text = "name;lat;lon;People;Age\nA;1;2;1.200,5;3\nLost;;;7;\nB;2;3;40;NA\n";
    let map = read_map("f", text.as_bytes(), &ReadOptions::default(), Naming::Flags).unwrap();
    assert_eq!(map.values("people"), Ok(vec![1200.5, 40.0]));
    assert_eq!(map.values("age").unwrap_err().to_string(), "f, row 4 (B): its \"Age\" is \"NA\", not a finite number");
}
