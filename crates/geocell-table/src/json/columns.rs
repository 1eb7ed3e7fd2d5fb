//! The members of many objects as typed columns.

use std::{borrow::Cow, collections::HashMap};

use anyhow::{Context, ensure};
use arrow_array::ArrayRef;
use arrow_schema::Field;
use geocell_shell::excerpt;
use serde_json::value::RawValue;

use crate::{DecimalMark, types::Types};

/// Every row has a value for each member of any object, and no spreadsheet has more columns.
const LIMIT: usize = 16_384;

/// Names in the order in which they first came, each with the types that hold all its values.
#[derive(Clone, Debug, Default)]
pub struct JsonColumns {
    names: Vec<String>,
    types: Vec<Types>,
    places: HashMap<String, usize>,
}

/// Returns JSON without its layout. It has no line ends within its strings.
pub fn on_one_line(json: &str) -> String {
    json.lines().map(str::trim_ascii).collect()
}

/// The text that a string stands for, and any other value as it is.
pub(super) fn text(json: &str) -> Cow<'_, str> {
    match json.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
        Some(text) if !text.contains('\\') => text.into(),
        Some(text) => serde_json::from_str::<String>(json).map_or(text.into(), Cow::Owned),
        None => json.into(),
    }
}

fn types_of(json: &str) -> Types {
    match json.as_bytes() {
        b"null" => Types::ANY,
        [b'"', ..] => Types::TEXT,
        bare => Types::of(bare, DecimalMark::Point),
    }
}

impl JsonColumns {
    /// Takes note of a value, or with `None` only of its name.
    pub fn learn(&mut self, name: &str, value: Option<&RawValue>) -> anyhow::Result<()> {
        self.narrow(name, value.map_or(Types::ANY, |it| types_of(it.get())))
    }

    fn narrow(&mut self, name: &str, types: Types) -> anyhow::Result<()> {
        if let Some(place) = self.place(name) {
            self.types[place] &= types;
        } else {
            ensure!(
                self.names.len() < LIMIT,
                "more than {LIMIT} properties do not fit a table: write JSON instead"
            );
            self.places.insert(name.into(), self.names.len());
            self.names.push(name.into());
            self.types.push(types);
        }
        Ok(())
    }

    pub(super) fn join(&mut self, other: &Self) -> anyhow::Result<()> {
        other.names.iter().zip(&other.types).try_for_each(|(name, &types)| self.narrow(name, types))
    }

    /// Returns the names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Returns the index of a name.
    pub fn place(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied()
    }

    /// Returns a field for each name. Arrays, objects and values of mixed types stay JSON, as text.
    pub fn fields(&self) -> Vec<Field> {
        self.names.iter().zip(&self.types).map(|(name, types)| types.field(name)).collect()
    }

    /// Returns an array for each field, with a row for each object. All must be like those that were learnt.
    pub fn arrays<'a, O>(
        &self,
        objects: impl ExactSizeIterator<Item = O>,
    ) -> anyhow::Result<Vec<ArrayRef>>
    where
        O: IntoIterator<Item = (&'a str, &'a RawValue)>,
    {
        let mut columns = vec![vec!["null"; objects.len()]; self.names.len()];
        for (row, object) in objects.enumerate() {
            for (name, value) in object {
                let place =
                    self.place(name).filter(|&it| self.types[it].holds(types_of(value.get())));
                let place = place.with_context(|| {
                    format!("{:?} is new, or has a new type, too late for the header: read a file instead of a pipe", excerpt(name))
                })?;
                columns[place][row] = value.get();
            }
        }
        let array = |(values, &types): (&Vec<&str>, &Types)| {
            let text = |&json| match json {
                "null" => None,
                _ if types == Types::JSON => Some(on_one_line(json).into()),
                _ => Some(text(json)),
            };
            types.array(
                DecimalMark::Point,
                values.iter().map(|it| it.as_bytes()),
                values.iter().map(text),
            )
        };
        Ok(columns.iter().zip(&self.types).map(array).collect())
    }
}
