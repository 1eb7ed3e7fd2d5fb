//! The peers that have to be built, under `target/tools`.

use std::path::PathBuf;

use anyhow::Context;
use xshell::{Shell, cmd};

use crate::tools::{H3, Tools, once};

const PROGRAMS: &str = "crates/dev/benchmarks/official";
const VERSATILES: &str = "5.3.0";

/// Builds the programs around the official libraries for `cpu`, and returns their folder.
pub(super) fn official(tools: &Tools<'_>, cpu: &str) -> anyhow::Result<PathBuf> {
    let (sh, folder) = (tools.sh, &format!("target/tools/official-{cpu}"));
    let texts =
        ["harness.h", "h3.cc", "s2.cc"].map(|name| sh.read_file(format!("{PROGRAMS}/{name}")));
    let recipe = H3.to_owned() + &texts.into_iter().collect::<Result<String, _>>()?;
    once(sh, folder, &recipe, || {
        let flags = &["-O3", "-DNDEBUG", &format!("-march={cpu}")];
        let library = h3_library(tools)?;
        let (include, sources) = (library.join("include"), sh.read_dir(library.join("lib"))?);
        cmd!(sh, "cc {flags...} -flto -I {include} {sources...} {PROGRAMS}/h3.cc -o {folder}/h3-c -lstdc++ -lm").quiet().run()?;
        cmd!(sh, "c++ {flags...} -w {PROGRAMS}/s2.cc -o {folder}/s2-c++ -ls2")
            .quiet()
            .run()
            .context("the benchmarks need S2's C++ library, which is libs2-dev on Debian")
    })?;
    Ok(sh.current_dir().join(folder))
}

/// The C library comes within the source of the official Python package.
fn h3_library(tools: &Tools<'_>) -> anyhow::Result<PathBuf> {
    let (sh, library) = (tools.sh, tools.h3_source()?.join("src/h3lib/src/h3lib"));
    // Filling in the version is all that its own build does besides compiling.
    let header = sh.read_file(library.join("include/h3api.h.in"))?;
    let parts = ["MAJOR", "MINOR", "PATCH"].into_iter().zip(H3.split('.'));
    let header = parts
        .fold(header, |text, (part, number)| text.replace(&format!("@H3_VERSION_{part}@"), number));
    sh.write_file(library.join("include/h3api.h"), header)?;
    Ok(library)
}

/// Installs `versatiles` unless it is there, and returns the command.
pub(super) fn versatiles(sh: &Shell) -> anyhow::Result<PathBuf> {
    let folder = sh.current_dir().join("target/tools/versatiles");
    cmd!(sh, "cargo install versatiles --version {VERSATILES} --locked --root {folder}")
        .env_remove("CARGO_TARGET_DIR")
        .run()?;
    Ok(folder.join("bin/versatiles"))
}
