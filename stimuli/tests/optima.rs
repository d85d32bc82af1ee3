//! The solver against optima that an independent program computed.

use orbital_stimuli::{Instance, Leader, Options, Status, solve};
use serde::Deserialize;

#[derive(Deserialize)]
struct Case {
    id: String,
    sl: Option<f64>,
    or: Option<f64>,
    instance: Instance,
}

#[test]
fn every_reference_optimum_is_matched() {
    let lines: Vec<_> = include_str!("fixtures/optima.jsonl").lines().collect();
    assert_eq!(lines.len(), 70);
    for line in lines {
        let case: Case = serde_json::from_str(line).unwrap();
        for (leader, expected) in [(Leader::Sl, case.sl), (Leader::Or, case.or)] {
            let solution = solve(&case.instance, leader, &Options::default()).unwrap();
            let status = expected.map_or(Status::Infeasible, |_| Status::Optimal);
            assert_eq!(solution.status, status, "{} {leader}", case.id);
            if let Some(expected) = expected {
                let found = solution.total_length.unwrap();
                assert!(
                    (found / expected - 1.0).abs() < 1e-6,
                    "{} {leader}: {found}",
                    case.id
                );
            }
        }
    }
}
