//! The row of a feature and a cell, as CSV, JSON or GeoJSON.

use std::io::{self, Write};

use anyhow::Context;
use geocell_shell::{Feature, excerpt};
use geocell_table::{csv_text, on_one_line};
use serde_json::value::RawValue;

use super::{
    Tally,
    columns::{Attributes, Columns, OWN},
};
use crate::{drawing::Drawing, grid::Cell, output::Format};

pub(super) struct Rows {
    format: Format,
    columns: Columns,
}

/// What the rows of one feature share.
pub(super) struct Row {
    format: Format,
    /// All that follows the cell's own fields.
    rest: String,
}

impl Rows {
    pub(super) fn new(format: Format, columns: Columns) -> Self {
        Self { format: if format == Format::Text { Format::Csv } else { format }, columns }
    }

    pub(super) fn start(&self, tally: &mut Tally) -> Vec<u8> {
        if self.format != Format::Csv {
            return self.format.opening().into();
        }
        let names = self.columns.properties.names().iter().map(|name| field(name, tally));
        (Vec::from_iter(OWN.map(String::from).into_iter().chain(names)).join(",") + "\n").into()
    }

    pub(super) fn of(
        &self,
        number: u64,
        feature: &Feature,
        tally: &mut Tally,
    ) -> anyhow::Result<Row> {
        let Attributes { id, properties } = Attributes::of(feature)?;
        let mut fields = vec![number.to_string()];
        if self.format == Format::Csv {
            fields.push(id.map(|id| csv_value(id, tally)).unwrap_or_default());
            fields.resize(2 + self.columns.properties.names().len(), String::new());
            for (name, value) in properties {
                let place = self.columns.properties.place(&name).with_context(|| {
                    format!(
                        "its property {:?} comes too late for the header: read a file instead of \
                         a pipe, or pass --format json",
                        excerpt(&name)
                    )
                })?;
                fields[2 + place] = csv_value(value, tally);
            }
        } else {
            let member = |name: String, value: &str| {
                format!("{}:{}", serde_json::Value::from(name), on_one_line(value))
            };
            fields.push(member("id".into(), id.map_or("null", RawValue::get)));
            fields.extend(properties.into_iter().map(|(name, value)| member(name, value.get())));
        }
        Ok(Row { format: self.format, rest: fields.join(",") })
    }
}

impl Row {
    /// A row of JSON starts with a comma.
    pub(super) fn write(
        &self,
        cell: impl Cell,
        is_interior: bool,
        out: &mut Vec<u8>,
    ) -> io::Result<()> {
        let rest = &self.rest;
        let object =
            format_args!(r#"{{"cell":"{cell}","interior":{is_interior},"feature":{rest}}}"#);
        match self.format {
            Format::Json => write!(out, ",\n{object}"),
            Format::Geojson => {
                let geometry = Drawing::of(cell).geojson();
                write!(
                    out,
                    ",\n{{\"type\":\"Feature\",\"properties\":{object},\"geometry\":{geometry}}}"
                )
            }
            _ => writeln!(out, "{cell},{is_interior},{rest}"),
        }
    }
}

/// Numbers keep their digits, and arrays and objects stay JSON.
fn csv_value(value: &RawValue, tally: &mut Tally) -> String {
    match value.get() {
        "null" => String::new(),
        json if json.starts_with(['"', '[', '{']) => {
            field(&serde_json::from_str(json).unwrap_or_else(|_| on_one_line(json)), tally)
        }
        plain => plain.into(),
    }
}

fn field(text: &str, tally: &mut Tally) -> String {
    let (field, is_formula) = csv_text(text);
    tally.formulas += u64::from(is_formula);
    field
}
