//! Small studies for this crate's tests.

use crate::definition::{Checked, Files, MAIN_FILE, Problem, check};
use crate::materials::Materials;
use crate::sequence::{Held, Place, Sequence, deal};
use std::sync::LazyLock;

pub fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

pub fn generated(checked: Checked) -> Materials {
    Materials::generate(checked.definition, checked.items, |_, _| {}).unwrap().0
}

pub fn paper() -> &'static Materials {
    static PAPER: LazyLock<Materials> = LazyLock::new(|| generated(check(&Files::default_study()).unwrap()));
    &PAPER
}

/// With the table as `t.csv`, and `a.svg`, in which `x` and `y` can be clicked.
pub fn files(settings: &str, table: impl AsRef<[u8]>) -> Files {
    let main = format!("slug = \"a\"\ntitle = \"T\"\ncontact.email = \"a@example.org\"\n{settings}");
    let mut files: Files = [(MAIN_FILE.to_owned(), main.into_bytes()), ("t.csv".to_owned(), table.as_ref().to_vec())]
        .into_iter()
        .collect();
    let svg = br#"<svg viewBox="0 0 90 60"><rect id="x" class="pick"/><rect id="y" class="pick"/><rect id="z"/></svg>"#;
    files.pictures.insert("a.svg".into(), crate::picture::examine(svg).unwrap().picture);
    files
}

pub fn sentences(problems: &[Problem]) -> String {
    problems.iter().map(|problem| format!("{problem}\n")).collect()
}

pub fn study(settings: &str, table: &str) -> Materials {
    generated(check(&files(settings, table)).unwrap_or_else(|errors| panic!("{}", sentences(&errors))))
}

/// For someone who arrives first.
pub fn dealt(materials: &Materials, seed: u64) -> (Place, Sequence) {
    let rng = &mut crate::seed::rng(seed, "");
    let place = Place::choose(&materials.definition, &Held::new(), rng);
    let sequence = deal(materials, &place, 0, rng);
    (place, sequence)
}
