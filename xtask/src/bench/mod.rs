//! Running the benchmarks, and the table of ratios.

mod chart;
mod peers;
mod results;
mod table;

use std::path::{Path, PathBuf};

use anyhow::ensure;
use serde_json::Value;
use xshell::{Cmd, Shell, cmd};

use self::{results::Row, table::Table};
use crate::{
    generated::Mode,
    inputs::{self, Size},
    python,
    tools::Tools,
};

const PAGE: &str = "docs/performance.md";
/// The one benchmark of cells that is built without flags.
const DEFAULT_BUILD: &str = "h3/encode_batch_default";
/// The one benchmark of joins that is in Rust.
const LOCATE: &str = "join/locate";
/// The peers of the small crates. Counting instructions asks for the same, and so shares their build.
pub(crate) const SMALL_FEATURES: &str = "--features=archives,cells";

/// Run the benchmarks beside the peers, print the ratios, and draw them in target/ratios.svg
#[derive(clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "they are flags")]
pub(crate) struct Bench {
    /// Run only the benchmarks whose names start with this, such as s2/
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Print only a JSON array, with an object for each benchmark
    #[arg(long)]
    json: bool,
    /// Take few samples
    #[arg(long)]
    quick: bool,
    /// Run only the small crates beside their peers in Rust, built without flags
    #[arg(long, conflicts_with_all = ["smoke", "record", "versatiles"])]
    small: bool,
    /// Only check that the results agree, on small inputs and test builds; the times mean nothing
    #[arg(long)]
    smoke: bool,
    /// Keep to AVX2 on a processor that has AVX-512
    #[arg(long)]
    avx2: bool,
    /// Add versatiles to the peers, which takes ten minutes or more to build
    #[arg(long)]
    versatiles: bool,
    /// Put these rows into the manual's table and chart; implies --versatiles
    #[arg(long, conflicts_with = "smoke")]
    record: bool,
}

impl Bench {
    pub(crate) fn run(self, sh: &Shell) -> anyhow::Result<()> {
        let target = sh.current_dir().join(if self.avx2 { "target/avx2" } else { "target" });
        let (tools, results) = (&Tools::install(sh)?, target.join("criterion"));
        sh.remove_path(&results)?;
        sh.set_var("CARGO_TARGET_DIR", &target);
        sh.set_var("CRITERION_HOME", &results);
        sh.set_var("GEOCELL_BENCH_FILTER", &self.filter);
        sh.set_var("GEOCELL_BENCH_PLACES", inputs::places(tools)?);
        if self.smoke {
            sh.set_var("GEOCELL_BENCH_SMOKE", "1");
        }
        if self.avx2 {
            sh.set_var("RUSTFLAGS", "--cfg disable_dispatch_avx512");
        }

        let mut rows = if self.small {
            self.criterion(sh, &["archives", "cells"], SMALL_FEATURES)?;
            Vec::new()
        } else {
            self.in_rust(tools, &target)?;
            self.in_python(tools, &target)?
        };
        if results.exists() {
            rows.extend(results::read(sh, &results)?);
        }
        ensure!(!rows.is_empty(), "no benchmark's name starts with {:?}", self.filter);
        rows.sort_by(|a, b| a.name.cmp(&b.name));
        self.report(sh, &rows, &target)
    }

    /// Whether any name that starts with `prefix` may pass the filter.
    fn wants(&self, prefix: &str) -> bool {
        prefix.starts_with(&self.filter) || self.filter.starts_with(prefix)
    }

    const fn size(&self) -> Size {
        if self.smoke { Size::Small } else { Size::Full }
    }

    fn commands(&self, target: &Path) -> PathBuf {
        target.join(if self.smoke { "debug" } else { "release" })
    }

    fn in_rust(&self, tools: &Tools<'_>, target: &Path) -> anyhow::Result<()> {
        if (self.wants("s2/") || self.wants("h3/")) && self.filter != DEFAULT_BUILD {
            self.cells(tools, target)?;
        }
        if self.wants("archives/") {
            self.criterion(tools.sh, &["archives"], SMALL_FEATURES)?;
        }
        if self.wants(LOCATE) {
            tools.sh.set_var("GEOCELL_BENCH_TABLES", inputs::tables(tools, self.size())?);
            self.criterion(tools.sh, &["joins"], "--features=joins")?;
        }
        if self.wants("tiles/") || self.wants("cli/") || self.wants(DEFAULT_BUILD) {
            self.files(tools, target)?;
        }
        Ok(())
    }

    /// Ours and the peers are all built for this processor.
    fn cells(&self, tools: &Tools<'_>, target: &Path) -> anyhow::Result<()> {
        let (sh, cpu) = (tools.sh, if self.avx2 { "x86-64-v3" } else { "native" });
        sh.set_var("GEOCELL_BENCH_OFFICIAL", peers::official(tools, cpu)?);
        let flags = format!("{} -C target-cpu={cpu}", sh.var("RUSTFLAGS").unwrap_or_default());
        let _native = (!self.smoke).then(|| {
            [
                sh.push_env("RUSTFLAGS", flags),
                sh.push_env("CARGO_TARGET_DIR", target.join("native")),
            ]
        });
        self.criterion(sh, &["cells"], "--features=shapes")
    }

    fn files(&self, tools: &Tools<'_>, target: &Path) -> anyhow::Result<()> {
        let (sh, commands) = (tools.sh, self.commands(target));
        if self.smoke {
            python::build_commands(sh)?;
        } else if self.wants("tiles/") || self.wants("cli/") {
            cmd!(sh, "cargo build --release -p s2tiles-cli -p geocell-cli").run()?;
        }
        if self.wants("tiles/") {
            let tilesets = inputs::tilesets(tools, self.size())?;
            for name in ["world9", "cities14"] {
                let files =
                    ["mbtiles", "s2tiles"].map(|format| tilesets.join(name).with_extension(format));
                run_aside(cmd!(sh, "{commands}/s2tiles convert --force {files...}"))?;
            }
            sh.set_var("GEOCELL_BENCH_TILESETS", tilesets);
            if self.versatiles || self.record {
                sh.set_var("GEOCELL_BENCH_VERSATILES", peers::versatiles(sh)?);
            }
        }
        if self.wants("cli/") {
            sh.set_var("GEOCELL_BENCH_TABLES", inputs::tables(tools, self.size())?);
        }
        sh.set_var("GEOCELL_BENCH_COMMANDS", commands);
        sh.set_var("GEOCELL_BENCH_PYTHON", tools.commands());
        self.criterion(sh, &["files"], "--features=files")
    }

    fn criterion(&self, sh: &Shell, programs: &[&str], features: &str) -> anyhow::Result<()> {
        let (filter, quick) = (&self.filter, self.quick.then_some("--quick"));
        let build: &[_] =
            if self.smoke { &["--profile=test", "--all-features"] } else { &[features] };
        let programs = programs.iter().map(|program| format!("--bench={program}"));
        run_aside(cmd!(
            sh,
            "cargo bench -p benchmarks {build...} {programs...} -- ^{filter} {quick...}"
        ))
    }

    fn in_python(&self, tools: &Tools<'_>, target: &Path) -> anyhow::Result<Vec<Row>> {
        let (sh, filter, mut rows) = (tools.sh, &self.filter, Vec::new());
        if "cli/map".starts_with(filter) {
            let (bin, tables) = (python::frames(sh)?, inputs::tables(tools, self.size())?);
            let (script, commands) = ("crates/dev/benchmarks/map.py", self.commands(target));
            let run =
                cmd!(sh, "{bin}/python {script} {commands}/geocell {tables}/points4m.parquet");
            rows.extend(results::parse(&run.read()?)?);
        }
        if self.wants("python/") {
            let ((bin, _), script) =
                (python::install(sh)?, "crates/geocell-python/benches/peers.py");
            let (places, quick) = (inputs::places(tools)?, self.quick.then_some("--quick"));
            let run = cmd!(
                sh,
                "{bin}/python {script} {places}/countries-10m.geojson {filter} {quick...}"
            );
            rows.extend(results::parse(&run.read()?)?);
        }
        if self.wants("join/") && filter != LOCATE {
            let folder = "crates/geocell-python/benches";
            let (bin, _) = python::install(sh)?;
            run_aside(cmd!(sh, "{bin}/pip install -q -r {folder}/requirements.txt"))?;
            let places = inputs::places(tools)?;
            let points = inputs::tables(tools, self.size())?.join("points4m.parquet");
            let quick = self.quick.then_some("--quick");
            let run =
                cmd!(sh, "{bin}/python {folder}/joins.py {places} {points} {filter} {quick...}");
            rows.extend(results::parse(&run.read()?)?);
        }
        Ok(rows)
    }

    fn report(&self, sh: &Shell, rows: &[Row], target: &Path) -> anyhow::Result<()> {
        let table = Table::new(rows);
        if self.json {
            println!("{:#}", rows.iter().map(Row::to_json).collect::<Value>());
        } else {
            print!("{table}");
        }
        sh.write_file(target.join("ratios.svg"), chart::draw(table.bars()))?;
        if self.record {
            let table = table.with_others(&sh.read_file(PAGE)?, &self.filter);
            Mode::WRITE.file(
                sh,
                "docs/images/ratios.svg".as_ref(),
                chart::draw(table.bars()).as_bytes(),
            )?;
            Mode::WRITE.table(sh, PAGE, &table.to_string())?;
        }
        Ok(())
    }
}

/// Runs a command with its output on standard error, which leaves standard output to the results.
fn run_aside(command: Cmd<'_>) -> anyhow::Result<()> {
    let name = command.to_string();
    let status = std::process::Command::from(command).stdout(std::io::stderr()).status()?;
    ensure!(status.success(), "`{name}` failed: {status}");
    Ok(())
}
