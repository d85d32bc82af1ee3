//! `experiment` on runs whose ratios and runtimes are set by formula.

use std::fs;

use tempfile::TempDir;

use crate::support::{Report, Run, assert_close, number};

const HEADER: &str = "instance,n,distribution,replicate,leader,method,status,total_length,lower_bound,solve_ms\n";

fn run(rows: &str) -> (Run, TempDir) {
    let dir = TempDir::new().unwrap();
    let csv = dir.path().join("runs.csv");
    fs::write(&csv, format!("{HEADER}{rows}")).unwrap();
    (Run::of("experiment {} --out {}", &[&csv, dir.path()]), dir)
}

#[test]
fn ratios_use_only_proven_optima() {
    let mut rows = String::new();
    for (leader, pace) in [("sl", 2), ("or", 1)] {
        for n in [5, 6, 7, 8, 9, 40] {
            for distribution in ["u", "o"] {
                let start = format!("{n}-{distribution},{n},{distribution},1,{leader}");
                let exact = match n {
                    8 => "feasible,100,90",
                    9 => "infeasible,,",
                    _ => "optimal,100,100",
                };
                rows.extend((n < 40).then(|| format!("{start},exact,{exact},0\n")));
                rows += &format!("{start},heuristic,feasible,{},,{}\n", 95 + n, pace * n);
            }
        }
    }
    let (run, dir) = run(&rows);
    assert_eq!(run.code, 0, "{}", run.stderr);
    let report = Report::read(dir.path());
    let heuristic = &report.json["solvers"][2];
    let ratio = &heuristic["length_ratio"];
    assert_eq!([&ratio["n"], &heuristic["reached_optimum"], &heuristic["runtime_ms"]["n"]], [6, 2, 12]);
    assert_close(&ratio["mean"], 1.01);
    assert_close(&ratio["spearman_size"]["rho"], 1.0);
    assert_close(&ratio["kruskal_wallis_distributions"]["p"], 1.0);
    let leaders = &report.json["leaders"];
    assert_eq!(leaders[0]["wilcoxon"]["not_computed"], "all values are tied");
    assert_close(&leaders[1]["wilcoxon"]["p"], 2.0 / 4096.0);
    assert_eq!(number(&leaders[1]["difference_ms"]["mean"]), 12.5);
    assert_eq!(report.ending_in(".svg").len(), 2);
}

#[test]
fn a_single_run_is_reported_and_bad_ones_refused() {
    let row = "a,5,u,1,sl,paper,unknown,,,0.5\n";
    Report::read(run(row).1.path()).says("lengths cannot be compared");
    run("").0.refused("the table has no rows");
    run(&row.repeat(2)).0.refused("line 3, column \"instance\": \"a\" has a second row");
    run(&row.replace("paper", "magic")).0.refused("expected one of \"exact\", \"heuristic\", \"paper\"");
    run(&row.replace("unknown", "optimal")).0.refused("expected a length above zero");
}
