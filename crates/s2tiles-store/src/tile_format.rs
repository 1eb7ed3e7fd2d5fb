//! What kind of file a tile is.

use std::fmt;

use crate::{Metadata, TileKind};

/// The byte that a vector tile starts with.
pub(crate) const FIRST_OF_A_LAYER: u8 = 0x1a;

/// The file format of a tile. It displays as its usual extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum TileFormat {
    /// An AVIF image.
    Avif,
    /// A JPEG image.
    Jpeg,
    /// JSON or GeoJSON.
    Json,
    /// A MapLibre Tile.
    Mlt,
    /// A Mapbox Vector Tile.
    Mvt,
    /// A PNG image.
    Png,
    /// A WebP image.
    WebP,
}

impl TileFormat {
    /// Returns the format that the metadata gives the tiles, under `extension` or `format` and in any
    /// spelling.
    pub fn stated(metadata: &Metadata) -> Option<Self> {
        metadata.extension().or_else(|| Self::declared(metadata)).and_then(Self::named)
    }

    /// Returns the format of a decompressed image, by its signature.
    pub fn of_image(plain: &[u8]) -> Option<Self> {
        match plain {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            _ if plain.get(8..15) == Some(b"WEBPVP8") => Some(Self::WebP),
            _ if plain.get(4..11) == Some(b"ftypavi") => Some(Self::Avif),
            _ => None,
        }
    }

    /// Returns the usual ending of such a file, without its dot.
    pub const fn extension(self) -> &'static str {
        ["avif", "jpg", "json", "mlt", "pbf", "png", "webp"][self as usize]
    }

    /// Returns what such tiles hold.
    pub const fn kind(self) -> TileKind {
        match self {
            Self::Mlt | Self::Mvt => TileKind::Vector,
            Self::Json => TileKind::Json,
            Self::Avif | Self::Jpeg | Self::Png | Self::WebP => TileKind::Raster,
        }
    }

    /// Returns whether such tiles are images.
    pub const fn is_image(self) -> bool {
        matches!(self.kind(), TileKind::Raster)
    }

    /// Whether a tile can be of this format.
    pub(crate) fn may_be(self, plain: &[u8]) -> bool {
        match (Self::of_image(plain), self) {
            (Some(found), _) => found == self,
            (None, Self::Mvt) => geocell_mvt::Tile::parse(plain).is_ok(),
            (None, Self::Json) => matches!(plain.trim_ascii_start(), [b'{' | b'[' | 0xef, ..]),
            (None, _) => !self.is_image(),
        }
    }

    /// Goes by an image's signature, then by the tileset's own word, and then by the first byte.
    pub(crate) fn find(plain: &[u8], declared: Option<&str>) -> Option<Self> {
        let guess = || match *plain.first()? {
            FIRST_OF_A_LAYER => Some(Self::Mvt),
            b'{' => Some(Self::Json),
            _ => None,
        };
        // A declared image without a signature is still taken at its word, unless it has layers.
        let has_layers =
            || geocell_mvt::Tile::parse(plain).is_ok_and(|tile| !tile.layers().is_empty());
        Self::of_image(plain).or_else(|| match declared.map_or_else(guess, Self::named) {
            Some(stated) if stated.is_image() && has_layers() => Some(Self::Mvt),
            stated => stated,
        })
    }

    /// The tileset's own word for its tiles.
    pub(crate) fn declared(metadata: &Metadata) -> Option<&str> {
        ["format", "extension"].iter().find_map(|key| metadata.get(key)?.as_str())
    }

    /// Reads an extension or a media type.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name.trim().to_ascii_lowercase().rsplit('/').next()? {
            "png" | "png8" | "png32" => Self::Png,
            "jpg" | "jpeg" => Self::Jpeg,
            "webp" => Self::WebP,
            "avif" => Self::Avif,
            "pbf" | "mvt" | "vector.pbf" | "x-protobuf" | "vnd.mapbox-vector-tile" => Self::Mvt,
            "mlt" | "vnd.maplibre-vector-tile" => Self::Mlt,
            "json" | "geojson" | "geo+json" => Self::Json,
            _ => return None,
        })
    }
}

impl fmt::Display for TileFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.extension())
    }
}
