//! `orbital-stimuli solve`

use std::{
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use orbital_stimuli::{Instance, Leader, Method, Options, Solution, Status, figure, solve, working_anchor};
use serde::Serialize;

use super::{
    Failure,
    input::{Input, warn},
    one_of, print_json,
};

#[derive(clap::Args)]
pub struct Args {
    /// Instances, CSV files or GeoJSON, of up to 2000 features; - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Straight-line or orbital-radial leaders
    #[arg(long, value_parser = one_of(Leader::ALL, Leader::as_str), ignore_case = true)]
    leader: Leader,
    /// auto spends a few seconds on a proof, exact as long as the limits allow
    #[arg(long, value_parser = one_of(Method::ALL, Method::as_str), ignore_case = true, default_value = "auto")]
    method: Method,
    /// Stop searching after this long for each file, with the best labeling and a lower bound
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The memory that the search may take
    #[arg(long, value_name = "MIB", default_value_t = Options::default().memory_limit >> 20)]
    memory_limit: usize,
    /// Draw the labeling of the one FILE
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Add the instance to the output, with a map's points as fitted into the disk
    #[arg(long)]
    with_instance: bool,
    #[command(flatten)]
    input: Input,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("give a number of seconds that is not negative, such as 2.5")
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    solution: &'a Solution,
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<&'a Instance>,
}

/// Goes on after a file that fails, and ends with the worst failure.
pub(super) fn run(args: &Args) -> Result<(), Failure> {
    if let Some(svg) = &args.svg {
        if args.files.len() > 1 {
            return Err(Failure::BadInput.report("--svg draws one file; run the command once for each"));
        }
        if fs::canonicalize(svg).is_ok_and(|svg| fs::canonicalize(&args.files[0]).is_ok_and(|file| file == svg)) {
            return Err(Failure::BadInput.report("--svg names the input file; choose another name"));
        }
    }
    let mut worst = None;
    for file in &args.files {
        let failure = solve_file(file, args).err();
        worst = worst.max(failure);
        if failure == Some(Failure::OutputClosed) {
            break;
        }
    }
    worst.map_or(Ok(()), Err)
}

fn solve_file(file: &Path, args: &Args) -> Result<(), Failure> {
    let instance = args.input.read(file)?;
    let options = Options {
        method: args.method,
        anchor: args.input.anchor.to_radians(),
        time_limit: args.time_limit,
        memory_limit: args.memory_limit.saturating_mul(1 << 20),
    };
    let solution = solve(&instance, args.leader, &options)?;
    warn(file, &remarks(&solution, args.method));
    let printed = print_json(&Line {
        solution: &solution,
        file: file.display().to_string(),
        instance: args.with_instance.then_some(&instance),
    });
    if solution.order.is_empty() {
        let advice = advice(&instance, args, solution.status)?;
        return Err(Failure::NoLabeling.report(format_args!("{}: {advice}", file.display())));
    }
    if let Some(path) = &args.svg {
        let figure = figure(&instance, args.leader, &solution)?;
        warn(file, &figure.warnings);
        fs::write(path, figure.svg).map_err(|error| Failure::cannot_write(path, error))?;
    }
    printed
}

fn remarks(solution: &Solution, method: Method) -> Vec<String> {
    let mut remarks = Vec::new();
    if !solution.perturbations.is_empty() {
        remarks.push(format!(
            "Features that share a position or an orbit were moved apart by a tiny amount; \"perturbations\" lists the {} moved.",
            solution.perturbations.len()
        ));
    }
    if let (Status::Feasible, Method::Auto | Method::Exact, Some(length), Some(bound)) =
        (solution.status, method, solution.total_length, solution.lower_bound)
    {
        let gap = (length / bound - 1.0) * 100.0;
        remarks.push(format!(
            "The search ended at a limit without a proof; the labeling is within {gap:.2}% of the optimum."
        ));
    }
    remarks
}

fn advice(instance: &Instance, args: &Args, status: Status) -> Result<String, Failure> {
    let (leader, anchor) = (args.leader, args.input.anchor);
    let finding = match (status, args.method) {
        (Status::Infeasible, _) => {
            format!("no crossing-free {leader} labeling exists with the anchor at {anchor} degrees")
        }
        (_, Method::Paper | Method::Heuristic) => {
            format!("no crossing-free {leader} labeling was found, though --method exact may find one")
        }
        _ => format!("no crossing-free {leader} labeling was found within the limits, though one may exist"),
    };
    Ok(match working_anchor(instance, leader)? {
        Some(degrees) if f64::from(degrees) != anchor => {
            format!("{finding}; there is one with --anchor {degrees}, and with --labels uniform")
        }
        _ => format!("{finding}; there is one with --labels uniform"),
    })
}
