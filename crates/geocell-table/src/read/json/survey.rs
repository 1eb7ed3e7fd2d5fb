//! The members of many objects as typed columns.

use std::collections::HashMap;

use super::record::Record;
use crate::{
    error::{Result, ensure},
    values::types::Types,
};

/// Every row has a value for each member of any object, and no spreadsheet has more columns.
const LIMIT: usize = 16_384;

/// The types that hold all IDs, if there are any, and those of each property, in the order that they first came.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) id: Option<Types>,
    pub(super) properties: Vec<(String, Types)>,
    places: HashMap<String, usize>,
}

impl Survey {
    pub(super) fn of(records: &[Record<'_>]) -> Self {
        let mut survey = Self::default();
        for record in records {
            survey.add_id(record.id.map(Types::of_json));
            for (name, value) in &record.properties.0 {
                survey.add(name, Types::of_json(value.get()));
            }
        }
        survey
    }

    pub(super) fn join(&mut self, other: Self) -> Result<()> {
        self.add_id(other.id);
        other.properties.into_iter().for_each(|(name, types)| self.add(&name, types));
        ensure!(
            self.properties.len() <= LIMIT,
            Limit,
            "more than {LIMIT} properties do not fit a table: write JSON instead"
        );
        Ok(())
    }

    fn add_id(&mut self, types: Option<Types>) {
        types.inspect(|&types| *self.id.get_or_insert(types) &= types);
    }

    fn add(&mut self, name: &str, types: Types) {
        if let Some(&place) = self.places.get(name) {
            self.properties[place].1 &= types;
        } else {
            self.places.insert(name.into(), self.properties.len());
            self.properties.push((name.into(), types));
        }
    }

    /// The name for a feature's own member, beside its properties.
    pub(super) fn own_name(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.places.contains_key(&name) {
            name.insert_str(0, "feature_");
        }
        name
    }
}
