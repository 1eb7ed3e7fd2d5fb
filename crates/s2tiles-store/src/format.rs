use std::{fmt, path::Path};

use crate::{Location, Surface};

/// A way to store tiles. It displays as its name, such as `PMTiles`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One file for tiles in either projection, with directories that need no search.
    S2Tiles,
    /// One compact file for Web Mercator tiles.
    PmTiles,
    /// One compact file for tiles on S2 faces.
    S2PmTiles,
    /// An SQLite database of Web Mercator tiles.
    MbTiles,
    /// A file for each tile, as `z/x/y.ext` or `face/z/x/y.ext`, and a `metadata.json`.
    Folder,
}

impl Format {
    const FILES: [Self; 4] = [Self::S2Tiles, Self::PmTiles, Self::S2PmTiles, Self::MbTiles];

    /// Returns the format that a file's name ends in.
    ///
    /// ```
    /// # use s2tiles_store::Format;
    /// assert_eq!(Format::from_name("https://example.org/a.PMTiles?b=c"), Some(Format::PmTiles));
    /// assert_eq!(Format::from_name("tiles"), None);
    /// ```
    pub fn from_name(location: impl Into<Location>) -> Option<Self> {
        let location = location.into();
        let shown = location.to_string();
        let ending = location.as_path().unwrap_or(Path::new(&shown)).extension()?;
        let fits =
            |format: &Self| format.extension().is_some_and(|it| ending.eq_ignore_ascii_case(it));
        Self::FILES.into_iter().find(fits)
    }

    /// Returns the ending of such a file, without its dot. A folder has none.
    pub const fn extension(self) -> Option<&'static str> {
        match self {
            Self::S2Tiles => Some("s2tiles"),
            Self::PmTiles => Some("pmtiles"),
            Self::S2PmTiles => Some("s2pmtiles"),
            Self::MbTiles => Some("mbtiles"),
            Self::Folder => None,
        }
    }

    /// Returns the format's name.
    pub const fn name(self) -> &'static str {
        match self {
            Self::S2Tiles => "S2Tiles",
            Self::PmTiles => "PMTiles",
            Self::S2PmTiles => "S2-PMTiles",
            Self::MbTiles => "MBTiles",
            Self::Folder => "folder",
        }
    }

    /// Returns whether the format has a place for tiles on `surface`.
    pub fn holds(self, surface: Surface) -> bool {
        match self {
            Self::S2Tiles | Self::Folder => true,
            Self::PmTiles | Self::MbTiles => surface == Surface::WebMercator,
            Self::S2PmTiles => surface != Surface::WebMercator,
        }
    }

    /// Recognises a file by its first 16 bytes, or says what else it is.
    pub(crate) fn from_start(start: &[u8]) -> Result<Self, &'static str> {
        match start {
            b"SQLite format 3\0" => Ok(Self::MbTiles),
            [b'P', b'M', ..] => Ok(Self::PmTiles),
            // Both start with `S2`. S2Tiles has its version next, and S2-PMTiles five zeros.
            [b'S', b'2', 0, 0, 0, 0, 0, ..] => Ok(Self::S2PmTiles),
            [b'S', b'2', ..] => Ok(Self::S2Tiles),
            [] => Err("the file is empty"),
            [0x1f, 0x8b, ..] | [b'P', b'K', ..] => {
                Err("the file is compressed as a whole: unpack it first")
            }
            _ => Err("not S2Tiles, PMTiles, S2-PMTiles or MBTiles"),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
