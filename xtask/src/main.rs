//! Development tasks, run as `cargo xtask TASK`.

mod api;
mod assets;
mod bench;
mod dependencies;
mod features;
mod fixtures;
mod fuzz;
mod generated;
mod inputs;
mod instructions;
mod packages;
mod published;
mod python;
mod release;
mod scale;
mod tables;
mod tools;

use std::path::Path;

use clap::Parser;
use xshell::{Shell, cmd};

/// Geocell's development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install the pinned tools and the data that the conformance tests use
    Tools,
    /// Regenerate the golden files in fixtures/ from the official tools
    Fixtures(generated::Mode),
    /// Derive H3's tables from its constants, and list the systems near WGS 84
    Tables(generated::Mode),
    /// Refresh the viewer's map library from its pinned package
    Assets(generated::Mode),
    /// Write each library's public API to its public-api.txt
    Api(generated::Mode),
    /// Count each library's dependencies, and keep heavy ones out of the small crates
    Dependencies(generated::Mode),
    /// Build each feature alone, and test each crate with none and with all
    Features,
    /// Package the crates, install the commands, and use each library from a new program
    Packages,
    /// Write the Python package's typed signatures and the manual's list, from the table of functions
    Functions(generated::Mode),
    /// Check and test the Python package
    Python,
    /// Install the Python package from its wheel, its source and Git
    Wheel,
    Bench(bench::Bench),
    Instructions(instructions::Instructions),
    Scale(scale::Scale),
    Fuzz(fuzz::Fuzz),
    /// Run everything that CI runs
    Ci,
    /// Run the slow checks that guard only a release
    Release,
}

fn main() -> anyhow::Result<()> {
    let sh = &Shell::new()?;
    sh.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?);
    match Task::parse() {
        Task::Tools => inputs::places(&tools::Tools::install(sh)?).map(drop),
        Task::Fixtures(mode) => fixtures::run(sh, mode),
        Task::Tables(mode) => tables::run(sh, mode),
        Task::Assets(mode) => assets::run(sh, mode),
        Task::Api(mode) => api::run(sh, mode),
        Task::Dependencies(mode) => dependencies::run(sh, mode),
        Task::Features => features::run(sh),
        Task::Packages => packages::run(sh),
        Task::Functions(mode) => python::functions(sh, &python::install(sh)?.0, mode),
        Task::Python => python::run(sh),
        Task::Wheel => python::install_anew(sh),
        Task::Bench(bench) => bench.run(sh),
        Task::Instructions(instructions) => instructions.run(sh),
        Task::Scale(scale) => scale.run(sh),
        Task::Fuzz(fuzz) => fuzz.run(sh),
        Task::Ci => Ok(cmd!(sh, ".ci/run").run()?),
        Task::Release => release::run(sh),
    }
}
