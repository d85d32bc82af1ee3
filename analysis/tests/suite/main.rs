//! Tests of the library and the command from outside. One binary links faster than many.

// A failure in a helper should fail its test.
#![allow(clippy::unwrap_used)]

mod commands;
mod compare;
mod compare_designs;
mod compare_files;
mod definition;
mod edges;
mod experiment;
mod findings;
mod misleading;
mod output;
mod own;
mod own_measures;
mod own_studies;
mod paper_files;
mod power;
mod readers;
mod release;
mod released_commands;
mod simulation;
mod support;
