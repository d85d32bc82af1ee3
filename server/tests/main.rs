//! Tests of the real executable, each on a database of its own.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod access;
mod administration;
mod admission;
mod build;
mod commands;
mod compatibility;
mod console;
mod export;
#[cfg(unix)]
mod faults;
mod flow;
mod orbital;
mod own;
mod privacy;
mod recruitment;
mod release;
mod review;
mod secrets;
mod sign_in;
mod support;
