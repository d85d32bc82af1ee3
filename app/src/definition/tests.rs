use super::*;
use proptest::prelude::*;

fn with_main(source: impl AsRef<[u8]>) -> Files {
    let mut files = Files::default_study();
    files.sources.insert(MAIN_FILE.into(), source.as_ref().to_vec());
    files
}

fn default_source() -> String {
    Files::default_study().text(MAIN_FILE).unwrap()
}

fn errors(source: &str) -> Vec<String> {
    check(&with_main(source)).unwrap_err().iter().map(Problem::to_string).collect()
}

fn settings(files: &Files) -> String {
    serde_json::to_string(&check(files).unwrap().definition).unwrap()
}

#[test]
fn the_default_is_the_protocol() {
    let Checked { definition, warnings, .. } = check(&Files::default_study()).unwrap();
    let design = definition.design.as_ref().unwrap();
    assert_eq!((design.stimulus_count(), design.trial_count(), definition.block_count()), (72, 72, 8));
    assert_eq!(definition.appearance, orbital_stimuli::study::Appearance::default());
    assert_eq!(definition.strings.get("start"), "Start Task");
    assert!(definition.texts.consent.contains("72 small maps"));
    assert_eq!(warnings.len(), 1, "only the missing contact: {warnings:?}");
}

#[test]
fn every_commented_setting_is_valid_once_uncommented() {
    let is_setting =
        |line: &str| line.starts_with('[') || line.split_once(" = ").is_some_and(|(key, _)| !key.contains(' '));
    let source = default_source();
    // The further factors rename the instances that the commented targets name, so they are tried apart.
    let uncommented = |further: bool| {
        let paragraphs = source.split("\n\n").map(|paragraph| {
            let wanted = paragraph.starts_with("# Further factors") == further;
            let lines = paragraph
                .lines()
                .map(|line| line.strip_prefix("# ").filter(|rest| wanted && is_setting(rest)).unwrap_or(line));
            lines.collect::<Vec<_>>().join("\n")
        });
        let mut files = with_main(paragraphs.collect::<Vec<_>>().join("\n\n"));
        files.sources.insert("points/ulm.csv".into(), b"name,x,y\na,0,1\nb,3,2\nc,-4,1\nd,1,-5\n".to_vec());
        check(&files).unwrap().definition
    };
    assert_eq!(uncommented(true).trial_count(), 72 * 8);
    let definition = uncommented(false);
    assert_eq!(definition.trial_count(), 80);
    assert_eq!(definition.recruitment.return_urls.len(), Outcome::ALL.len());
    assert_eq!(definition.design.unwrap().targets["uniform-feature-n10-u-1"], 3);
}

#[test]
fn all_errors_come_at_once_with_line_and_remedy() {
    let source = "slug = \"a b\"\ntitel = \"T\"\n[design]\nsizes = [10,\n 99]\nleaders = [\"sl\", \"orr\"]\n\
                  repetitions = 0,5\n[texts]\nconsent = \"../secret.md\"\n[[questions]]\nid = \"q\"\nkind = \"likert\"\nprompt = \"?\"\nexpect = 9\n";
    let found = errors(source);
    let expected = [
        ("line 1:", "`slug` cannot be \"a b\""),
        ("line 1:", "`title` is missing"),
        ("line 2:", "Did you mean `title`?"),
        ("line 5:", "`sizes` cannot be 99"),
        ("line 6:", "Did you mean `or`?"),
        ("line 7:", "numbers like 0.5"),
        ("line 9:", "not a usable path"),
        ("line 14:", "no participant can answer `9`"),
    ];
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (error, (line, words)) in found.iter().zip(expected) {
        assert!(error.contains(line) && error.contains(words), "{error}");
    }
}

#[test]
fn a_setting_in_the_wrong_place_is_told_its_table_and_a_file_its_folder() {
    let found = errors(&default_source().replacen("seed = 1", "quota = 50", 1));
    assert!(found.len() == 1 && found[0].ends_with("Move it under [recruitment]."), "{found:#?}");
    let found = errors(&default_source().replace("# name = \"ulm\"\n# file", "name = \"ulm\"\nfile"));
    assert!(found.len() == 2 && found.iter().all(|error| error.contains("under [[point_sets]]")), "{found:#?}");
    let found = errors("slug = \"a\"\n[design]\ntitle = \"T\"\nsize = [5]\n");
    assert!(found[1].contains("above the first") && found[2].contains("Did you mean `sizes`?"), "{found:#?}");
    let found = errors(&default_source().replace("texts/debrief.md", "debrief.md"));
    assert!(found.len() == 1 && found[0].contains("Did you mean `texts/debrief.md`?"), "{found:#?}");
}

#[test]
fn a_problem_names_its_setting() {
    let source = "slug = 'a'\ntitle = 'T'\nRecruitment.quota = 0\nquestions = [{ id = 'a', kind = 'text', prompt = '?' }, { id = 'b', kind = 'text' }]";
    let keys: Vec<_> = check(&with_main(source)).unwrap_err().into_iter().filter_map(|problem| problem.key).collect();
    assert_eq!(keys, ["recruitment.quota", "questions.1.prompt"]);
}

#[test]
fn a_translation_must_keep_its_placeholders() {
    let found = errors("slug = \"a\"\ntitle = \"T\"\n[strings]\nblock = \"Teil {teil} von {blocks}\"\n");
    assert_eq!(found.len(), 2, "{found:#?}");
    assert!(found[0].contains("no placeholder {teil}") && found[1].contains("lacks {block}"));
}

#[test]
fn a_file_as_editors_save_it_gives_the_same_study_and_hash() {
    let (source, clean) = (default_source(), Files::default_study());
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    for saved in [
        format!("\u{feff}{source}").into_bytes(),
        source.replace('\n', "\r\n").into_bytes(),
        utf16(format!("\u{feff}{source}")),
        utf16(source.clone()),
    ] {
        assert_eq!((settings(&with_main(&saved)), with_main(&saved).hash()), (settings(&clean), clean.hash()));
    }
    assert_eq!(settings(&with_main(source.replace("leaders = [\"sl\"", "Leaders = [\"SL\""))), settings(&clean));
}

#[test]
fn a_legacy_code_page_and_an_oversized_file_are_refused_with_the_reason() {
    let problems = check(&with_main(b"slug = \"a\"\ntitle = \"Gr\xfc\xdfe\"\n")).unwrap_err();
    assert_eq!((problems[0].line, problems[0].remedy.contains("UTF-8")), (2, true));
    assert!(errors(&"#".repeat(MAX_BYTES + 1))[0].contains("too large"));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_damaged_definition_is_valid_or_has_errors_within_the_file(
        edits in prop::collection::vec((0..6_000_usize, 0..30_usize, "[\\[\\]=\"'#.,\n{}a-z0-9é-]{0,6}"), 1..6),
    ) {
        let mut source: Vec<char> = default_source().chars().collect();
        for (at, length, insert) in edits {
            source.splice(at..at + length, insert.chars());
        }
        let source: String = source.into_iter().collect();
        match check(&with_main(&source)) {
            Ok(checked) => prop_assert!(checked.definition.trial_count() > 0),
            Err(problems) => prop_assert!(problems.iter().all(|p| (1..=source.lines().count() + 1).contains(&p.line) && !p.remedy.is_empty())),
        }
    }
}
