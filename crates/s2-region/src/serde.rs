//! A union is a list of cells, which is normalised as it is read.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{CellId, CellUnion};

impl Serialize for CellUnion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.cells().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for CellUnion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<CellId>::deserialize(deserializer).map(Self::from_iter)
    }
}
