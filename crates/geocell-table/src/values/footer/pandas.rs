//! pandas' description of a frame: its index, its labels, and the type of each column.
//!
//! Without an entry there, pandas makes floats of integers with nulls, and cells lose their last digits.

use std::collections::{HashMap, HashSet};

use arrow_schema::{DataType, Field};
use serde_json::{Value, json};

use super::Metadata;

const KEY: &str = "pandas";

/// Keys of a field's metadata, under which it takes its entry and its level in the index into a new file.
pub(super) const ENTRY: &str = "geocell.pandas";
pub(super) const LEVEL: &str = "geocell.pandas_level";

/// An index of evenly spaced integers, which is stored as no more than this.
#[derive(Clone, Debug)]
pub(crate) struct RangeIndex {
    pub(crate) field: Field,
    pub(crate) start: i64,
    pub(crate) step: i64,
}

impl Metadata {
    /// Gives each field what is said of it.
    pub(crate) fn mark_for_pandas(&self, fields: &mut [Field]) {
        let frame = self.json(KEY).unwrap_or_default();
        let entries = items(&frame["columns"])
            .filter_map(|entry| Some((entry["field_name"].as_str()?, entry)));
        let entries = HashMap::<_, _>::from_iter(entries);
        for field in fields {
            let entry = entries.get(field.name().as_str()).map(|entry| (ENTRY, entry.to_string()));
            let level = items(&frame["index_columns"]).position(|name| name == field.name());
            field
                .metadata_mut()
                .extend(entry.into_iter().chain(level.map(|at| (LEVEL, at.to_string()))));
        }
    }

    /// Returns the index of a file with so many rows, if it is a range that has a name, and so is data.
    pub(crate) fn range_index(&self, rows: usize) -> Option<RangeIndex> {
        let frame = self.json(KEY)?;
        let index = &frame["index_columns"][0];
        let [start, stop, step] = ["start", "stop", "step"].map(|key| index[key].as_i64());
        let (start, span, step) =
            (start?, stop?.checked_sub(start?)?, step.filter(|&step| step != 0)?);
        let field = Field::new(index["name"].as_str()?, DataType::Int64, false)
            .with_metadata([(LEVEL, "0")]);
        // A tool that has filtered the rows may have kept the description.
        let fits = span.unsigned_abs().div_ceil(step.unsigned_abs()) == rows as u64;
        fits.then_some(RangeIndex { field, start, step })
    }

    /// Describes the fields of a new file as they were in the old ones, unless they have been renamed.
    pub(super) fn carry_over_for_pandas(&mut self, fields: &[Field]) {
        let mut frame = empty_frame();
        let mut levels = Vec::new();
        for field in fields {
            let entry = field.metadata().get(ENTRY).and_then(|text| text.parse::<Value>().ok());
            let entry = entry.filter(|entry| entry["field_name"] == *field.name());
            let level = field.metadata().get(LEVEL);
            levels.extend(level.map(|level| (level, field.name())));
            if let Some(entry) = entry.or_else(|| level.map(|_| new_entry(field, false))) {
                push(&mut frame["columns"], entry);
            }
        }
        levels.sort_unstable();
        frame["index_columns"] = levels.into_iter().map(|(_, name)| name.as_str()).collect();
        if frame != empty_frame() {
            self.set(KEY, frame.to_string());
        }
    }

    /// Drops any entries that have the names of new fields. A file of a partitioned frame has an entry for the
    /// partition's column, with a type that our column of that name may not have.
    pub(super) fn forget_for_pandas(&mut self, new: &[Field]) {
        let Some(mut frame) = self.json(KEY) else { return };
        let Some(entries) = frame["columns"].as_array_mut() else { return };
        entries.retain(|entry| new.iter().all(|field| entry["field_name"] != *field.name()));
        self.set(KEY, frame.to_string());
    }

    /// Describes those of some fields that have no entry yet. `with_nulls` has the names of all that have a null.
    pub(super) fn extend_for_pandas(&mut self, fields: &[Field], with_nulls: &HashSet<String>) {
        let is_masked =
            |field: &Field| field.data_type().is_integer() && with_nulls.contains(field.name());
        let old = self.json(KEY).filter(|frame| frame["columns"].is_array());
        let Some(mut frame) = old.or_else(|| fields.iter().any(is_masked).then(empty_frame)) else {
            return;
        };
        let masked = HashMap::<_, _>::from_iter(
            fields
                .iter()
                .filter(|field| is_masked(field))
                .map(|field| (field.name().as_str(), field)),
        );
        let mut known = HashSet::new();
        for entry in frame["columns"].as_array_mut().into_iter().flatten() {
            let Some(name) = entry["field_name"].as_str().map(String::from) else { continue };
            // The nulls may be those of another file than the one that the entry is from.
            if let Some(field) = masked.get(name.as_str())
                && entry["numpy_type"] == new_entry(field, false)["numpy_type"]
            {
                entry["numpy_type"] = new_entry(field, true)["numpy_type"].take();
            }
            known.insert(name);
        }
        let levels = admit_text_labels(&mut frame);
        for field in fields.iter().filter(|field| !known.contains(field.name())) {
            let mut entry = new_entry(field, is_masked(field));
            if levels > 1 {
                // A string of JSON is one of Python too.
                entry["name"] = format!("({}{})", entry["name"], ", ''".repeat(levels - 1)).into();
            }
            let is_in_index = items(&frame["index_columns"]).any(|name| name == field.name());
            if levels > 1 || is_masked(field) || is_in_index {
                push(&mut frame["columns"], entry);
            }
        }
        self.set(KEY, frame.to_string());
    }
}

/// Takes a field out of the index, as each of its values is to be in many rows.
pub(crate) fn as_plain_column(field: &mut Field) {
    if field.metadata_mut().remove(LEVEL).is_some() {
        field.metadata_mut().remove(ENTRY);
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn push(list: &mut Value, item: Value) {
    if let Some(list) = list.as_array_mut() {
        list.push(item);
    }
}

fn empty_frame() -> Value {
    json!({"index_columns": [], "column_indexes": [], "columns": [], "pandas_version": "1.0.0"})
}

/// `is_masked` asks for one of pandas' own types of integers, which have nulls. Those are named as Arrow's are.
fn new_entry(field: &Field, is_masked: bool) -> Value {
    let own = if field.data_type().is_integer() {
        field.data_type().to_string()
    } else {
        "object".into()
    };
    let plain = own.to_lowercase();
    let numpy_type = if is_masked { &own } else { &plain };
    let name = field.name();
    let label = Some(name).filter(|name| !name.starts_with("__index_level_"));
    json!({"name": label, "field_name": name, "pandas_type": plain, "numpy_type": numpy_type, "metadata": null})
}

/// pandas turns all labels into the type that they had, which fails for a new one such as `h3_9`. This gives them
/// a type that holds anything, and returns the number of their levels.
fn admit_text_labels(frame: &mut Value) -> usize {
    let Some(levels) = frame.get_mut("column_indexes").and_then(Value::as_array_mut) else {
        return 0;
    };
    let count = levels.len();
    let mut were_numbers = false;
    for level in levels.iter_mut().filter(|level| level.is_object()) {
        let kind = level["pandas_type"].as_str().unwrap_or_default();
        if !["unicode", "string", "mixed", "mixed-integer"].contains(&kind) {
            were_numbers =
                count == 1 && ["int", "uint", "float"].iter().any(|own| kind.starts_with(own));
            level["pandas_type"] = "mixed-integer".into();
            level["numpy_type"] = "object".into();
            level["metadata"] = Value::Null;
        }
    }
    // The label of a column is then its entry's name as it stands, so a number has to be one there.
    let index = frame["index_columns"].clone();
    for entry in frame["columns"].as_array_mut().into_iter().flatten().filter(|_| were_numbers) {
        let is_in_index = items(&index).any(|name| *name == entry["field_name"]);
        if let Some(Ok(number @ Value::Number(_))) =
            entry["name"].as_str().filter(|_| !is_in_index).map(str::parse)
        {
            entry["name"] = number;
        }
    }
    count
}
