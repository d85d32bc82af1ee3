use crate::definition::check;
use crate::item::{Item, Levels, Purpose, Shown};
use crate::materials::Materials;
use crate::question::QuestionStage;
use crate::questionnaire::fields;
use crate::sequence::{Held, Place, deal};
use crate::testing::{files, generated, sentences, study};
use std::collections::{BTreeMap, BTreeSet};

const SMALL: &str = "[design]\nlabels = \"uniform\"\nsizes = [6, 8]\ndistributions = \"uo\"\n";
const PLACES: &str = "name,lat,lon\nMill,48.400,9.990\nFord,48.402,9.985\nBarn,48.397,9.996\nWell,48.405,9.998\n\
    Gate,48.395,9.987\nPond,48.401,9.993\nKiln,48.404,9.991\nWeir,48.398,9.982\n";
/// From the Mill to the Barn.
const ROAD: &str = r#"{"type":"LineString","coordinates":[[9.990,48.400],[9.996,48.397]]}"#;

fn svg(item: &Item) -> &str {
    let Shown::Drawing { svg, .. } = &item.shown else { panic!() };
    svg
}

fn trials(materials: &Materials) -> impl Iterator<Item = &Item> {
    materials.with_purpose(Purpose::Trial).map(|(_, item)| item)
}

fn place(materials: &Materials, group: &Levels) -> Place {
    Place { group: group.clone(), ..Place::choose(&materials.definition, &Held::new(), &mut crate::seed::rng(1, "")) }
}

fn sequence<'a>(materials: &'a Materials, group: &Levels) -> Vec<&'a Item> {
    let dealt = deal(materials, &place(materials, group), 0, &mut crate::seed::rng(1, ""));
    dealt.stimuli.iter().map(|number| &materials.items[*number]).collect()
}

fn errors(settings: &str) -> String {
    sentences(&check(&files(settings, PLACES)).unwrap_err())
}

#[test]
fn every_setting_is_a_factor_with_a_picture_to_match() {
    let settings = "leaders = [\"sl\", \"or\", \"ror\"]\nbackgrounds = [\"none\", \"generated\"]\n\
        orientations = [\"along\", \"upright\"]\ndiameters_mm = [90, 42.5]\nhighlights = [\"colour\", \"outline\"]\n";
    let materials = study(&format!("{SMALL}{settings}"), "");
    let items = sequence(&materials, &Levels::new());
    assert_eq!((items.len(), materials.definition.trial_count()), (192, 192));
    assert_eq!(items.iter().map(|item| &item.levels).collect::<BTreeSet<_>>().len(), 192);
    assert_eq!(materials.items.iter().map(|item| &item.name).collect::<BTreeSet<_>>().len(), materials.items.len());
    for item in &items {
        let is = |factor: &str, level: &str| item.levels[factor] == level;
        assert_eq!(svg(item).contains("class=\"background\""), is("background", "generated"));
        assert_eq!(svg(item).contains("rotate("), is("orientation", "along"));
        assert_eq!(svg(item).contains("class=\"cue\""), is("highlight", "outline"));
        assert_eq!(item.prompt.contains("circled") || item.prompt.contains("framed"), is("highlight", "outline"));
        assert_eq!(item.width_mm, item.levels["diameter_mm"].parse().ok());
        assert_eq!(item.record.as_ref().unwrap().get().contains("\"tracks\""), is("leader", "ror"));
        assert!(svg(item).starts_with(&format!("<svg width=\"{}\"", item.shown.size().unwrap().0)));
    }
    for factor in &materials.definition.factors {
        for (level, leader) in factor.levels.iter().flat_map(|level| ["sl", "or", "ror"].map(|leader| (level, leader)))
        {
            let own =
                items.iter().filter(|item| item.levels[&factor.name] == *level && item.levels["leader"] == leader);
            let balance: i32 = own.map(|item| if item.columns["mirrored"] == "1" { 1 } else { -1 }).sum();
            assert_eq!(balance, 0, "{} = {level} with {leader}", factor.name);
        }
    }
}

#[test]
fn bends_match_between_tasks_and_settings() {
    let materials = study(&format!("{SMALL}backgrounds = [\"none\", \"generated\"]\n"), "");
    let mut bends: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    for item in trials(&materials).filter(|item| item.levels["leader"] == "or") {
        bends.entry(&item.levels["n"]).or_default().push(item.columns["arc_px"].parse().unwrap());
    }
    for bends in bends.values() {
        assert!(
            bends.len() == 4 && bends.iter().all(|bend| (bend - bends[0]).abs() <= (0.05 * bends[0]).max(2.0) + 0.1)
        );
    }
}

#[test]
fn any_factor_can_vary_between_participants() {
    let all = "[design]\nsizes = [5, 7]\ndistributions = [\"u\", \"o\"]\nbackgrounds = [\"none\", \"generated\"]\n";
    let question = "[[questions]]\nid = \"q\"\nkind = \"likert\"\nper_variant = true\nprompt = \"?\"\n";
    for (between, groups, practice, variants) in [
        ("\"leaders\", \"labels\", \"task\"", 8, 1, 1),
        ("\"sizes\", \"distribution\"", 4, 8, 4),
        ("\"backgrounds\"", 2, 8, 4),
    ] {
        let materials = study(&format!("{all}between = [{between}]\n{question}"), "");
        let definition = &materials.definition;
        assert_eq!((definition.groups().len(), definition.trial_count()), (groups, 64 / groups));
        for group in definition.groups() {
            let items = sequence(&materials, &group);
            assert_eq!(items.len(), definition.trial_count());
            assert!(items.iter().all(|item| group.iter().all(|(factor, level)| item.levels[factor] == *level)));
            assert_eq!((materials.practice(&group).len(), definition.practice_count()), (practice, practice));
            assert_eq!(fields(&materials, QuestionStage::Questionnaire, &place(&materials, &group), 1).len(), variants);
        }
    }
}

#[test]
fn groups_that_differ_in_a_setting_get_the_same_instances_and_targets() {
    let materials = study(&format!("{SMALL}diameters_mm = [40, 120]\nbetween = \"diameters_mm\"\n"), "");
    let asked = |group: &Levels| -> BTreeSet<_> {
        sequence(&materials, group).into_iter().map(|item| (&item.item, &item.levels["leader"], &item.answer)).collect()
    };
    let groups = materials.definition.groups();
    assert!(asked(&groups[0]).len() == 8 && asked(&groups[0]) == asked(&groups[1]));
}

#[test]
fn each_list_has_instances_of_its_own_and_progress_counts_them_all() {
    let checked = || check(&files(&format!("{SMALL}instance_lists = 5\n"), "")).unwrap();
    let mut steps = Vec::new();
    let (materials, _) =
        Materials::generate(checked().definition, Vec::new(), |done, all| steps.push((done, all))).unwrap();
    assert_eq!(steps, (0..=26).map(|done| (done, 26)).collect::<Vec<_>>());
    let mut seen = BTreeSet::new();
    for group in materials.definition.groups() {
        let items = sequence(&materials, &group);
        let first_x = |item: &&Item| item.labeling().unwrap().instance.features[0].x.to_bits();
        let own: BTreeSet<u64> = items.iter().map(first_x).collect();
        assert!(items.len() == 8 && own.len() == 4 && own.is_disjoint(&seen));
        seen.extend(own);
    }
    assert_eq!(seen.len(), 20);
    let again = generated(checked());
    assert_eq!(serde_json::to_string(&materials.items).unwrap(), serde_json::to_string(&again.items).unwrap());
}

#[test]
fn a_background_file_lies_under_its_points_and_is_mirrored_with_them() {
    let settings = "[design]\nlabels = \"uniform\"\nsizes = 5\ndistributions = \"u\"\nbackgrounds = \"maps/Old Road.geojson\"\n\
        [[point_sets]]\nname = \"farm\"\nfile = \"t.csv\"\nname_column = \"name\"\n";
    let mut files = files(settings, PLACES);
    files.sources.insert("maps/Old Road.geojson".into(), ROAD.into());
    let checked = check(&files).unwrap();
    assert!(checked.files.sources.contains_key("maps/Old Road.geojson"));
    let materials = generated(checked);
    let mut targets = BTreeSet::new();
    for item in trials(&materials) {
        assert_eq!(item.levels["background"], "old_road");
        let road = svg(item).split("<path d=\"M").nth(1).unwrap().split('"').next().unwrap();
        let road: Vec<f64> = road.split([' ', 'L']).map(|number| number.parse().unwrap()).collect();
        if item.levels["distribution"] == "custom" {
            let features = item.labeling().unwrap().instance.features;
            let ends = [&features[0], &features[2]].map(|feature| [1.1 * feature.x, -1.1 * feature.y]).concat();
            assert!(road.iter().zip(ends).all(|(drawn, end)| (drawn - end).abs() < 0.2), "{road:?}");
            targets.insert(&item.answer);
        }
    }
    assert_eq!(targets.len(), 2);
    let stored = serde_json::to_value(&materials.definition.design).unwrap();
    assert_eq!(stored["backgrounds"], serde_json::json!(["old_road"]));
}

#[test]
fn columns_of_a_point_set_can_be_named_as_its_error_says() {
    let table = PLACES.replace("name,lat,lon", "what,up,across");
    for (section, key) in [("[[point_sets]]\nname = \"farm\"", "file"), ("[tutorial]", "example")] {
        let settings = format!("{SMALL}{section}\n{key} = \"t.csv\"\n");
        let errors = sentences(&check(&files(&settings, &table)).unwrap_err());
        assert!(errors.contains("lat") && !errors.contains("--"), "{errors}");
        let materials = study(&format!("{settings}lat = \"up\"\nlon = \"across\"\nname_column = \"what\"\n"), &table);
        let mut labelings = materials.items.iter().filter_map(Item::labeling).filter(|labeling| !labeling.mirrored);
        let farm = labelings.find(|labeling| labeling.instance.features[0].name == "Mill").unwrap().instance.features;
        assert!(farm[2].x > farm[0].x && farm[2].y < farm[0].y, "the Barn lies south-east of the Mill");
    }
}

#[test]
fn what_cannot_be_combined_is_refused_with_a_remedy() {
    let map = "[[point_sets]]\nname = \"farm\"\nfile = \"t.csv\"\n";
    for (settings, expected) in [
        ("between = \"orientations\"\n".to_owned(), "`orientations` does not vary"),
        ("between = \"leder\"\n".to_owned(), "leaders"),
        (format!("between = \"sizes\"\n{map}"), "beside [[point_sets]]"),
        ("backgrounds = \"streets\"\n".to_owned(), "\"generated\" or a GeoJSON file"),
        ("backgrounds = \"a.svg\"\n".to_owned(), "`a.svg` is a picture"),
        ("backgrounds = \"t.csv\"\n".to_owned(), "`t.csv` cannot be read"),
        ("diameters_mm = 4\n".to_owned(), "from 20 to 400"),
        ("instance_lists = 200\nrepetitions = 10\n".to_owned(), "have 16000 stimuli"),
    ] {
        let errors = errors(&format!("{SMALL}{settings}"));
        assert!(errors.contains(expected) && errors.lines().count() == 1, "{errors}");
    }
}

#[test]
fn instance_lists_and_the_lists_of_a_table_must_agree() {
    let settings = format!(
        "{SMALL}instance_lists = 2\n[[trial_sets]]\nname = \"s\"\nfile = \"t.csv\"\nprompt = \"?\"\nresponse = \"choice\"\noptions = [\"a\", \"b\"]\n"
    );
    assert_eq!(study(&settings, "text,list\nx,1\ny,2\n").definition.groups().len(), 2);
    let errors = sentences(&check(&files(&settings, "text,list\nx,A\ny,B\n")).unwrap_err());
    assert!(errors.contains("1 to 2"), "{errors}");
}
