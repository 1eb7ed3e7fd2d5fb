#![doc = include_str!("../README.md")]
//!
//! # Features
//!
//! All but `remote` and `serde` are on by default.
//!
//! - `gzip`, `brotli` and `zstd`: one codec each. An archive opens only with its codec.
//! - `mmap`: `Reader::map`.
//! - `remote`: archives at `http(s)://`, `s3://`, `gs://` and `az://`, by the async `RemoteReader`.
//! - `s2-cell`: tiles on S2 faces by `CellId` and by coordinates.
//! - `serde`: addresses, zooms and metadata.

mod bulk;
mod codec;
mod error;
mod location;
mod reader;
mod records;
#[cfg(feature = "remote")]
mod remote;
mod verify;
mod writer;

pub use codec::{compress, decompress};
pub use error::{CodecError, ReadError, WriteError};
#[cfg(feature = "mmap")]
pub use geocell_bytes::MappedFile;
pub use geocell_bytes::{InMemory, OpenFile};
#[cfg(feature = "remote")]
pub use geocell_remote::{AmbiguousHeader, Error as RemoteError, Refusal, RemoteOptions};
pub use geocell_sort::Scratch;
pub use geocell_staging::Overwrite;
pub use location::{Location, retry_if_replaced};
pub use reader::{Reader, Storage, TileEntry};
#[cfg(feature = "remote")]
pub use remote::RemoteReader;
#[cfg(feature = "s2-cell")]
pub use s2tiles_format::CellId;
pub use s2tiles_format::{
    AddressError, BuildError, Center, Compression, EntryFault, Extent, FormatError, Header, Lat,
    LatLng, LatLngBounds, LatLngError, Lng, Metadata, Scheme, Surface, TileAddress, TileKind,
    VectorLayer, Zoom,
};
pub use verify::Summary;
pub use writer::{
    ContentId, OnConflict, Packer, SortedTiles, Spool, Writer, check_metadata, edit_metadata,
};

/// The most bytes that a reader accepts for one tile, stored or decompressed, unless
/// [`Reader::with_tile_limit`] says otherwise: 256 MiB.
pub const DEFAULT_TILE_LIMIT: usize = 256 << 20;

/// The most bytes that metadata may have once it is decompressed: 8 MiB.
pub const METADATA_LIMIT: usize = 8 << 20;

/// The most tiles that a writer takes: 2³².
pub const TILE_COUNT_LIMIT: u64 = 1 << 32;
