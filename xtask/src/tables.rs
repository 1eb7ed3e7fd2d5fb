//! The tables of `h3-lattice` and `h3-grid`.

use std::path::Path;

use xshell::{Shell, cmd};

use crate::generated::Mode;

pub(crate) fn run(sh: &Shell, mode: Mode) -> anyhow::Result<()> {
    sh.remove_path("target/tables")?;
    let fresh = sh.create_dir("target/tables")?;
    cmd!(sh, "python3 -B xtask/scripts/h3_tables.py {fresh}").run()?;
    mode.apply(sh, &fresh, Path::new("crates"))
}
