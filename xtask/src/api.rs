//! A snapshot of each public library's API, so that a change to it shows in review.

use std::collections::HashSet;

use public_api::{Builder, PublicItem};
use xshell::{Shell, cmd};

use crate::{generated::Mode, published::Crate};

/// The automatic traits that a caller has no reason to count on.
const INCIDENTAL: [&str; 5] =
    ["::Freeze ", "::Unpin ", "::UnsafeUnpin ", "UnwindSafe ", "::StructuralPartialEq "];

pub(crate) fn run(sh: &Shell, mode: Mode) -> anyhow::Result<()> {
    let libraries = Vec::from_iter(Crate::libraries(sh)?.filter(|library| !library.is_inner()));
    // Rustdoc's JSON is not stable. Naming the crates unlocks it for them alone.
    let unlocked = Vec::from_iter(libraries.iter().map(Crate::identifier)).join(",");
    // Build scripts such as `proc-macro2`'s run again when `RUSTC_BOOTSTRAP` changes, and all that
    // depends on them is rebuilt. A folder of its own keeps that from the other builds.
    let target = sh.current_dir().join("target/api");
    cmd!(sh, "cargo doc --no-deps --all-features --target-dir {target}")
        .env("RUSTC_BOOTSTRAP", unlocked)
        .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json")
        .args(libraries.iter().map(|it| format!("--package={}", it.name)))
        .run()?;

    for library in libraries {
        let json = target.join(format!("doc/{}.json", library.identifier()));
        let api = Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
        mode.file(sh, &library.folder.join("public-api.txt"), listing(api.items()).as_bytes())?;
    }
    Ok(())
}

/// A line for each item. A trait's methods follow from the line that says it is implemented.
fn listing<'a>(items: impl Iterator<Item = &'a PublicItem>) -> String {
    let (mut trait_impls, mut lines) = (HashSet::new(), Vec::new());
    for item in items {
        let line = item.to_string();
        if line.starts_with("impl") && line.contains(" for ") {
            trait_impls.insert(item.id());
        }
        let is_implied = item.parent_id().is_some_and(|parent| trait_impls.contains(&parent))
            && line.contains(" fn ");
        if !is_implied && !INCIDENTAL.iter().any(|name| line.contains(name)) {
            lines.push(line + "\n");
        }
    }
    lines.concat()
}
