//! All that needs the data frame libraries: the Python package's style, types, tests and ways to install it,
//! and the tests of what the commands write for those libraries.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use xshell::{Shell, cmd};

use crate::{
    generated::Mode,
    packages::publish,
    tools::{Tools, environment},
};

const PACKAGE: &str = "crates/geocell-python";

/// The source that has types. Tests need none.
const TYPED: [&str; 9] = [
    "crates/dev/benchmarks/map.py",
    "crates/dev/benchmarks/scale.py",
    "crates/geocell-python/python",
    "crates/geocell-python/benches",
    "xtask/scripts/crs_table.py",
    "xtask/scripts/functions",
    "xtask/scripts/h3_conformance.py",
    "xtask/scripts/measures.py",
    "xtask/scripts/points.py",
];

/// What a new environment, which has only NumPy besides, must be able to do.
const FIRST_USE: &str = "
import importlib.resources, numpy, geocell
assert importlib.resources.files(geocell).joinpath('py.typed').is_file()
print(*geocell.h3.int_to_str(geocell.h3.latlng_to_cell(numpy.array([48.8566]), 2.3522, 9)))";

pub(crate) fn run(sh: &Shell) -> anyhow::Result<()> {
    let (bin, _) = install(sh)?;
    functions(sh, &bin, Mode::CHECK)?;
    cmd!(sh, "{bin}/ruff format --check").run()?;
    cmd!(sh, "{bin}/ruff check").run()?;
    cmd!(sh, "{bin}/mypy --strict --config-file {PACKAGE}/pyproject.toml {TYPED...}").run()?;
    cmd!(sh, "{bin}/pytest -q --doctest-modules --pyargs geocell").run()?;
    cmd!(sh, "{bin}/pytest -q {PACKAGE}/tests").run()?;
    // The browser's tests need the packages from npm.
    let tools = Tools::install(sh)?;
    let official = tools.h3_source()?.join("tests/test_lib");
    cmd!(sh, "{bin}/python -B xtask/scripts/h3_conformance.py {official}").run()?;
    build_commands(sh)?;
    cmd!(sh, "{bin}/pytest -q crates/geocell-cli/tests/tools")
        .env("GEOCELL_COMMANDS", sh.current_dir().join("target/debug"))
        .run()?;
    Ok(())
}

/// Writes, or compares, the files that are made from the table of the installed package.
pub(crate) fn functions(sh: &Shell, bin: &Path, mode: Mode) -> anyhow::Result<()> {
    let fresh = sh.create_temp_dir()?;
    let fresh = fresh.path();
    cmd!(sh, "{bin}/python -B -m functions {fresh}").env("PYTHONPATH", "xtask/scripts").run()?;
    mode.apply(sh, fresh, &sh.current_dir())
}

/// Puts both commands in `target/debug`. Building them as `cargo test` does shares all with that.
pub(crate) fn build_commands(sh: &Shell) -> anyhow::Result<()> {
    Ok(cmd!(sh, "cargo test --quiet --tests --no-run").run()?)
}

/// Installs the pinned data frame libraries and peers, and returns the folder of their commands.
pub(crate) fn frames(sh: &Shell) -> anyhow::Result<PathBuf> {
    environment(sh, "target/tools/frames", &format!("{PACKAGE}/tests/requirements.txt"))
}

/// Builds the wheel, and installs it beside those. Returns the
/// folder of that environment's commands, and the wheel.
pub(crate) fn install(sh: &Shell) -> anyhow::Result<(PathBuf, PathBuf)> {
    let bin = frames(sh)?;
    let wheel = build(
        sh,
        &bin,
        "wheel",
        &["build", "--release", "--interpreter", &format!("{}/python", bin.display())],
    )?;
    cmd!(sh, "{bin}/pip install -q --force-reinstall --no-deps {wheel}").ignore_stdout().run()?;
    Ok((bin, wheel))
}

/// Runs maturin, and returns the one file that it makes.
fn build(sh: &Shell, bin: &Path, kind: &str, arguments: &[&str]) -> anyhow::Result<PathBuf> {
    let folder = sh.current_dir().join("target/python").join(kind);
    sh.remove_path(&folder)?;
    cmd!(sh, "{bin}/maturin {arguments...} --manifest-path {PACKAGE}/Cargo.toml --out {folder}")
        .run()?;
    sh.read_dir(folder)?.pop().context("maturin made nothing")
}

/// Installs the package outside the checkout: from the wheel, from the source distribution and from Git.
pub(crate) fn install_anew(sh: &Shell) -> anyhow::Result<()> {
    let checkout = sh.current_dir();
    let (bin, wheel) = install(sh)?;
    let source = build(sh, &bin, "source", &["sdist"])?;
    let repository = publish(sh, &checkout, &checkout.join("target/repository"))?;
    let outside = tempfile::tempdir()?;
    let _outside = sh.push_dir(outside.path());
    // Unoptimised and in the workspace's folder, most of the dependencies are built already.
    let _settings = [
        sh.push_env("CARGO_TARGET_DIR", checkout.join("target")),
        sh.push_env("CARGO_PROFILE_DEV_DEBUG", "false"),
        sh.push_env("CARGO_PROFILE_DEV_OPT_LEVEL", "0"),
        sh.push_env("MATURIN_PEP517_ARGS", "--profile dev"),
    ];
    let from_git = format!("git+{repository}#subdirectory={PACKAGE}");
    for origin in [&wheel, &source, Path::new(&from_git)] {
        cmd!(sh, "python3 -m venv --clear new").run()?;
        let python = outside.path().join("new/bin/python");
        cmd!(sh, "{python} -m pip install -q {origin}").run()?;
        let cell = cmd!(sh, "{python} -c {FIRST_USE}").read()?;
        ensure!(cell == "891fb466257ffff", "installed from {}, it gave {cell}", origin.display());
    }
    Ok(())
}
