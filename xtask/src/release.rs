//! The slow checks that guard only a release. `.ci/run` has all the others.

use xshell::{Shell, cmd};

const TASKS: [&str; 5] =
    ["fixtures --check", "features", "packages", "wheel", "bench --quick --smoke"];

/// Each task is a process of its own, so that its settings do not reach the next.
pub(crate) fn run(sh: &Shell) -> anyhow::Result<()> {
    for task in TASKS {
        cmd!(sh, "cargo xtask").args(task.split(' ')).run()?;
    }
    Ok(())
}
