//! The solver against optima that an independent program computed.

use orbital_stimuli::{Instance, Leader, Options, Status, solve};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Case {
    id: String,
    sl: Option<f64>,
    or: Option<f64>,
    pub instance: Instance,
}

impl Case {
    pub fn optima(&self) -> [(Leader, Option<f64>); 2] {
        [(Leader::Sl, self.sl), (Leader::Or, self.or)]
    }
}

pub fn cases() -> Vec<Case> {
    include_str!("../fixtures/optima.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn every_reference_optimum_is_matched() {
    assert_eq!(cases().len(), 70);
    for case in cases() {
        for (leader, expected) in case.optima() {
            let solution = solve(&case.instance, leader, &Options::default()).unwrap();
            let status = expected.map_or(Status::Infeasible, |_| Status::Optimal);
            assert_eq!(solution.status, status, "{} {leader}", case.id);
            if let Some(expected) = expected {
                let found = solution.total_length.unwrap();
                assert!((found / expected - 1.0).abs() < 1e-6, "{} {leader}: {found}", case.id);
            }
        }
    }
}
