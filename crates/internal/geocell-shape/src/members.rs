//! A JSON object, taken apart into its members.

use std::{borrow::Cow, fmt};

use serde::{
    Deserialize, Deserializer,
    de::{MapAccess, Visitor},
};
use serde_json::value::RawValue;

use crate::geojson::Error;

/// An object's members in their order, each as its text. A tree of values would take thirty times
/// the memory.
#[derive(Debug, Default)]
pub struct Members<'a>(pub Vec<(String, &'a RawValue)>);

impl<'a> Members<'a> {
    /// Parses an object.
    ///
    /// # Errors
    ///
    /// If the text is anything else.
    pub fn parse(object: &'a str) -> Result<Self, Error> {
        serde_json::from_str(object).map_err(|cause| Error::Syntax(format!("not JSON: {cause}")))
    }

    /// Returns a member as it is written. Of two with one name, the last counts.
    pub fn written(&self, name: &str) -> Option<&'a str> {
        self.0.iter().rfind(|(own, _)| own == name).map(|(_, value)| value.get())
    }

    /// The same, unless it is null.
    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.written(name).filter(|&json| json != "null")
    }
}

/// The text that a string stands for, and any other value as it is.
pub fn text(json: &str) -> Cow<'_, str> {
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(text) if !text.contains('\\') => text.into(),
        Some(text) => serde_json::from_str::<String>(json).map_or(text.into(), Cow::Owned),
        None => json.into(),
    }
}

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(member) = members.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
