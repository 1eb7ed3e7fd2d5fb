//! Files that are committed, and that a task can make again.

use std::{fs, path::Path};

use anyhow::{Context, ensure};
use xshell::Shell;

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Mode {
    /// Change nothing, and fail if a committed file differs
    #[arg(long)]
    check: bool,
}

impl Mode {
    pub(crate) const WRITE: Self = Self { check: false };
    pub(crate) const CHECK: Self = Self { check: true };

    /// Writes, or compares, one file.
    pub(crate) fn file(self, sh: &Shell, path: &Path, bytes: &[u8]) -> anyhow::Result<()> {
        if sh.read_binary_file(path).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        ensure!(!self.check, "{} is out of date: run the task without --check", path.display());
        eprintln!("writing {}", path.display());
        Ok(sh.write_file(path, bytes)?)
    }

    /// Writes, or compares, the table in a page that has the same header as `table`.
    pub(crate) fn table(self, sh: &Shell, page: &str, table: &str) -> anyhow::Result<()> {
        let (text, header) = (sh.read_file(page)?, table.lines().next().unwrap_or_default());
        let (before, rest) =
            text.split_once(header).with_context(|| format!("{page}: no {header}"))?;
        let after = rest.find("\n\n").map_or("", |end| &rest[end + 1..]);
        self.file(sh, page.as_ref(), [before, table, after].concat().as_bytes())
    }

    /// Writes, or compares, every file under `fresh` at the same place under `committed`.
    pub(crate) fn apply(self, sh: &Shell, fresh: &Path, committed: &Path) -> anyhow::Result<()> {
        let mut pending = vec![fresh.to_owned()];
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(sh.read_dir(path)?);
            } else {
                self.file(sh, &committed.join(path.strip_prefix(fresh)?), &fs::read(&path)?)?;
            }
        }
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

        assert!(Mode::CHECK.apply(sh, &fresh, &committed).is_err());
        assert_eq!(sh.read_file(committed.join("a/b"))?, "old");
        Mode { check: false }.apply(sh, &fresh, &committed)?;
        assert_eq!(sh.read_file(committed.join("a/b"))?, "new");
        Mode::CHECK.apply(sh, &fresh, &committed)
    }
}
