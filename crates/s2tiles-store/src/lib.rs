#![doc = include_str!("../README.md")]
//!
//! A [`Store`] reads, an [`Output`] writes, and [`edit_metadata`] edits.
//!
//! Metadata has the keys of S2-TileJSON, whatever the format. A value whose key means something else
//! there moves to `mbtiles_KEY`, and back again on the way out.
//!
//! # Features
//!
//! - `sqlite`, on by default: MBTiles.
//! - `remote`: reading from `http(s)://`, `s3://`, `gs://` and `az://`, and writing to the last three.

mod archive;
mod batch;
mod cell_map;
mod edit;
mod encoding;
mod error;
mod filter;
mod folder;
mod foreign;
mod format;
mod grid;
#[cfg(feature = "sqlite")]
mod mbtiles;
mod misfits;
mod open;
mod options;
mod output;
mod pmtiles;
mod portable;
mod sample;
mod source;
mod store;
mod survey;
mod text;
mod tile_format;
mod verify;

pub use cell_map::CELL_MAP_VERSION;
pub use edit::edit_metadata;
pub use encoding::Encoding;
pub use error::Error;
pub use filter::TileFilter;
pub use format::Format;
pub use options::{FolderScheme, OpenOptions, OutputOptions};
pub use output::Output;
#[doc(hidden)]
pub use portable::portable;
#[cfg(feature = "remote")]
pub use s2tiles_io::{AmbiguousHeader, RemoteError, RemoteOptions};
pub use s2tiles_io::{
    CellId, CodecError, Compression, LatLng, Location, Metadata, OnConflict, Overwrite, ReadError,
    Scratch, SortedTiles, Spool, Summary, Surface, TileAddress, TileKind, WriteError, Zoom,
};
pub use source::Item;
pub use store::Store;
pub use text::{TextEncoding, TextError, decode_text};
pub use tile_format::TileFormat;
pub use verify::Verified;
