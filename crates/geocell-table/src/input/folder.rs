//! A folder of parts, as Spark and Hive write a table.
//!
//! ```text
//! trips/_SUCCESS                              is no part, like all that starts with _ or .
//! trips/year=2026/part-00000.snappy.parquet   has no column `year`, which its path stands for
//! ```

use std::{
    fs,
    path::{Path, PathBuf},
};

use percent_encoding::percent_decode_str;

use super::{formats::is_parquet, lakes};
use crate::{
    error::{Error, Result, ensure, error},
    format::Format,
    log::{Log, Remark, counted},
    values::names::may_hold_tokens,
};

/// A column that a file's path stands for.
#[derive(Clone)]
pub(crate) struct Partition {
    pub(crate) name: String,
    pub(crate) value: Option<String>,
    /// Whether its values in the whole folder are integers, with nothing to lose as such.
    pub(crate) has_integers: bool,
}

/// The parts, in the order of their names, with numbers by their values. They are the Parquet files, or without
/// any, the text files.
pub(super) fn list(folder: &Path, log: &Log) -> Result<Vec<(PathBuf, Vec<Partition>)>> {
    let mut files = Vec::new();
    gather(folder, 0, &mut files)?;
    // Spark and Hive write a part without rows as a file without bytes. Some stores mark each folder with a file.
    files.retain(|path| {
        !path.as_os_str().as_encoded_bytes().ends_with(b"_$folder$")
            && path.metadata().map_or(true, |file| file.len() > 0)
    });
    files.sort_by_cached_key(|path| {
        let name = path.as_os_str().as_encoded_bytes();
        let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        Vec::from_iter(
            runs.map(|run| (usize::from(run[0].is_ascii_digit()) * run.len(), run.to_vec())),
        )
    });

    let has_parquet = files.iter().any(|path| is_parquet(path));
    if has_parquet {
        lakes::check_above(folder)?;
    }
    let (parts, others): (Vec<_>, Vec<_>) = files.into_iter().partition(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        // Hive's parts have no extension.
        let is_named = match name.trim_end_matches(".gz").rsplit_once('.') {
            Some((_, "parquet")) => true,
            Some((_, "wkt" | "wkb")) => !has_parquet,
            Some((_, extension)) => {
                !has_parquet && Format::of_extension(extension).is_some_and(|own| !own.is_parquet())
            }
            None => !has_parquet && !name.starts_with("licen"),
        };
        (is_named && !name.contains("readme")) || is_parquet(path)
    });
    ensure!(!parts.is_empty(), Format, "it is a folder without CSV, GeoJSON or Parquet files");
    let within = |path: &Path| path.strip_prefix(folder).unwrap_or(path).to_owned();
    if let Some(first) = others.first() {
        log.say(Remark::warning(format!(
            "left out {} of the folder, such as {}, for not being {}",
            counted(others.len() as u64, "file"),
            within(first).display(),
            if has_parquet { "Parquet" } else { "named as CSV or GeoJSON" }
        )));
    }

    let partitions_of = |path: &PathBuf| {
        let path = within(path);
        Vec::from_iter(
            path.parent().into_iter().flatten().filter_map(|name| partition(name.to_str()?)),
        )
    };
    let mut partitions = Vec::from_iter(parts.iter().map(partitions_of));
    let names = |at: usize| Vec::from_iter(partitions[at].iter().map(|column| &column.name));
    if let Some(odd) = (1..parts.len()).find(|&at| names(at) != names(0)) {
        let [first, odd] = [0, odd].map(|at| within(&parts[at]).display().to_string());
        return Err(error!(Format, "{first} and {odd} are not partitioned by the same columns"));
    }
    for at in 0..partitions[0].len() {
        let has_integers = partitions.iter().all(|own| own[at].has_integers);
        for own in &mut partitions {
            own[at].has_integers = has_integers;
        }
    }
    Ok(parts.into_iter().zip(partitions).collect())
}

fn gather(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    ensure!(
        depth < 32,
        Limit,
        "its folders lie more than 32 deep, or a link leads round in a circle"
    );
    lakes::check(folder, if depth == 0 { "is" } else { "holds" })?;
    let cannot_read =
        |cause| Error::from(cause).at(format_args!("cannot read {}", folder.display()));
    for entry in fs::read_dir(folder).map_err(cannot_read)? {
        let entry = entry?;
        match entry.file_name().as_encoded_bytes() {
            [b'_' | b'.', rest @ ..] if !(rest.contains(&b'=') && entry.path().is_dir()) => {}
            _ if entry.path().is_dir() => gather(&entry.path(), depth + 1, files)?,
            _ => files.push(entry.path()),
        }
    }
    Ok(())
}

fn partition(folder: &str) -> Option<Partition> {
    let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let (name, value) = folder.split_once('=')?;
    let value = (value != "__HIVE_DEFAULT_PARTITION__").then(|| decoded(value));
    let has_integers = value.as_ref().is_none_or(|text| {
        let may_be_token = may_hold_tokens(name) && text.len() <= 16;
        !may_be_token && text.parse::<i64>().is_ok_and(|number| number.to_string() == *text)
    });
    Some(Partition { name: decoded(name), value, has_integers })
}
