//! The LP text, read back and evaluated. `benchmarks/solver/peers.py` gives it to real solvers.

use std::{collections::HashMap, f64::consts::TAU};

use orbital_stimuli::{Distribution, Instance, Labels, Leader, ModelOptions, Options, generate, model, solve};

use crate::between;

const PIECES: usize = 256;

type Values = HashMap<String, f64>;

fn evaluate(sum: &str, values: &Values) -> f64 {
    let sum = sum.replace("+ [", "").replace(']', "");
    let (mut total, mut term) = (0.0, 0.0);
    for token in sum.split_whitespace() {
        match token {
            "+" | "-" => (total, term) = (total + term, if token == "+" { 1.0 } else { -1.0 }),
            "*" => {}
            _ => term *= token.parse().unwrap_or_else(|_| values[token]),
        }
    }
    total + term
}

/// The objective, if the values satisfy every row and bound.
fn objective(lp: &str, values: &Values) -> Option<f64> {
    let lp = lp.replace("\n   ", " ");
    let holds = |row: &str| {
        let (left, value) = row.split_once(':').unwrap().1.rsplit_once(' ').unwrap();
        let (sum, relation) = left.rsplit_once(' ').unwrap();
        let excess = evaluate(sum, values) - value.parse::<f64>().unwrap();
        (relation == ">=" || excess < 1e-9) && (relation == "<=" || excess > -1e-9)
    };
    let within = |line: &str| {
        let parts: Vec<_> = line.trim().split(" <= ").collect();
        (parts[0].parse::<f64>().unwrap() - 1e-9..parts[2].parse::<f64>().unwrap() + 1e-9).contains(&values[parts[1]])
    };
    let section = |title| lp.split_once(title).unwrap().1.lines().take_while(|line| line.starts_with(' '));
    let feasible = section("Subject To\n").all(holds) && section("Bounds\n").all(within);
    feasible.then(|| evaluate(between(&lp, "total_length:", "\n")[0], values))
}

/// The best values that both models' variables can take for an order.
fn values(instance: &Instance, order: &[usize]) -> Values {
    let (mut values, mut leaders, mut start, mut radial) = (Values::new(), Vec::new(), 0.0, 0.0);
    let total: f64 = instance.features.iter().map(|f| f.size).sum();
    let mut set = |name: String, value: f64| values.insert(name, value);
    for (position, &i) in order.iter().enumerate() {
        let feature = &instance.features[i];
        let (x, y, width) = (feature.x / 200.0, feature.y / 200.0, feature.size / total * TAU);
        let (port, angle) = (start + width / 2.0, y.atan2(x).rem_euclid(TAU));
        let wrap = ((angle - port) / TAU).round();
        let (mut cos, mut sin, step) = (1.0, 0.0, TAU / PIECES as f64);
        for k in 0..PIECES {
            let (from, share) = (k as f64 * step, (port / step - k as f64).clamp(0.0, 1.0));
            cos += share * ((from + step).cos() - from.cos());
            sin += share * ((from + step).sin() - from.sin());
            set(format!("share_{i}_{k}"), share);
            set(format!("entered_{i}_{k}"), share.ceil());
        }
        let (dx, dy, span) = (cos - x, sin - y, (port + TAU * wrap - angle).abs());
        let names = ["port", "wrap", "span", "cos", "sin", "dx", "dy", "length"];
        for (name, value) in names.iter().zip([port, wrap, span, cos, sin, dx, dy, dx.hypot(dy)]) {
            set(format!("{name}_{i}"), value);
        }
        for (other, j) in order.iter().enumerate() {
            set(format!("before_{i}_{j}"), f64::from(position < other));
        }
        leaders.push((i, (x, y), (cos, sin)));
        start += width;
        radial += 200.0 - feature.x.hypot(feature.y);
    }
    set("radial_parts".into(), radial);
    for (i, from, to) in &leaders {
        let left = |p: (f64, f64)| f64::from((to.0 - from.0) * (p.1 - from.1) > (to.1 - from.1) * (p.0 - from.0));
        for &(j, feature, port) in &leaders {
            set(format!("feature_left_{i}_{j}"), left(feature));
            set(format!("port_left_{i}_{j}"), left(port));
            set(format!("splits_{i}_{j}"), (left(feature) - left(port)).abs());
        }
    }
    values
}

#[test]
fn the_best_order_that_a_model_admits_is_the_optimum() {
    let codes = (0..256_usize).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    let orders: Vec<_> = codes.filter(|order| (0..4).all(|feature| order.contains(&feature))).collect();
    let generated = (0..4).map(|seed| generate(4, Distribution::O, Labels::Nonuniform, seed).unwrap());
    let reference = crate::optima::cases().into_iter().map(|case| case.instance);
    let (mut refused, mut infeasible) = (0, 0);
    for instance in generated.chain(reference.filter(|instance| instance.features.len() == 4)) {
        for (leader, tolerance) in [(Leader::Or, 1e-6), (Leader::Sl, 4.0 * 200.0 * (TAU / PIECES as f64).powi(2) / 8.0)]
        {
            let lp = model(&instance, leader, &ModelOptions { anchor: 0.0, pieces: PIECES }).unwrap();
            let admitted: Vec<f64> =
                orders.iter().filter_map(|order| objective(&lp, &values(&instance, order))).collect();
            refused += orders.len() - admitted.len();
            let best = admitted.into_iter().reduce(f64::min);
            match (best, solve(&instance, leader, &Options::default()).unwrap().total_length) {
                (Some(best), Some(optimum)) => {
                    assert!((best - optimum).abs() <= tolerance, "{best} {optimum}")
                }
                (None, None) => infeasible += 1,
                other => panic!("{leader}: {other:?}"),
            }
        }
    }
    assert!(refused > 100 && infeasible == 1, "{refused} {infeasible}");
}

#[test]
fn names_stay_in_comments_and_lines_stay_short() {
    let mut instance = generate(30, Distribution::U, Labels::Nonuniform, 1).unwrap();
    instance.features[0].name = format!("trap\nEnd\r\u{2028}trap {}", "trap ".repeat(200));
    for leader in Leader::ALL {
        let lp = model(&instance, leader, &ModelOptions::default()).unwrap();
        assert_eq!(lp.lines().filter(|line| line.contains("trap")).count(), 1);
        assert!(lp.lines().all(|line| line.len() < 255 && (!line.contains("trap") || line.starts_with('\\'))));
    }
}
