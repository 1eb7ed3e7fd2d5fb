//! What each format has to offer.

use std::{borrow::Cow, io, ops::RangeInclusive};

use geocell_bytes::FileOrUrl;

use crate::{
    Encoding, Error, Metadata, ReadError, Scratch, Summary, Surface, TileAddress, Zoom,
    filter::Wanted, verify::Audit,
};

/// What a visit to a store's tiles comes across. `T` is a tile's stored bytes, or their number.
#[derive(Debug)]
#[non_exhaustive]
pub enum Item<T> {
    /// A tile. An MBTiles file or a folder may have one address more than once.
    Tile(TileAddress, T),
    /// A row, a file or an entry without bytes. That tile is absent.
    Empty(TileAddress),
    /// Something that should be a tile, and has no possible address.
    Invalid(Error),
    /// A file in a folder that is no tile.
    Stray,
}

impl<'a> Item<&'a [u8]> {
    pub(crate) const fn of_bytes(address: TileAddress, stored: &'a [u8]) -> Self {
        if stored.is_empty() { Self::Empty(address) } else { Self::Tile(address, stored) }
    }
}

impl Item<u64> {
    pub(crate) const fn of_size(address: TileAddress, size: u64) -> Self {
        if size == 0 { Self::Empty(address) } else { Self::Tile(address, size) }
    }
}

/// Why a visit ended early.
pub(crate) enum Stop {
    /// The visitor has seen enough.
    Visitor,
    Failed(Error),
    /// The bytes of the store's one file did not come. The store adds its location.
    Unread(Box<ReadError>),
}

impl Stop {
    /// The end of a visit to the store at `location`, which is no error if the visitor asked for it.
    pub(crate) fn into_result(self, location: &crate::Location) -> Result<(), Error> {
        match self {
            Self::Visitor => Ok(()),
            Self::Failed(error) => Err(error),
            Self::Unread(cause) => Err(Error::Read { location: location.clone(), cause }),
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<geocell_sort::Error> for Stop {
    fn from(error: geocell_sort::Error) -> Self {
        Self::Failed(error.into())
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        ReadError::from(error).into()
    }
}

impl From<ReadError> for Stop {
    fn from(error: ReadError) -> Self {
        Self::Unread(error.into())
    }
}

pub(crate) type VisitBytes<'a> = &'a mut dyn FnMut(Item<&[u8]>) -> Result<(), Stop>;
pub(crate) type VisitSizes<'a> = &'a mut dyn FnMut(Item<u64>) -> Result<(), Stop>;

/// What a store says of itself when it is opened.
pub(crate) struct Description {
    pub(crate) metadata: Metadata,
    pub(crate) encoding: Encoding,
    pub(crate) warnings: Vec<String>,
}

/// An open tileset of one format.
pub(crate) trait Source: Send + Sync {
    /// The surfaces that have tiles.
    fn surfaces(&self) -> Vec<Surface>;

    /// Zooms outside of which there are no tiles.
    fn zooms(&self) -> RangeInclusive<Zoom>;

    /// The number of tiles, if that is quick to tell.
    fn count(&self) -> Option<u64> {
        None
    }

    /// The number of UTFGrids.
    fn grid_count(&self) -> u64 {
        0
    }

    /// The store's one file, if it is read by ranges.
    fn file(&self) -> Option<&FileOrUrl> {
        None
    }

    fn stored_tile(&self, address: TileAddress) -> Result<Option<Cow<'_, [u8]>>, Error>;

    /// Gives the wanted tiles, in any order.
    fn read(
        &self,
        wanted: Wanted<'_>,
        scratch: &Scratch,
        visit: VisitBytes<'_>,
    ) -> Result<(), Stop>;

    /// Gives the sizes of all tiles, without reading their bytes.
    fn list(&self, visit: VisitSizes<'_>) -> Result<(), Stop>;

    /// Holds the store to its format's rules. A breach that leaves every tile readable is a warning.
    fn verify(&self, audit: &mut Audit<'_>) -> Result<Summary, Error>;
}

/// The address of a zoom, a column and a row, or what is wrong with them.
pub(crate) fn checked_address(
    surface: Surface,
    [zoom, column, row]: [i64; 3],
) -> Result<TileAddress, String> {
    let zoom = u8::try_from(zoom)
        .ok()
        .and_then(|zoom| Zoom::new(zoom).ok())
        .ok_or("is outside zooms 0 to 30")?;
    let [x, y] = [column, row].map(|index| u32::try_from(index).unwrap_or(u32::MAX));
    TileAddress::new(surface, zoom, x, y).map_err(|_| {
        let axis = if x < zoom.width() { "rows" } else { "columns" };
        format!("is outside zoom {zoom}, whose {axis} are 0 to {}", zoom.width() - 1)
    })
}

/// The summary of a store that keeps each of `tiles` by itself, before their bytes are counted.
pub(crate) fn summary_of(tiles: u64) -> Summary {
    let mut summary = Summary::default();
    (summary.tiles, summary.distinct_tiles) = (tiles, tiles);
    summary
}
