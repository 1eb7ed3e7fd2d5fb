//! A feature's ID and properties as the columns of a table.

use geocell_arrow::{
    arrow_array::ArrayRef,
    arrow_schema::{DataType, Field},
};
use geocell_shell::{Feature, Members};
use geocell_table::JsonColumns;
use serde_json::value::RawValue;

/// The columns that every row starts with.
pub(super) const OWN: [&str; 4] = ["cell", "interior", "feature", "id"];

/// What a property's name gets if it would be taken for one of those.
const PREFIX: &str = "property_";

/// The name of a property's column.
fn column(name: String) -> String {
    // SQL does not tell `ID` from `id`.
    let is_taken = OWN.contains(&name.to_ascii_lowercase().trim_start_matches(PREFIX));
    if is_taken { format!("{PREFIX}{name}") } else { name }
}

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
        Ok(Self { id, properties: others.map(|(name, value)| (column(name), value)).collect() })
    }
}

/// The names and types of all that some features say.
#[derive(Default)]
pub(super) struct Columns {
    /// One column, unless no feature has been seen.
    id: JsonColumns,
    pub(super) properties: JsonColumns,
}

impl Columns {
    pub(super) fn learn(&mut self, feature: &Feature) -> anyhow::Result<()> {
        let Attributes { id, properties } = Attributes::of(feature)?;
        self.id.learn("id", id)?;
        properties.iter().try_for_each(|(name, value)| self.properties.learn(name, Some(value)))
    }

    pub(super) fn fields(&self) -> Vec<Field> {
        [self.id.fields().pop().unwrap_or_else(no_id)]
            .into_iter()
            .chain(self.properties.fields())
            .collect()
    }

    pub(super) fn arrays<'a>(
        &self,
        features: impl Iterator<Item = &'a Feature>,
    ) -> anyhow::Result<Vec<ArrayRef>> {
        let all = features.map(Attributes::of).collect::<anyhow::Result<Vec<_>>>()?;
        let ids = self.id.arrays(all.iter().map(|it| it.id.map(|id| ("id", id))))?;
        let properties =
            all.iter().map(|it| it.properties.iter().map(|(name, value)| (name.as_str(), *value)));
        Ok([ids, self.properties.arrays(properties)?].concat())
    }
}

fn no_id() -> Field {
    Field::new("id", DataType::Utf8, true)
}

/// The ID and the properties of a table's rows: the index of each among its columns, and its field.
pub(super) fn of_table(fields: &[Field], geometry: usize) -> (Vec<Option<usize>>, Vec<Field>) {
    let id = fields.iter().position(|it| it.name() == "id").filter(|&it| it != geometry);
    let properties = (0..fields.len()).filter(|&it| it != geometry && Some(it) != id);
    let properties = properties
        .map(|it| (Some(it), fields[it].clone().with_name(column(fields[it].name().clone()))));
    [(id, id.map_or_else(no_id, |it| fields[it].clone()))].into_iter().chain(properties).unzip()
}
