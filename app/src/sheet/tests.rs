use crate::definition::check;
use crate::testing::{files, sentences, study};
use proptest::prelude::*;

const SET: &str = "[[trial_sets]]\nname = \"s\"\nfile = \"t.csv\"\n";
const CHOICE: &str = "response = \"choice\"\noptions = [\"left\", \"right\"]\n";
const TWO: &str = "[[factors]]\nname = \"a\"\n[[factors]]\nname = \"b\"\n";

fn assert_said(found: &str, expected: &str) {
    assert!(found.lines().count() == 1 && found.contains(expected), "wanted `{expected}`, got:\n{found}");
}

#[test]
fn each_error_names_its_row_and_column() {
    let (choice, click) = (format!("{SET}{CHOICE}"), format!("{SET}response = \"click\"\n"));
    let number = format!("{SET}response = \"number\"\nmin = 0\nmax = 10\nstep = 1\n");
    let levels = format!("[[factors]]\nname = \"a\"\nlevels = [\"x\", \"y\"]\n{choice}");
    for (settings, table, expected) in [
        (
            &choice,
            "stimulus,answer\na.svg,left\nb.png,left",
            "t.csv, row 3, column `stimulus`: there is no file `b.png`",
        ),
        (&choice, "stimulus,answer\n../a.svg,left", "row 2, column `stimulus`: `../a.svg` is not a usable path"),
        (&choice, "stimulus,answer\na.gif,left", "row 2, column `stimulus`: `a.gif` is not named like a picture"),
        (&choice, "text,answer\nw,lefft", "row 2, column `answer`: `lefft` is no option. Did you mean `left`?"),
        (&choice, "text,role\nw,\nv,practise", "row 3, column `role`: `practise` is no role. Did you mean `practice`?"),
        (&choice, "text,role\nw,\nv,catch", "row 3, column `answer`: a catch trial"),
        (&choice, "text,colour\nw,rot", "row 2, column `colour`"),
        (&choice, "text,exposure_ms\nw,short", "row 2, column `exposure_ms`"),
        (&choice, "picture,answer\na.svg,left", "Head the column of pictures `stimulus`"),
        (&click, "stimulus,answer\na.svg,z", "row 2, column `answer`: `z` is no element that can be clicked"),
        (&click, "text,answer\nw,x", "row 2, column `stimulus`: a click needs an SVG"),
        (&number, "text,answer\nw,11", "row 2, column `answer`: 11 is not from 0 to 10"),
        (
            &number,
            "text,answer,role\nw,1,\nv,2.5,practice",
            "row 3, column `answer`: no participant can give this answer",
        ),
        (&levels, "text,a\nw,x\nv,y\nu,q", "row 4, column `a`: `q` is no level"),
        (&levels, "text,a\nw,x\nv,y\nu,", "row 4, column `a`: this trial has no level"),
        (&levels, "text,a\nw,x", "row 1, column `a`: the level `y` has no rows"),
        (&levels, "text,a,list\nw,x,1\nv,y,2", "row 2, column `a`: `a` is confounded with `list`"),
        (
            &format!("{levels}draw = 2"),
            "text,a\nw,x\nv,x\nu,y",
            "row 4, column `a`: 2 rows are to be drawn, and a = y has 1",
        ),
        (&format!("{TWO}{choice}"), "text,a,b\nw,x,1\nv,y,2", "row 2, column `a`: `a` is confounded with `b`"),
        (&format!("{choice}prompt = \"{{prat}}\""), "text,part\nw,x", "no column `prat`. Did you mean `part`?"),
        (&format!("{choice}min = 1"), "text\nw", "a choice response has no `min`"),
        (&format!("{choice}follow_up = \"sure\""), "text\nw", "`follow_up` names `sure`"),
    ] {
        assert_said(&sentences(&check(&files(settings, table)).err().unwrap_or_default()), expected);
    }
}

#[test]
fn an_uneven_design_is_a_warning_with_its_place() {
    for (table, expected) in [
        (
            "w,x,1\nw,x,2\nw,y,1\nw,y,2\nw,y,2",
            "row 2, column `a`: the design is unbalanced: (a = y, b = 2) has 2 rows, but (a = x, b = 1) has 1",
        ),
        ("w,x,1\nw,x,2\nw,y,1", "a = y, b = 2 has no rows, so the factors are partly confounded"),
    ] {
        let checked = check(&files(&format!("{TWO}{SET}{CHOICE}"), format!("text,a,b\n{table}"))).unwrap();
        assert_said(&sentences(&checked.warnings), expected);
    }
}

#[test]
fn a_forgotten_answer_is_a_warning() {
    let checked = check(&files(&format!("{SET}{CHOICE}"), "text,answer\nw,left\nv,\n")).unwrap();
    assert_said(&sentences(&checked.warnings), "row 3, column `answer`: this trial has no right answer");
}

#[test]
fn a_table_as_people_save_it_gives_the_same_items() {
    let settings =
        format!("[[factors]]\nname = \"Set size\"\n{SET}response = \"number\"\nprompt = \"How {{what}}?\"\n");
    let items = |table: &[u8]| {
        let checked = check(&files(&settings, table)).unwrap_or_else(|errors| panic!("{}", sentences(&errors)));
        serde_json::to_string(&(checked.items, checked.definition.factors)).unwrap()
    };
    let clean =
        items("stimulus,answer,set_size,what,role,block\na.svg,2.5,10,groß,,0.5\na.svg,3,2.5,wide,,1\n".as_bytes());
    assert!(
        clean.contains(r#""levels":["2.5","10"]"#)
            && clean.contains("How groß?")
            && clean.contains(r#""table_block":"0.5""#)
    );
    let spreadsheet = "My trials;;;;;\r\n\r\nStimulus;Answer;Set Size;What;Role;Block\r\nA.SVG;2,5;10,0;groß;;0,5\r\n;;;;;\r\n.\\a.svg ;3;2,5;wide;NA;1\r\n";
    assert_eq!(items(format!("\u{feff}{spreadsheet}").as_bytes()), clean);
    assert_eq!(
        items(
            &format!("\u{feff}{}", spreadsheet.replace(';', "\t"))
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<u8>>()
        ),
        clean
    );
}

#[test]
fn a_study_of_tables_speaks_neutrally_and_one_with_a_design_begins_with_it() {
    let own = study(&format!("{SET}{CHOICE}"), "text\nw");
    let words =
        [own.definition.consent_text(), own.definition.texts.debrief.clone(), own.definition.strings.get("loading")]
            .concat();
    assert!(own.definition.design.is_none() && !words.contains("map"), "{words}");
    let both = study(
        &format!("[design]\nlabels = \"uniform\"\ntasks = \"label\"\nsizes = 5\ndistributions = \"u\"\n{SET}{CHOICE}"),
        "text\nw",
    );
    let sets: Vec<usize> =
        crate::testing::dealt(&both, 1).1.stimuli.iter().map(|number| both.items[*number].set).collect();
    assert_eq!(sets, [0, 0, 1]);
}

#[test]
fn a_hypothesis_must_be_one_that_the_study_can_test() {
    let study = |measure: &str, expect: &str| {
        let hypothesis =
            format!("[[hypotheses]]\nid = \"h\"\nmeasure = \"{measure}\"\nfactor = \"a\"\nexpect = \"{expect}\"\n");
        check(&files(
            &format!("[[factors]]\nname = \"a\"\n{SET}{CHOICE}{hypothesis}"),
            "text,a,answer\nw,n<5,left\nw,Many,left",
        ))
    };
    let stated = serde_json::to_value(&study("time", "n<5 < many").unwrap().definition.hypotheses[0]).unwrap();
    assert_eq!([&stated["a"], &stated["relation"], &stated["b"]], ["n<5", "less", "Many"]);
    for (measure, expect, expected) in [
        ("log_error", "differs", "number or slider responses"),
        ("acuracy", "differs", "Did you mean `accuracy`?"),
        ("time", "Many > few", "`few` is no level"),
        ("time", "Many = n<5", "like margin = 0.05"),
    ] {
        assert_said(&sentences(&study(measure, expect).unwrap_err()), expected);
    }
}

#[test]
fn what_a_text_cannot_show_is_an_error_at_its_line() {
    let study = |text: &str| {
        let mut files = files(&format!("texts.consent = \"texts/c.md\"\n{SET}{CHOICE}"), "text\nw");
        files.sources.insert("texts/c.md".into(), format!("Hello.\n\n{text}").into());
        check(&files)
    };
    for shown in ["![A](../a.svg)", "![A](a.svg)"] {
        let checked = study(&format!("{shown}\n\na<br>b\n\n|a|b|\n|-|-|\n|1|2|")).unwrap();
        assert_eq!((checked.definition.texts.pictures.len(), checked.files.pictures.len()), (1, 1));
    }
    for (text, expected) in [
        ("![A](b.png)", "line 3: there is no file `texts/b.png`"),
        ("![A](https://example.org/a.png)", "line 3: a picture from elsewhere"),
        ("<table><tr><td>1</td></tr></table>", "line 3: the HTML `<table>`"),
        ("|a|b|\n|1|2|", "line 3: this table"),
        ("|a|b|\n|-|-|\n|1|2|3|", "line 5: this table"),
    ] {
        assert_said(&sentences(&study(text).unwrap_err()), expected);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_table_is_refused_or_can_be_dealt(
        rows in prop::collection::vec("(w|),(x|y|),(1|2|),(left|),(practice|catch|||),(A|B||),(1|2|3)", 0..8),
        more in "(|draw = 1|block_by = \"a\"|shuffle = false|staircase.column = \"step\")",
    ) {
        let factors = "[[factors]]\nname = \"a\"\n[[factors]]\nname = \"b\"\nbetween = true\n";
        if let Ok(checked) = check(&files(&format!("{factors}{SET}{CHOICE}{more}"), format!("text,a,b,answer,role,list,step\n{}", rows.join("\n")))) {
            let materials = crate::testing::generated(checked);
            let trials = crate::testing::dealt(&materials, 1).1.stimuli.len();
            prop_assert!((1..=materials.definition.trial_count()).contains(&trials));
        }
    }
}
