//! Running the benchmarks, and the table of ratios.

mod chart;
mod results;

use std::path::Path;

use anyhow::ensure;
use serde_json::{Value, json};
use xshell::{Cmd, Shell, cmd};

use self::results::Row;
use crate::{generated::Mode, inputs, python, tools::Tools};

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
    /// Map only 100,000 of the points, as the peer takes minutes for all
    #[arg(long, conflicts_with = "record")]
    small_map: bool,
    /// Keep to AVX2 on a processor that has AVX-512
    #[arg(long)]
    avx2: bool,
    /// Put the table and its chart into the manual
    #[arg(long, conflicts_with_all = ["filter", "avx2"])]
    record: bool,
}

impl Bench {
    pub(crate) fn run(self, sh: &Shell) -> anyhow::Result<()> {
        let target = sh.current_dir().join(if self.avx2 { "target/avx2" } else { "target" });
        let results = target.join("criterion");
        sh.remove_path(&results)?;
        sh.set_var("CARGO_TARGET_DIR", &target);
        sh.set_var("CRITERION_HOME", &results);
        sh.set_var("GEOCELL_BENCH_FILTER", &self.filter);
        if self.avx2 {
            sh.set_var("RUSTFLAGS", "--cfg disable_dispatch_avx512");
        }
        let tools = &Tools::install(sh)?;
        let places = inputs::places(tools)?;
        sh.set_var("GEOCELL_BENCH_PLACES", &places);
        let (filter, quick) = (&self.filter, self.quick.then_some("--quick"));

        let mut rows = Vec::new();
        if !filter.starts_with("python") {
            if !["s2/", "h3/"].iter().any(|suite| filter.starts_with(suite)) {
                provide_files(tools, &target, !filter.starts_with("cli/"))?;
            }
            run_aside(cmd!(sh, "cargo bench -p benchmarks --bench peers -- ^{filter} {quick...}"))?;
            rows.extend(
                results
                    .exists()
                    .then(|| results::read(sh, &results))
                    .transpose()?
                    .into_iter()
                    .flatten(),
            );
        }
        if "cli/map".starts_with(filter) {
            let (bin, points) =
                (python::frames(sh)?, inputs::tables(tools)?.join("points4m.parquet"));
            let (script, count) =
                ("crates/dev/benchmarks/map.py", if self.small_map { "100000" } else { "4000000" });
            let run = cmd!(sh, "{bin}/python {script} {target}/release/geocell {points} {count}");
            rows.extend(results::parse(&run.read()?)?);
        }
        if "python/".starts_with(filter) || filter.starts_with("python/") {
            let ((bin, _), script) =
                (python::install(sh)?, "crates/geocell-python/benches/peers.py");
            let run = cmd!(
                sh,
                "{bin}/python {script} {places}/countries-10m.geojson {filter} {quick...}"
            );
            rows.extend(results::parse(&run.read()?)?);
        }
        ensure!(!rows.is_empty(), "no benchmark's name starts with {filter:?}");
        rows.sort_by(|a, b| a.name.cmp(&b.name));
        if self.json {
            println!("{:#}", rows.iter().map(object).collect::<Value>());
        } else {
            print!("{}", table(&rows));
        }
        let chart = chart::draw(&rows);
        sh.write_file(target.join("ratios.svg"), &chart)?;
        if self.record {
            Mode::WRITE.file(sh, "docs/images/ratios.svg".as_ref(), chart.as_bytes())?;
            Mode::WRITE.table(sh, "docs/performance.md", &table(&rows))?;
        }
        Ok(())
    }
}

/// Builds the commands and their inputs, and tells the benchmarks where they are.
fn provide_files(tools: &Tools<'_>, target: &Path, needs_tilesets: bool) -> anyhow::Result<()> {
    let (sh, commands) = (tools.sh, target.join("release"));
    cmd!(sh, "cargo build --release -p s2tiles-cli -p geocell-cli").run()?;
    if needs_tilesets {
        let tilesets = inputs::tilesets(tools)?;
        for name in ["world9", "cities14"] {
            let files =
                ["mbtiles", "s2tiles"].map(|format| tilesets.join(name).with_extension(format));
            run_aside(cmd!(sh, "{commands}/s2tiles convert --force {files...}"))?;
        }
        sh.set_var("GEOCELL_BENCH_TILESETS", tilesets);
    }
    sh.set_var("GEOCELL_BENCH_TABLES", inputs::tables(tools)?);
    sh.set_var("GEOCELL_BENCH_COMMANDS", commands);
    sh.set_var("GEOCELL_BENCH_PYTHON", tools.commands());
    Ok(())
}

/// Runs a command with its output on standard error, which leaves standard output to the results.
fn run_aside(command: Cmd<'_>) -> anyhow::Result<()> {
    let name = command.to_string();
    let status = std::process::Command::from(command).stdout(std::io::stderr()).status()?;
    ensure!(status.success(), "`{name}` failed: {status}");
    Ok(())
}

fn object(Row { name, ours_ns, peer, peer_ns }: &Row) -> Value {
    json!({"name": name, "ours_ns": ours_ns, "peer": peer, "peer_ns": peer_ns})
}

fn table(rows: &[Row]) -> String {
    let line = |Row { name, ours_ns, peer, peer_ns }: &Row| {
        let (ours, theirs, ratio) = (duration(*ours_ns), duration(*peer_ns), peer_ns / ours_ns);
        format!("| `{name}` | {ours} | {peer} | {theirs} | {ratio:.1}× |\n")
    };
    let header =
        "| Benchmark | Geocell | Fastest peer | Its time | Ratio |\n|---|--:|---|--:|--:|\n";
    header.to_owned() + &String::from_iter(rows.iter().map(line))
}

/// Three significant digits.
fn duration(ns: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| ns >= scale).unwrap_or((1.0, "ns"));
    let value = ns / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}
