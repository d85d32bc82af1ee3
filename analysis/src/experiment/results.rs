//! Every number of the experiment's report.

use std::collections::BTreeMap;

use serde::Serialize;

use super::levels::{Distribution, Leader, Proof, Solver};
use super::runs::{Instance, Run, Runs};
use crate::levels::Level;
use crate::results::count::{Count, tally};
use crate::stats::Outcome;
use crate::stats::bootstrap::{Bootstrap, Estimate};
use crate::stats::describe::Spread;
use crate::stats::kruskal_wallis::{KruskalWallis, kruskal_wallis};
use crate::stats::ranks::differences;
use crate::stats::spearman::{Spearman, spearman};
use crate::stats::wilcoxon::{Wilcoxon, ZeroMethod, wilcoxon};

/// Lengths this close, relatively, are the same labeling summed in another order.
const SAME_LENGTH: f64 = 1e-9;

#[derive(Serialize)]
pub struct Results {
    pub bootstrap: Bootstrap,
    pub solvers: Vec<SolverResult>,
    pub leaders: Vec<LeaderContrast>,
}

#[derive(Serialize)]
pub struct SolverResult {
    pub method: Solver,
    pub leader: Leader,
    pub statuses: Vec<Count<Proof>>,
    pub runtime_ms: Outcomes,
    /// Length over the proven optimum's, where there is one. None for the exact method.
    pub length_ratio: Option<Outcomes>,
    pub reached_optimum: Option<usize>,
}

/// One value for each instance.
#[derive(Serialize)]
pub struct Outcomes {
    #[serde(flatten)]
    pub all: Summary,
    pub by_size: Vec<SizeSummary>,
    pub kruskal_wallis_distributions: Outcome<KruskalWallis>,
    pub spearman_size: Outcome<Spearman>,
}

#[derive(Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub mean: Estimate,
    #[serde(flatten)]
    pub spread: Option<Spread>,
}

#[derive(Serialize)]
pub struct SizeSummary {
    pub size: u32,
    #[serde(flatten)]
    pub summary: Summary,
}

/// Runtime, SL minus OR on the same instances.
#[derive(Serialize)]
pub struct LeaderContrast {
    pub method: Solver,
    pub difference_ms: Estimate,
    pub wilcoxon: Outcome<Wilcoxon>,
}

impl Results {
    pub fn of(runs: &Runs, seed: u64) -> Self {
        let mut solvers: Vec<_> = runs.iter().map(|(&key, own)| SolverResult::of(key, own, runs)).collect();
        let mut leaders: Vec<_> = Solver::ALL.iter().filter_map(|&method| LeaderContrast::of(method, runs)).collect();
        let outcomes =
            solvers.iter_mut().flat_map(|solver| solver.length_ratio.iter_mut().chain([&mut solver.runtime_ms]));
        let summaries = outcomes.flat_map(|o| o.by_size.iter_mut().map(|size| &mut size.summary).chain([&mut o.all]));
        let bootstrap = Bootstrap::new(seed);
        bootstrap.add_intervals(
            summaries.map(|summary| &mut summary.mean).chain(leaders.iter_mut().map(|l| &mut l.difference_ms)),
        );
        Self { bootstrap, solvers, leaders }
    }
}

impl SolverResult {
    fn of((method, leader): (Solver, Leader), own: &BTreeMap<Instance, Run>, runs: &Runs) -> Self {
        let ratio = |instance: &Instance, run: &Run| {
            let optimum =
                runs.get(&(Solver::Exact, leader))?.get(instance).filter(|exact| exact.status == Proof::Optimal)?;
            let ratio = run.length? / optimum.length?;
            Some(if (ratio - 1.0).abs() < SAME_LENGTH { 1.0 } else { ratio })
        };
        let ratios: Vec<_> = own.iter().filter_map(|(instance, run)| Some((instance, ratio(instance, run)?))).collect();
        let heuristic = method != Solver::Exact;
        Self {
            method,
            leader,
            statuses: tally(Proof::ALL.iter().copied(), own.values().map(|run| run.status)),
            runtime_ms: Outcomes::of(&own.iter().map(|(instance, run)| (instance, run.ms)).collect::<Vec<_>>()),
            length_ratio: heuristic.then(|| Outcomes::of(&ratios)),
            reached_optimum: heuristic.then(|| ratios.iter().filter(|(_, ratio)| *ratio == 1.0).count()),
        }
    }
}

impl Outcomes {
    /// `values` are in the order of their instances, which is by size.
    fn of(values: &[(&Instance, f64)]) -> Self {
        let summary = |part: &[(&Instance, f64)]| {
            let mean = Estimate::of(part.iter().map(|(_, value)| *value).collect());
            Summary { spread: Spread::of(&mean.values), mean }
        };
        let with = |distribution: &Distribution| {
            values.iter().filter(|(i, _)| i.distribution == *distribution).map(|(_, value)| *value).collect()
        };
        let sizes: Vec<_> = values.iter().map(|(instance, _)| f64::from(instance.n)).collect();
        let all = summary(values);
        Self {
            by_size: values
                .chunk_by(|a, b| a.0.n == b.0.n)
                .map(|part| SizeSummary { size: part[0].0.n, summary: summary(part) })
                .collect(),
            kruskal_wallis_distributions: kruskal_wallis(&Distribution::ALL.iter().map(with).collect::<Vec<_>>())
                .into(),
            spearman_size: spearman(&sizes, &all.mean.values).into(),
            all,
        }
    }
}

impl LeaderContrast {
    fn of(method: Solver, runs: &Runs) -> Option<Self> {
        let (sl, or) = (runs.get(&(method, Leader::Sl))?, runs.get(&(method, Leader::Or))?);
        let (sl, or): (Vec<_>, Vec<_>) =
            sl.iter().filter_map(|(instance, run)| Some((run.ms, or.get(instance)?.ms))).unzip();
        let difference_ms = Estimate::of(differences(&sl, &or));
        Some(Self { method, wilcoxon: wilcoxon(&difference_ms.values, ZeroMethod::default()).into(), difference_ms })
    }
}
