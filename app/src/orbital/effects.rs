//! The paper's findings, for simulated participants to show.

use crate::item::Item;

fn level<'a>(item: &'a Item, factor: &str) -> &'a str {
    item.levels.get(factor).map_or("", String::as_str)
}

pub fn is_or(item: &Item) -> bool {
    level(item, "leader") == "or"
}

/// A usual time in seconds for an orbital trial with SL leaders, and what the paper found OR leaders
/// to add. It gives that by distribution, by size and by task; here the three add up.
///
/// Times are near one second, so that an effect is about the same in seconds and divided by the
/// median: the paper's effects can be read either way.
pub fn paper_seconds(item: &Item) -> (f64, f64) {
    let (distributions, sizes, tasks) = match level(item, "labels") {
        "uniform" => ([0.05, 0.22, 0.42], [0.12, 0.23, 0.33], [0.22, 0.24]),
        _ => ([0.09, 0.19, 0.21], [0.12, 0.15, 0.22], [0.20, 0.13]),
    };
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let n = item.options.len();
    let distribution = ["u", "uo", "o"].iter().position(|each| *each == level(item, "distribution"));
    let size = sizes[(n.clamp(10, 20) - 8) / 5];
    let task = tasks[usize::from(level(item, "task") == "label")];
    let effect = distribution.map_or(mean(&distributions), |index| distributions[index])
        + (size - mean(&sizes))
        + (task - mean(&tasks));
    (0.72 + 0.015 * n as f64, if is_or(item) { effect } else { 0.0 })
}

/// How far the paper found a variant to be rated above the mean of both leaders.
pub fn paper_rating(question: &str, variant: &Item) -> f64 {
    let or_minus_sl = match (question, level(variant, "labels")) {
        ("confidence", "uniform") => -0.73,
        ("confidence", _) => -0.69,
        ("aesthetics", "uniform") => 0.34,
        ("aesthetics", _) => 0.40,
        _ => 0.0,
    };
    or_minus_sl * if is_or(variant) { 0.5 } else { -0.5 }
}
