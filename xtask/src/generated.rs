//! Files that are committed, and that a task can make again.

use std::{fs, path::Path};

use anyhow::ensure;
use xshell::Shell;

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Mode {
    /// Change nothing, and fail if a committed file differs
    #[arg(long)]
    check: bool,
}

impl Mode {
    /// Writes, or compares, every file under `fresh` at the same place under `committed`.
    pub(crate) fn apply(self, sh: &Shell, fresh: &Path, committed: &Path) -> anyhow::Result<()> {
        let (mut pending, mut stale) = (vec![fresh.to_owned()], Vec::new());
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(sh.read_dir(path)?);
                continue;
            }
            let (target, bytes) = (committed.join(path.strip_prefix(fresh)?), fs::read(&path)?);
            if sh.read_binary_file(&target).is_ok_and(|old| old == bytes) {
                continue;
            }
            if self.check {
                stale.push(target.display().to_string());
            } else {
                sh.write_file(&target, bytes)?;
                eprintln!("wrote {}", target.display());
            }
        }
        ensure!(stale.is_empty(), "out of date: {}", stale.join(", "));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_reports_drift_and_leaves_it() -> anyhow::Result<()> {
        let sh = &Shell::new()?;
        let folder = sh.create_temp_dir()?;
        let [fresh, committed] = ["fresh", "committed"].map(|name| folder.path().join(name));
        sh.write_file(fresh.join("a/b"), "new")?;
        sh.write_file(committed.join("a/b"), "old")?;

        assert!(Mode { check: true }.apply(sh, &fresh, &committed).is_err());
        assert_eq!(sh.read_file(committed.join("a/b"))?, "old");
        Mode { check: false }.apply(sh, &fresh, &committed)?;
        assert_eq!(sh.read_file(committed.join("a/b"))?, "new");
        Mode { check: true }.apply(sh, &fresh, &committed)
    }
}
