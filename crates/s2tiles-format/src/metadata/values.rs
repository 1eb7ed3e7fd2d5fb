//! The types of the known keys.

use core::fmt;

use serde_json::Value;

use crate::{LatLng, Zoom};

/// Defines an enum whose variants are strings in JSON.
macro_rules! named_enum {
    ($(#[$doc:meta])* $type:ident { $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $(#[doc = concat!("`", $name, "`:")] $(#[$variant_doc])* $variant,)+
        }

        impl $type {
            pub(super) fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)+
                    _ => None,
                }
            }

            pub(super) const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }
    };
}

named_enum! {
    /// What the tiles hold. The `overlay` and `baselayer` of MBTiles are not among these.
    TileKind {
        /// vector tiles.
        Vector = "vector",
        /// JSON.
        Json = "json",
        /// images.
        Raster = "raster",
        /// elevations, as images.
        RasterDem = "raster-dem",
        /// grids of values.
        Grid = "grid",
        /// markers.
        Markers = "markers",
    }
}

named_enum! {
    /// How the tiles are addressed.
    Scheme {
        /// Web Mercator.
        Xyz = "xyz",
        /// Web Mercator, with a time.
        TimeXyz = "txyz",
        /// Web Mercator, with rows from the south.
        Tms = "tms",
        /// S2 faces.
        Fzxy = "fzxy",
        /// S2 faces, with a time.
        TimeFzxy = "tfzxy",
    }
}

impl Scheme {
    /// Returns whether the tiles are on S2 faces.
    pub const fn is_s2(self) -> bool {
        matches!(self, Self::Fzxy | Self::TimeFzxy)
    }
}

/// Where a map of the tiles should open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Center {
    /// The place in the middle.
    pub point: LatLng,
    /// The zoom.
    pub zoom: Zoom,
}

/// The description of one layer of vector tiles.
#[derive(Clone, Copy, Debug)]
pub struct VectorLayer<'a> {
    id: &'a str,
    layer: &'a Value,
}

impl<'a> VectorLayer<'a> {
    pub(super) fn new(layer: &'a Value) -> Option<Self> {
        Some(Self { id: layer["id"].as_str()?, layer })
    }

    /// Returns the layer's name in the tiles.
    pub const fn id(self) -> &'a str {
        self.id
    }

    /// Returns the lowest zoom that has the layer.
    pub fn min_zoom(self) -> Option<Zoom> {
        super::zoom(&self.layer["minzoom"])
    }

    /// Returns the highest zoom that has the layer.
    pub fn max_zoom(self) -> Option<Zoom> {
        super::zoom(&self.layer["maxzoom"])
    }

    /// Returns the name and the description of each attribute of the layer's features.
    pub fn fields(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let fields = self.layer["fields"].as_object().into_iter().flatten();
        fields.filter_map(|(name, description)| Some((name.as_str(), description.as_str()?)))
    }
}
