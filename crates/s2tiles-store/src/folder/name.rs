//! The name of a tile's file: a number, perhaps a label, and an extension.

use crate::TileFormat;

/// `4.png`, `4@2x.png` and `4.vector.pbf.gz` all have the number 4.
pub(super) struct TileName {
    pub(super) number: i64,
    /// What tells several tilesets in one folder apart, such as `@2x` or `.terrain`. It is mostly empty.
    pub(super) label: String,
    /// In lower case, without its dot and without `.gz`. It may be empty.
    pub(super) extension: String,
}

impl TileName {
    /// `declared` is an extension that the folder's metadata gives its tiles, beside the known ones.
    pub(super) fn parse(name: &str, declared: Option<&str>) -> Option<Self> {
        let name = name.to_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        let (number, ending) = name.split_at(name.find(['.', '@']).unwrap_or(name.len()));
        let (label, extension) = match ending.rsplit_once('.') {
            // In Mapbox's URLs every vector tile ends in `.vector.pbf`, so `.vector` is no label.
            Some((".vector", extension)) => ("", extension),
            _ if let Some(whole) = declared.filter(|&it| ending.strip_prefix('.') == Some(it)) => {
                ("", whole)
            }
            parts => parts.unwrap_or((ending, "")),
        };
        let is_known = TileFormat::named(extension).is_some()
            || matches!(extension, "" | "bin" | "terrain")
            || declared == Some(extension);
        let number = number.parse().ok().filter(|_| is_known)?;
        Some(Self { number, label: label.into(), extension: extension.into() })
    }
}
