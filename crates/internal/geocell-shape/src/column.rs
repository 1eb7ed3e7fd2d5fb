use serde_json::{Value, json};

use crate::{
    Conventions, Edges,
    crs::{self, ForeignSystem},
};

/// What GeoParquet or GeoArrow says of a column of geometries. Both use the same keys.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ColumnMetadata {
    /// In any form that [`crs::check`] takes, or null if it is said to be unknown. Without it, it is WGS 84.
    pub system: Option<Value>,
    /// Whether edges are said to be great circles.
    pub is_spherical: bool,
    /// Whether exterior rings are said to run anticlockwise.
    pub is_anticlockwise: bool,
}

impl ColumnMetadata {
    /// Reads an object with the keys `crs`, `edges` and `orientation`.
    pub fn from_json(json: &Value) -> Self {
        Self {
            system: json.get("crs").cloned(),
            is_spherical: json["edges"].as_str().is_some_and(|edges| edges != "planar"),
            is_anticlockwise: json["orientation"] == "counterclockwise",
        }
    }

    /// Reads the metadata of a GeoArrow field. Text that is absent or no JSON says nothing.
    pub fn from_geoarrow(text: Option<&str>) -> Self {
        Self::from_json(&text.and_then(|text| text.parse().ok()).unwrap_or_default())
    }

    /// Returns an object with those keys.
    pub fn to_json(&self) -> Value {
        let mut json = json!({});
        if let Some(system) = &self.system {
            json["crs"] = system.clone();
        }
        if self.is_spherical {
            json["edges"] = "spherical".into();
        }
        if self.is_anticlockwise {
            json["orientation"] = "counterclockwise".into();
        }
        json
    }

    /// Returns all that two statements about one column say. If either names a foreign system, that counts.
    pub fn and(self, other: Self) -> Self {
        let is_outweighed = other.check_system().is_err() && self.check_system().is_ok();
        Self {
            system: if is_outweighed { other.system } else { self.system.or(other.system) },
            is_spherical: self.is_spherical || other.is_spherical,
            is_anticlockwise: self.is_anticlockwise || other.is_anticlockwise,
        }
    }

    /// Checks the system, if there is one.
    ///
    /// # Errors
    ///
    /// As [`crs::check`].
    pub fn check_system(&self) -> Result<(), ForeignSystem> {
        self.system.as_ref().map_or(Ok(()), crs::check)
    }

    /// On the flat map a ring encloses the same area either way round, so the orientation decides the inside
    /// only on the sphere.
    pub fn conventions(&self) -> Conventions {
        Conventions {
            edges: self.is_spherical.then_some(Edges::GreatCircle),
            wide_edges: None,
            is_oriented: self.is_spherical && self.is_anticlockwise,
        }
    }
}
