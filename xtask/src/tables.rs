//! The tables of `h3-lattice` and `h3-grid`, and that of the coordinate systems near WGS 84.

use std::path::Path;

use xshell::Shell;

use crate::{generated::Mode, tools::Tools};

pub(crate) fn run(sh: &Shell, mode: Mode) -> anyhow::Result<()> {
    sh.remove_path("target/tables")?;
    let fresh = sh.create_dir("target/tables")?;
    let tools = Tools::install(sh)?;
    for script in ["h3_tables.py", "crs_table.py"] {
        tools.script(script).arg(&fresh).run()?;
    }
    mode.apply(sh, &fresh, Path::new("crates"))
}
