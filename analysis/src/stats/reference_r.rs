//! ANOVA, t tests and the quasi-F against R and afex. `tests/fixtures/designs.R` writes the values.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Gap;
use super::anova::{Factor, Subject, anova};
use super::binary::{cochran, mcnemar};
use super::bootstrap::{Bootstrap, IntervalMethod};
use super::crossed::{Observation, Pairing, over_items};
use super::independent::Difference;
use super::reliability::cronbach;
use super::student::Student;

fn stored<T: DeserializeOwned>(path: &str) -> T {
    let all: Value = serde_json::from_str(include_str!("../../tests/fixtures/designs.json")).unwrap();
    serde_json::from_value(all.pointer(&format!("/{path}")).unwrap().clone()).unwrap()
}

fn numbers(path: &str) -> Vec<f64> {
    stored(path)
}

#[track_caller]
fn assert_matches(found: &[f64], path: &str) {
    for (found, expected) in found.iter().zip(&numbers(path)[..found.len()]) {
        assert!((found - expected).abs() <= 1e-8 * expected.abs(), "{path}: {found}, not {expected}");
    }
}

fn factor((name, levels): (String, usize)) -> Factor {
    Factor { name, levels }
}

#[test]
fn anova_matches_afex_with_unequal_groups() {
    for case in (0..4).map(|case| format!("anova/{case}")) {
        let [within, between] = ["within", "between"]
            .map(|kind| stored::<Vec<_>>(&format!("{case}/{kind}")).into_iter().map(factor).collect::<Vec<_>>());
        let (groups, cells): (Vec<_>, Vec<_>) = (stored(&format!("{case}/groups")), stored(&format!("{case}/cells")));
        let subjects: Vec<_> = groups.into_iter().zip(cells).map(|(group, cells)| Subject { group, cells }).collect();
        let terms = anova(&within, &between, &subjects).unwrap();
        let names: Vec<_> = terms.iter().map(|term| term.term.clone()).collect();
        assert_eq!(names, stored::<Vec<String>>(&format!("{case}/terms")));
        for (row, term) in terms.iter().enumerate() {
            let test = term.test.get().unwrap();
            assert_matches(&[test.f, test.df[0], test.df[1], test.p, test.ges], &format!("{case}/values/{row}"));
        }
    }
}

#[test]
fn anova_names_what_it_cannot_test() {
    let [one, two, three] = [1, 2, 3].map(|levels| [factor((format!("f{levels}"), levels))]);
    let subject = |group, value: f64| Subject { group: vec![group], cells: vec![value, value + 0.1] };
    let subjects = [subject(0, 0.3), subject(0, 0.7), subject(1, 1.9), subject(1, 1.1)];
    assert_eq!(anova(&two, &three, &subjects).unwrap_err(), Gap::EmptyCell);
    assert_eq!(anova(&two, &two, &subjects[1..3]).unwrap_err(), Gap::TooFew);
    let terms = anova(&two, &one, &subjects[..2]).unwrap();
    assert_eq!((terms.len(), terms[0].test.get().unwrap_err()), (1, Gap::Constant));
}

#[test]
fn t_tests_match() {
    let (x, y) = (numbers("x"), numbers("y"));
    let welch = Student::welch(&x, &y);
    for (name, test) in
        [("mean", Student::of_mean(&x)), ("welch", welch), ("slope", Student::of_slope(&numbers("dose"), &x))]
    {
        let test = test.unwrap();
        assert_matches(&[test.statistic, test.df, test.p, test.ci[0], test.ci[1]], name);
    }
    let test = welch.unwrap().equivalence(4.0, 0.05).unwrap();
    assert_matches(&[test.statistic, test.df, test.p, 0.0, test.ci[1]], "below");
}

#[test]
fn tests_of_yes_and_no_match() {
    let levels: Vec<Vec<f64>> = stored("yes");
    let (q, pair) = (cochran(&levels).unwrap(), mcnemar(&levels[0], &levels[2]).unwrap());
    assert_matches(&[q.statistic, q.p], "cochran");
    assert_matches(&[pair.only_a as f64, pair.only_b as f64, pair.p], "mcnemar");
    assert_eq!(mcnemar(&levels[0], &levels[0]).unwrap_err(), Gap::AllTied);
}

#[test]
fn cronbach_matches() {
    let scale = cronbach(&stored::<Vec<_>>("ratings")).unwrap();
    assert_matches(&[scale.alpha, scale.ci[0], scale.ci[1]], "alpha");
}

#[test]
fn a_complete_table_gets_the_quasi_f() {
    let trials: Vec<[f64; 4]> = stored("crossed/trials");
    let [a, b] = [0.0, 1.0].map(|level| {
        let own = trials.iter().filter(|trial| trial[2] == level);
        own.map(|&[subject, item, _, y]| Observation::new(subject as usize, item as usize, y)).collect::<Vec<_>>()
    });
    let test = over_items(&a, &b, Pairing::Within).unwrap();
    assert_matches(&[test.statistic.powi(2)], "crossed/f");
    assert_matches(&[test.df], "crossed/df");
}

#[test]
fn items_that_nobody_shares_add_nothing_and_one_item_is_too_few() {
    let (x, y) = (numbers("x"), numbers("y"));
    let trials = |values: &[f64], item: fn(usize) -> usize| -> Vec<_> {
        values.iter().enumerate().map(|(subject, &value)| Observation::new(subject, item(subject), value)).collect()
    };
    let test = over_items(&trials(&x, |own| own), &trials(&y, |own| 100 + own), Pairing::Between).unwrap();
    assert_matches(&[test.statistic, test.df, test.p], "welch");
    assert_eq!(over_items(&trials(&x, |_| 0), &trials(&y, |_| 0), Pairing::Within).unwrap_err(), Gap::FewItems);
}

#[test]
fn two_groups_get_the_bootstrap_intervals_of_scipy() {
    // scipy.stats.bootstrap with 1,000,000 resamples.
    let group = |n: i32, pace: f64| (1..=n).map(|i| (f64::from(i) / pace).exp()).collect::<Vec<_>>();
    for (interval, expected) in [(IntervalMethod::Percentile, [0.62, 38.98]), (IntervalMethod::Bca, [2.58, 42.24])] {
        let bootstrap = Bootstrap { seed: 1, draws: 100_000, interval };
        let found = Difference::of(&group(20, 4.0), &group(20, 5.0), &bootstrap).ci.unwrap();
        assert!((0..2).all(|end| (found[end] - expected[end]).abs() < 0.4), "{interval:?}: {found:?}");
    }
}
