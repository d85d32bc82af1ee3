//! `orbital-stimuli experiment`: the paper's grid of instances, solved by every method.

use std::{fs, path::PathBuf};

use indicatif::ProgressBar;
use orbital_stimuli::{Distribution, Instance, Labels, Leader, Method, Options, Solution, Status, generate, solve};
use serde::Serialize;

use super::{Failure, print};

/// The paper compares with optima up to here, and times only its heuristic beyond.
const GRID: std::ops::RangeInclusive<usize> = 5..=20;

#[derive(clap::Args)]
pub struct Args {
    /// The folder for experiment.csv
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The largest instance. Sizes run from 5 to 20, then in tens without the exact method
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(5..=999))]
    max_n: u16,
    /// Instances for each size and distribution
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..=999))]
    replicates: u16,
    /// Runs of each method on each instance; the median time is kept
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..=99))]
    runs: u16,
    /// Another seed gives other instances
    #[arg(long, default_value_t = 0)]
    seed: u32,
}

#[derive(Serialize)]
struct Row<'a> {
    instance: &'a str,
    n: usize,
    distribution: Distribution,
    replicate: u16,
    leader: Leader,
    method: Method,
    status: Status,
    total_length: Option<f64>,
    lower_bound: Option<f64>,
    solve_ms: f64,
    /// What `generate` needs to make the instance again.
    seed: u64,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    // An earlier result stays until this one is complete.
    let (path, partial) = (args.out.join("experiment.csv"), args.out.join("experiment.csv.partial"));
    fs::create_dir_all(&args.out).map_err(|error| Failure::cannot_write(&args.out, error))?;
    let mut table = csv::Writer::from_path(&partial).map_err(|error| Failure::cannot_write(&path, error))?;

    let sizes = GRID.chain((30..).step_by(10)).take_while(|&n| n <= usize::from(args.max_n));
    let classes = sizes.flat_map(|n| Distribution::ALL.map(|distribution| (n, distribution)));
    let cases: Vec<_> =
        classes.flat_map(|class| (1..=args.replicates).map(move |replicate| (class, replicate))).collect();
    let progress = ProgressBar::new(cases.len() as u64);
    for ((n, distribution), replicate) in progress.wrap_iter(cases.into_iter()) {
        let seed = ((u64::from(args.seed) * 1000 + n as u64) * 10 + distribution as u64) * 1000 + u64::from(replicate);
        let instance = generate(n, distribution, Labels::Nonuniform, seed)?;
        let name = format!("{distribution}_{n}_{replicate}");
        let methods = [Method::Exact, Method::Heuristic, Method::Paper];
        for leader in Leader::ALL {
            for &method in &methods[usize::from(!GRID.contains(&n))..] {
                let Solution { status, total_length, lower_bound, solve_ms, .. } =
                    median_run(&instance, leader, method, args.runs)?;
                let row = Row {
                    instance: &name,
                    n,
                    distribution,
                    replicate,
                    leader,
                    method,
                    status,
                    total_length,
                    lower_bound,
                    solve_ms,
                    seed,
                };
                table.serialize(row).map_err(|error| Failure::cannot_write(&path, error))?;
            }
        }
    }
    progress.finish_and_clear();
    table.flush().map_err(|error| Failure::cannot_write(&path, error))?;
    drop(table);
    fs::rename(&partial, &path).map_err(|error| Failure::cannot_write(&path, error))?;
    print(&path.display().to_string())
}

fn median_run(instance: &Instance, leader: Leader, method: Method, runs: u16) -> Result<Solution, Failure> {
    let options = Options { method, ..Options::default() };
    let mut solutions = (0..runs).map(|_| solve(instance, leader, &options)).collect::<Result<Vec<_>, _>>()?;
    solutions.sort_by(|a, b| a.solve_ms.total_cmp(&b.solve_ms));
    Ok(solutions.swap_remove(solutions.len() / 2))
}
