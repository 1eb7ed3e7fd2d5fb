use alloc::string::String;

use crate::{Extent, Header, TileAddress, Zoom};

/// Why numbers or text are not a tile's address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AddressError {
    /// The zoom is above 30.
    #[error("zoom {0} is outside 0 to 30")]
    Zoom(u8),
    /// The face is above 5.
    #[error("face {0} is outside 0 to 5")]
    Face(u8),
    /// The column or the row does not exist at this zoom.
    #[error("x {x}, y {y} is outside zoom {zoom}, where both are 0 to {}", zoom.width() - 1)]
    OutsideZoom {
        /// The zoom.
        zoom: Zoom,
        /// The column as given.
        x: u32,
        /// The row as given.
        y: u32,
    },
    /// The text is not three or four whole numbers between slashes.
    #[error("expected ZOOM/X/Y or FACE/ZOOM/X/Y in whole numbers, with a zoom from 0 to 30")]
    Syntax,
}

/// Why bytes are not a sound archive.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// The file does not start with `S2`.
    #[error("not an S2Tiles archive: it does not start with \"S2\"")]
    NotAnArchive,
    /// The file is a tileset in the format of this name.
    #[error("the file is {0}, not S2Tiles")]
    OtherFormat(&'static str),
    /// The version is not 1.
    #[error("the version at byte 2 is {0}, and only version 1 is known")]
    Version(u16),
    /// The maximum zoom is above 30.
    #[error("the maximum zoom at byte 4 is {0}, outside 0 to 30")]
    MaxZoom(u8),
    /// The compression code is above 4.
    #[error("the compression at byte 5 is {0}, and only 0 to 4 are known")]
    Compression(u8),
    /// The metadata would overlap the roots.
    #[error("the metadata length at byte 6 is {0}, and the header has room for {max}", max = Header::MAX_METADATA_LEN)]
    MetadataLength(u32),
    /// The metadata is not a JSON object, for this reason.
    #[error("the metadata is not a JSON object: {0}")]
    Metadata(String),
    /// The file ends before its header or its roots do.
    #[error("cut short: the file ends at byte {len}, and its {part} at byte {needed}")]
    #[non_exhaustive]
    CutShort {
        /// The length of the file.
        len: u64,
        /// The part that is missing, in words.
        part: &'static str,
        /// Where that part ends.
        needed: u64,
    },
    /// A directory entry points where it must not.
    #[error(
        "the entry at byte {position}, on the way to tile {address}, points to {extent}, {fault}"
    )]
    #[non_exhaustive]
    Entry {
        /// Where the entry is.
        position: u64,
        /// The tile that was sought, or else the first one that the entry could lead to.
        address: TileAddress,
        /// Where the entry points.
        extent: Extent,
        /// What is wrong with that.
        fault: EntryFault,
    },
}

/// What is wrong with the place that a directory entry points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EntryFault {
    /// It is beyond the end of a file of this length.
    #[error("but the file ends at byte {0}: it is cut short or damaged")]
    PastEnd(u64),
    /// It is in the header or the roots.
    #[error("inside the header or the roots")]
    BeforeData,
    /// It is a directory that was passed on the way to the entry.
    #[error("a directory that leads back to this entry")]
    Cycle,
    /// It is a directory, and more of those were reached than the file can hold.
    #[error("but that makes more directories than the file can hold: they point at each other")]
    TooManyDirectories,
}

/// Why a header or directories cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The stored metadata has this many bytes, which do not fit in the header.
    #[error("the metadata takes {0} bytes as stored, and the header has room for {max}", max = Header::MAX_METADATA_LEN)]
    MetadataLength(usize),
    /// An entry cannot hold this offset and length.
    #[error(
        "{length} bytes at byte {offset} cannot be addressed: a tile has 1 byte to 4 GiB, and an archive up to 256 TiB"
    )]
    Extent {
        /// The offset as given.
        offset: u64,
        /// The length as given.
        length: u64,
    },
    /// This tile's bytes, or the leaves, would lie in the header or the roots.
    #[error("byte {0} is inside the header or the roots")]
    BeforeData(u64),
    /// This tile is above the builder's maximum zoom.
    #[error("tile {0} is above the archive's maximum zoom")]
    AboveMaxZoom(TileAddress),
    /// This tile came twice, or before one with a lower [`TilePath`](crate::TilePath).
    #[error("tile {0} is repeated or out of order")]
    Order(TileAddress),
    /// Face 0 and Web Mercator have the same entries, so readers would take face 0 for a mirror.
    #[error("face 0 has the same entries as Web Mercator: store one of its tiles a second time")]
    Mirror,
}
