//! Geocell beside its peers. `cargo xtask bench` builds the inputs, runs this and prints the ratios.
//!
//! Each group is one job, and has a function for each implementation. All get the same input, and
//! their results are compared before they are timed.

mod h3_cells;
mod layers;
mod look_ups;
mod nulls;
mod s2_cells;
mod serving;
mod shapes;
mod tables;
mod tiles;
mod tilesets;

use std::{
    hint::black_box,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use criterion::{BenchmarkGroup, Criterion, Throughput, measurement::WallTime};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    // Criterion's own filter would still pay for setting up every suite.
    let filter = std::env::var("GEOCELL_BENCH_FILTER").unwrap_or_default();
    let mut suite = |prefix: &str, bench: fn(&mut Criterion)| {
        if prefix.starts_with(&filter) || filter.starts_with(prefix) {
            bench(&mut criterion);
        }
    };
    suite("s2/", s2_cells::bench);
    suite("h3/", h3_cells::bench);
    suite("s2/nulls", nulls::s2);
    suite("h3/nulls", nulls::h3);
    suite("s2/cover", shapes::cover);
    suite("h3/fill", shapes::fill);
    suite("h3/trace", shapes::trace);
    suite("cli/tag", |it| tables::bench(it, "tag"));
    suite("cli/tag_parquet", |it| tables::bench(it, "tag_parquet"));
    suite("cli/count_parquet", |it| tables::bench(it, "count_parquet"));
    suite("tiles/get", look_ups::bench);
    suite("tiles/convert", tiles::convert);
    suite("tiles/extract", tiles::extract);
    suite("tiles/layers", layers::bench);
    suite("tiles/serve", serving::bench);
}

/// One job, whose time is reported for each of its items.
struct Job<'a>(BenchmarkGroup<'a, WallTime>);

impl<'a> Job<'a> {
    fn new(criterion: &'a mut Criterion, name: &str, items: usize) -> Self {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(items as u64));
        Self(group)
    }

    /// For a job that takes a good part of a second or more.
    fn slow(mut self) -> Self {
        self.0.sample_size(10).sampling_mode(criterion::SamplingMode::Flat);
        self
    }

    /// Times the whole job.
    fn whole<T>(mut self, who: &str, mut work: impl FnMut() -> T) -> Self {
        self.0.bench_function(who, |bencher| bencher.iter(&mut work));
        self
    }

    /// Times one call for each input. The compiler cannot merge the calls or drop their results.
    fn each<I, O>(self, who: &str, inputs: &[I], work: impl Fn(&I) -> O) -> Self {
        self.whole(who, || {
            for input in inputs {
                black_box(work(input));
            }
        })
    }
}

/// A path that `cargo xtask bench` provides.
fn provided(variable: &str) -> PathBuf {
    std::env::var_os(variable)
        .unwrap_or_else(|| panic!("{variable} is not set: run `cargo xtask bench`"))
        .into()
}

/// Runs a whole command, from starting its process to a finished `output`, and removes that.
fn run(command: &mut Command, output: &Path) {
    assert!(command.arg(output).stdout(Stdio::null()).status().unwrap().success());
    std::fs::remove_file(output).unwrap();
}

/// One of our commands.
fn ours(name: &str) -> Command {
    Command::new(provided("GEOCELL_BENCH_COMMANDS").join(name))
}

/// A command of the Python packages.
fn python(name: &str) -> Command {
    Command::new(provided("GEOCELL_BENCH_PYTHON").join(name))
}

/// The peers have no batch calls, so theirs is a loop into a slice that is already there.
fn fill<I, O>(outputs: &mut [O], inputs: &[I], work: impl Fn(&I) -> O) {
    for (output, input) in black_box(outputs).iter_mut().zip(inputs) {
        *output = work(input);
    }
}

/// Too many for the branch predictor to learn.
const POINTS: usize = 1 << 16;

/// Latitudes and longitudes, spread evenly over the sphere.
fn uniform_points(count: usize) -> Vec<(f64, f64)> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..count)
        .map(|_| ((2.0 * rng.f64() - 1.0).asin().to_degrees(), 360.0 * rng.f64() - 180.0))
        .collect()
}
