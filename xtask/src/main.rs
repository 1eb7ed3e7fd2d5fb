//! Development tasks, run as `cargo xtask TASK`.

mod assets;
mod bench;
mod fixtures;
mod generated;
mod inputs;
mod tables;
mod tools;

use std::path::Path;

use clap::Parser;
use xshell::{Shell, cmd};

/// Geocell's development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Regenerate the golden files in fixtures/ from the official tools
    Fixtures(generated::Mode),
    /// Derive H3's tables from its constants
    Tables(generated::Mode),
    /// Refresh the viewer's map library from its pinned package
    Assets(generated::Mode),
    Bench(bench::Bench),
    /// Run everything that CI runs
    Ci,
}

fn main() -> anyhow::Result<()> {
    let sh = &Shell::new()?;
    sh.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?);
    match Task::parse() {
        Task::Fixtures(mode) => fixtures::run(sh, mode),
        Task::Tables(mode) => tables::run(sh, mode),
        Task::Assets(mode) => assets::run(sh, mode),
        Task::Bench(bench) => bench.run(sh),
        Task::Ci => Ok(cmd!(sh, ".ci/run").run()?),
    }
}
