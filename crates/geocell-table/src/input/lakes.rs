//! Delta Lake, Hudi and Iceberg. They leave deleted rows in their files, and only their log says which are current.

use std::{fs, path::Path};

use crate::error::{Result, error};

/// Returns the format of the table whose top folder this is.
fn format_of(folder: &Path) -> Option<&'static str> {
    let has_snapshots = || {
        let mut entries = fs::read_dir(folder.join("metadata")).into_iter().flatten().flatten();
        // They are named as `v3.metadata.json` or `00003-….metadata.json`.
        entries.any(|entry| {
            let name = entry.file_name().to_string_lossy().into_owned();
            let start = name.trim_start_matches('v');
            let digits = start.bytes().take_while(u8::is_ascii_digit).count();
            name.contains(".metadata.json") && digits >= if start == name { 5 } else { 1 }
        })
    };
    if folder.join("_delta_log").is_dir() {
        Some("a Delta Lake")
    } else if folder.join(".hoodie").is_dir() {
        Some("a Hudi")
    } else {
        has_snapshots().then_some("an Iceberg")
    }
}

/// Refuses the top folder of such a table. `relation` stands between the input and that table, as "is" does.
pub(super) fn check(folder: &Path, relation: &str) -> Result<()> {
    format_of(folder).map_or(Ok(()), |format| {
        Err(error!(
            Format,
            "it {relation} {format} table, whose files may hold old rows: export it as Parquet first"
        ))
    })
}

/// Refuses a partition or a file of such a table.
pub(super) fn check_above(path: &Path) -> Result<()> {
    path.canonicalize()?.ancestors().skip(1).try_for_each(|folder| check(folder, "is part of"))
}
