//! Tests through the public interface, in one program so that they link once.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail by panicking too")]

mod cli;
mod degenerate;
mod figures;
mod folder;
mod generator;
mod maps;
mod names;
mod optima;
mod options;
mod picture;
mod programs;
mod reading;
mod refusing;
mod released_commands;
mod released_items;
mod solving;
mod stimuli;
mod targets;
mod truth;
mod views;

use orbital_stimuli::{Feature, Instance, Method, Options};
use proptest::test_runner::{Config, RngSeed};

/// The same cases in every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Features given as `(x, y, size)` in a disk of radius 200.
fn instance(points: &[(f64, f64, f64)]) -> Instance {
    let feature = |(index, &(x, y, size))| Feature { name: format!("F{index}"), x, y, size };
    Instance { radius: 200.0, features: points.iter().enumerate().map(feature).collect() }
}

fn using(method: Method) -> Options {
    Options { method, ..Options::default() }
}

/// The pieces of `text` between each `open` and the next `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    text.split(open).skip(1).map(|rest| rest.split(close).next().unwrap()).collect()
}

/// What a reader sees of some SVG: its letters in the order of the markup.
fn lettering(svg: &str) -> String {
    let letters = between(svg, "<text ", "</text>");
    letters.iter().map(|element| element.split_once('>').unwrap().1).collect()
}
