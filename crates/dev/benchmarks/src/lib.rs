//! Geocell beside its peers. `cargo xtask bench` builds the inputs, runs the programs in `benches`,
//! and prints the ratios.
//!
//! Each [`Job`] has a function for each implementation. All get the same input, and their results are
//! compared before they are timed.

#![expect(clippy::missing_panics_doc, reason = "a panic is how a benchmark fails")]

pub mod h3_encoding;
mod job;
mod official;
mod points;
pub mod tileset;

use std::{env, path::PathBuf, time::Duration};

use criterion::Criterion;

pub use self::{
    job::{Job, fill},
    official::Official,
    points::{Points, point_count},
};

/// Some jobs, and what all their names start with.
pub type Suite = (&'static str, fn(&mut Criterion));

/// Runs the suites that `cargo xtask bench` asks for. Criterion's own filter would still pay for setting
/// up all.
pub fn run(suites: &[Suite]) {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(10))
        .measurement_time(Duration::from_millis(60))
        .sample_size(10)
        .nresamples(1001)
        .configure_from_args();
    let filter = env::var("GEOCELL_BENCH_FILTER").unwrap_or_default();
    for (prefix, bench) in suites {
        if prefix.starts_with(&filter) || filter.starts_with(prefix) {
            bench(&mut criterion);
        }
    }
}

/// Returns a path that `cargo xtask bench` provides.
pub fn provided(variable: &str) -> PathBuf {
    env::var_os(variable)
        .unwrap_or_else(|| panic!("{variable} is not set: run `cargo xtask bench`"))
        .into()
}

/// Returns whether this run only checks the benchmarks, on small inputs.
pub fn is_smoke_test() -> bool {
    env::var_os("GEOCELL_BENCH_SMOKE").is_some()
}
