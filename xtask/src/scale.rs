//! The time and memory of large jobs, and the sizes of archives.

use xshell::{Shell, cmd};

use crate::{
    generated::Mode,
    inputs::{self, Size},
    tools::Tools,
};

/// Measure the time and memory of large jobs; 100 million tiles need 25 GB of disk and 40 minutes
#[derive(clap::Args)]
pub(crate) struct Scale {
    /// The tiles or cells of the larger jobs; the smaller have a tenth
    #[arg(long, default_value = "100000000", conflicts_with = "record")]
    tiles: u64,
    /// Put the tables into the manual
    #[arg(long)]
    record: bool,
}

impl Scale {
    pub(crate) fn run(self, sh: &Shell) -> anyhow::Result<()> {
        let tools = &Tools::install(sh)?;
        cmd!(sh, "cargo build --release -p s2tiles-cli -p geocell-cli").run()?;
        let (tables, tilesets) =
            (inputs::tables(tools, Size::Full)?, inputs::tilesets(tools, Size::Full)?);
        let (python, tiles) = (tools.commands().join("python"), self.tiles.to_string());
        let script = "crates/dev/benchmarks/scale.py";
        let printed =
            cmd!(sh, "{python} {script} target/release {tables} {tilesets} {tiles}").read()?;
        println!("{printed}");
        let pages = ["docs/performance.md"; 3].into_iter().chain(["docs/format.md"]);
        for (page, table) in pages.zip(printed.split("\n\n")).filter(|_| self.record) {
            Mode::WRITE.table(sh, page, &format!("{table}\n"))?;
        }
        Ok(())
    }
}
