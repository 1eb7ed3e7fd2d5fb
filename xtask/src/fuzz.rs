//! Running the fuzz targets in `crates/dev/fuzz`.

use anyhow::Context;
use xshell::{Shell, cmd};

/// Fuzz the parsers, with cargo-fuzz
#[derive(clap::Args)]
pub(crate) struct Fuzz {
    /// The targets to run [default: all]
    targets: Vec<String>,
    /// How long to run each
    #[arg(long, default_value = "600")]
    seconds: u32,
}

impl Fuzz {
    pub(crate) fn run(self, sh: &Shell) -> anyhow::Result<()> {
        let all = cmd!(sh, "cargo fuzz list --fuzz-dir crates/dev/fuzz").read();
        let all = all.context("this needs `cargo install cargo-fuzz`")?;
        let all = all.lines().map(String::from).collect();
        for target in if self.targets.is_empty() { all } else { self.targets } {
            let (corpus, seconds) =
                (sh.create_dir(format!("target/corpus/{target}"))?, self.seconds.to_string());
            // The sanitizers need a nightly compiler, and safe code gives them nothing to find.
            cmd!(
                sh,
                "cargo fuzz run --fuzz-dir crates/dev/fuzz --sanitizer none {target} {corpus} --"
            )
            .args(["-dict=crates/dev/fuzz/words.dict", "-timeout=5", "-rss_limit_mb=512"])
            .arg(format!("-max_total_time={seconds}"))
            .run()?;
        }
        Ok(())
    }
}
