//! The promise that a released API only grows.
//!
//! `fixtures/api/VERSION/CRATE.txt` is a crate's `public-api.txt` as it was released. The check
//! reads those copies and not the history, so it also works in a shallow clone.

use std::collections::HashSet;

use anyhow::{Context, ensure};
use xshell::Shell;

use crate::published::Crate;

pub(crate) fn run(sh: &Shell) -> anyhow::Result<()> {
    let libraries = Vec::from_iter(Crate::libraries(sh)?);
    let (mut checked, mut gone) = (0, Vec::new());
    for release in sh.read_dir("fixtures/api")? {
        for listing in sh.read_dir(release)? {
            let library = libraries
                .iter()
                .find(|library| listing.file_stem() == Some(library.name.as_ref()))
                .with_context(|| format!("the crate of {} is gone", listing.display()))?;
            let released = sh.read_file(&listing)?;
            let current = sh.read_file(library.folder.join("public-api.txt"))?;
            gone.extend(missing_lines(&released, &current).map(String::from));
            checked += released.lines().count();
        }
    }
    ensure!(checked > 0, "fixtures/api has no released listing");
    ensure!(gone.is_empty(), "these released lines are gone:\n{}", gone.join("\n"));
    eprintln!("all {checked} released lines are still there");
    Ok(())
}

fn missing_lines<'a>(released: &'a str, current: &'a str) -> impl Iterator<Item = &'a str> {
    let current: HashSet<_> = current.lines().collect();
    released.lines().filter(move |line| !current.contains(line))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_may_be_added_and_moved_but_not_changed() {
        let released = "pub fn a(u8)\npub fn b()\n";
        assert_eq!(missing_lines(released, "pub fn b()\npub fn c()\npub fn a(u8)\n").count(), 0);
        assert!(missing_lines(released, "pub fn a(u8) -> u8\npub fn b()\n").eq(["pub fn a(u8)"]));
    }
}
