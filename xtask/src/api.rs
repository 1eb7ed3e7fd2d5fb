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
    let target = sh.current_dir().join("target");
    // The same crates and features as in a plain `cargo doc`, whose builds are then there already.
    cmd!(sh, "cargo doc --no-deps --all-features --target-dir {target}")
        .env("RUSTDOC", sh.current_dir().join("xtask/scripts/unstable-rustdoc"))
        .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json")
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
