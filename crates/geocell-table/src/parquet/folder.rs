//! A folder of parts, as Spark and Hive write a table.
//!
//! ```text
//! trips/_SUCCESS                              is no part, like all that starts with _ or .
//! trips/year=2026/part-00000.snappy.parquet   has no column `year`, which its path stands for
//! ```

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, bail, ensure};
use arrow_array::{ArrayRef, Int64Array, StringArray};
use arrow_schema::{DataType, Field};
use geocell_shell::counted;
use percent_encoding::percent_decode_str;

use crate::{Remark, log::Log};

/// One file of a table.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) path: PathBuf,
    /// The path within the folder.
    pub(super) name: String,
    /// The columns that the path stands for, and their values.
    pub(super) partition: Vec<(String, Option<String>)>,
}

/// All parts, in the order of their names, with numbers by their values.
pub(super) fn parts(folder: &Path, log: &Log) -> anyhow::Result<Vec<Part>> {
    // These formats leave deleted rows in their Parquet files, and only their log says which are
    // current.
    for (mark, format) in [("_delta_log", "a Delta Lake"), (".hoodie", "a Hudi")] {
        ensure!(
            !folder.join(mark).is_dir(),
            "it is {format} table, whose files may hold old rows: export it as Parquet first"
        );
    }
    let (mut files, mut parts) = (Vec::new(), Vec::new());
    gather(folder, 0, &mut files)?;
    ensure!(
        !files.iter().any(|it| it.to_string_lossy().ends_with(".metadata.json")),
        "it is an Iceberg table, whose files may hold old rows: export it as Parquet first"
    );
    let mut others = Vec::new();
    for path in files {
        let name = path.strip_prefix(folder)?.display().to_string();
        // Hive's parts have no extension.
        let is_part = path.extension().is_none_or(|it| it == "parquet")
            && !name.to_uppercase().contains("README");
        if is_part || crate::Input::is_parquet(&path) {
            let folders = path.strip_prefix(folder)?.parent().into_iter().flatten();
            parts.push(Part {
                partition: folders.filter_map(|it| column_of(it.to_str()?)).collect(),
                path,
                name,
            });
        } else {
            others.push(name);
        }
    }
    ensure!(!parts.is_empty(), "it is a folder without Parquet files");
    if let Some(first) = others.iter().min() {
        let files = counted(others.len() as u64, "file");
        log.say(Remark::warning(format!(
            "left out {files} of the folder, such as {first}, for not being Parquet"
        )));
    }
    parts.sort_by_cached_key(|part| {
        let runs = part.name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        Vec::from_iter(
            runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())),
        )
    });
    let columns = |part: &Part| Vec::from_iter(part.partition.iter().map(|it| it.0.clone()));
    if let Some(odd) = parts.iter().find(|it| columns(it) != columns(&parts[0])) {
        bail!("{} and {} are not partitioned by the same columns", parts[0].name, odd.name);
    }
    Ok(parts)
}

fn gather(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> anyhow::Result<()> {
    ensure!(depth < 32, "its folders lie more than 32 deep, or a link leads round in a circle");
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let entry = entry?;
        match entry.file_name().as_encoded_bytes() {
            [b'_' | b'.', rest @ ..] if !(rest.contains(&b'=') && entry.path().is_dir()) => {}
            _ if entry.path().is_dir() => gather(&entry.path(), depth + 1, files)?,
            _ => files.push(entry.path()),
        }
    }
    Ok(())
}

fn column_of(folder: &str) -> Option<(String, Option<String>)> {
    let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let (name, value) = folder.split_once('=')?;
    // For a null, Hive and Spark write the first of these names, and DuckDB the second.
    Some((
        decoded(name),
        (!["__HIVE_DEFAULT_PARTITION__", "NULL"].contains(&value)).then(|| decoded(value)),
    ))
}

/// The field of a column that the paths stand for. It has integers if that loses nothing.
pub(super) fn field(parts: &[Part], column: usize) -> Field {
    let is_integer = |text: &String| text.parse::<i64>().is_ok_and(|it| it.to_string() == *text);
    let name = &parts[0].partition[column].0;
    let mut values = parts.iter().filter_map(|it| it.partition[column].1.as_ref());
    let are_integers = values.clone().all(is_integer)
        && (!crate::cells::is_for_cells(name) || values.all(|it| it.len() > 16));
    Field::new(name, if are_integers { DataType::Int64 } else { DataType::Utf8 }, true)
}

/// One value of such a column, for so many rows.
pub(super) fn repeated(field: &Field, value: Option<&str>, len: usize) -> ArrayRef {
    match field.data_type() {
        DataType::Int64 => {
            Arc::new(Int64Array::from(vec![value.and_then(|it| it.parse().ok()); len]))
        }
        _ => Arc::new(StringArray::from(vec![value; len])),
    }
}
