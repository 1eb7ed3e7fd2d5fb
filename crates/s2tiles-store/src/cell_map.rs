//! The maps that `geocell map` writes, which describe themselves under the key `geocell`.
//!
//! In a vector tile on an S2 face, `y` grows with `t`. Geocell 0.1.1 wrote it the other way, and its
//! maps are known by having no `version`. Only their layer `cells` is mirrored: any other came from a merge.

use crate::Metadata;

/// The `version` under the metadata's key `geocell`, in a map whose `y` grows with `t` on S2 faces.
pub const CELL_MAP_VERSION: u8 = 2;

/// The layer whose `y` falls as `t` grows, in any tiles on faces.
pub(crate) fn mirrored_layer(metadata: &Metadata) -> Option<&'static str> {
    let map = metadata.get("geocell")?;
    (map.get("grid").is_some() && map.get("version").is_none()).then_some("cells")
}
