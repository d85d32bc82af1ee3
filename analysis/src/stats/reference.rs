//! Every test against the statistic and p that SciPy 1.17.1 gives.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::wilcoxon::wilcoxon;
use super::{friedman::friedman, kruskal_wallis::kruskal_wallis, mann_whitney::mann_whitney};
use super::{ranks::differences, spearman::spearman};

fn cases(test: &str) -> Vec<Value> {
    let all = serde_json::from_str(include_str!("../../tests/fixtures/statistics.json")).unwrap();
    let cases: Vec<Value> = field(&all, test);
    assert!(cases.len() >= 6);
    cases
}

fn field<T: DeserializeOwned>(case: &Value, name: &str) -> T {
    serde_json::from_value(case[name].clone()).unwrap()
}

fn samples(case: &Value) -> [Vec<f64>; 2] {
    [field(case, "x"), field(case, "y")]
}

#[track_caller]
fn assert_matches(case: &Value, statistic: f64, p: f64) {
    for (name, found) in [("statistic", statistic), ("p", p)] {
        let expected: f64 = field(case, name);
        assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{name} is {found}, not {expected}");
    }
}

#[test]
fn wilcoxon_matches_with_each_zero_method() {
    for case in cases("wilcoxon") {
        let [x, y] = samples(&case);
        for name in ["zsplit", "pratt", "wilcox"] {
            let test = wilcoxon(&differences(&x, &y), serde_json::from_value(name.into()).unwrap()).unwrap();
            assert_matches(&case[name], test.statistic, test.p);
        }
    }
}

#[test]
fn friedman_matches() {
    for case in cases("friedman") {
        let test = friedman(&field::<Vec<_>>(&case, "levels")).unwrap();
        assert_matches(&case, test.statistic, test.p);
    }
}

#[test]
fn mann_whitney_matches() {
    for case in cases("mann_whitney") {
        let [x, y] = samples(&case);
        let test = mann_whitney(&x, &y).unwrap();
        assert_matches(&case, test.statistic, test.p);
    }
}

#[test]
fn kruskal_wallis_matches() {
    for case in cases("kruskal_wallis") {
        let test = kruskal_wallis(&field::<Vec<_>>(&case, "groups")).unwrap();
        assert_matches(&case, test.statistic, test.p);
    }
}

#[test]
fn spearman_matches() {
    for case in cases("spearman") {
        let [x, y] = samples(&case);
        let test = spearman(&x, &y).unwrap();
        assert_matches(&case, test.rho, test.p);
    }
}
