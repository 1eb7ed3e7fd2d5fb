//! A feature's ID and properties as the columns of a table.

use std::collections::HashMap;

use anyhow::ensure;
use geocell_shell::{Feature, Members};
use serde_json::value::RawValue;

/// The columns that every row starts with.
pub(super) const OWN: [&str; 4] = ["cell", "interior", "feature", "id"];

/// What a property's name gets if it would be taken for one of those.
const PREFIX: &str = "property_";

/// Every row has a field for each property of any feature, and no spreadsheet has more.
const LIMIT: usize = 16_384;

pub(super) struct Attributes<'a> {
    pub(super) id: Option<&'a RawValue>,
    pub(super) properties: Vec<(String, &'a RawValue)>,
}

impl<'a> Attributes<'a> {
    /// A property `id` stands in for a missing ID, and is not repeated if it is the same.
    pub(super) fn of(feature: &'a Feature) -> anyhow::Result<Self> {
        let members = match feature.properties.as_deref().map(RawValue::get) {
            Some(object) if object.starts_with('{') => serde_json::from_str(object)?,
            // PHP writes an empty object as an array.
            None | Some("[]") => Members::default(),
            Some(_) => Members(Vec::from_iter(
                feature.properties.as_deref().map(|it| ("properties".into(), it)),
            )),
        };
        let id = feature.id.as_deref().or(members.get("id"));
        let is_the_id = |name: &str, value: &RawValue| {
            name == "id" && [id.map(RawValue::get), Some("null")].contains(&Some(value.get()))
        };
        let others = members.0.into_iter().filter(|(name, value)| !is_the_id(name, value));
        let column = |name: String| {
            // SQL does not tell `ID` from `id`.
            let is_taken = OWN.contains(&name.to_ascii_lowercase().trim_start_matches(PREFIX));
            if is_taken { format!("{PREFIX}{name}") } else { name }
        };
        Ok(Self { id, properties: others.map(|(name, value)| (column(name), value)).collect() })
    }
}

/// The names of the properties, in the order in which they first came.
#[derive(Default)]
pub(super) struct Columns {
    pub(super) names: Vec<String>,
    pub(super) places: HashMap<String, usize>,
}

impl Columns {
    pub(super) fn learn(&mut self, feature: &Feature) -> anyhow::Result<()> {
        for (name, _) in Attributes::of(feature)?.properties {
            if !self.places.contains_key(&name) {
                ensure!(
                    self.names.len() < LIMIT,
                    "more than {LIMIT} properties do not fit CSV: pass --format json"
                );
                self.places.insert(name.clone(), self.names.len());
                self.names.push(name);
            }
        }
        Ok(())
    }
}
