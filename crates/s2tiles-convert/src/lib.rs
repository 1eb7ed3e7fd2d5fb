//! Tiles from one store to another: convert, extract, merge and reproject.
//!
//! A store is an S2Tiles, MBTiles or PMTiles file, or a folder of `z/x/y.ext` or `face/z/x/y.ext`
//! with a `metadata.json`. An input's kind is found from its content, and the output's from its
//! extension; none means a folder.
//!
//! ```
//! use s2tiles_convert::{Compression, Options, convert};
//!
//! # let folder = tempfile::tempdir()?;
//! # let input = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/world.mbtiles");
//! # let output = folder.path().join("world.s2tiles");
//! let report = convert(input, &output, &Options::new().compression(Compression::Zstd))?;
//! assert_eq!(report.summary.file_bytes, output.metadata()?.len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every job uses all cores, checks each tile's stream, and needs memory for the number of tiles,
//! not their bytes. The output appears whole or not at all. All metadata is kept: a value whose key
//! means something else in S2-TileJSON moves to `mbtiles_KEY`, and back again on the way out.
//!
//! # Features
//!
//! `remote` lets an input be the URL of an S2Tiles archive.

mod blob;
mod describe;
mod error;
mod foreign;
mod input;
mod job;
mod jobs;
mod options;
mod recode;
mod reproject;
mod selection;
mod stores;
mod stream;

pub use error::Error;
pub use geocell_shape::{Interior, Polygon};
pub use job::Report;
pub use jobs::{convert, extract, merge};
pub use options::{Options, Progress, Rows};
pub use reproject::{Sampling, reproject};
pub use s2tiles_io::{
    CellId, Compression, Lat, LatLng, LatLngBounds, LatLngError, Lng, OnConflict, Overwrite,
    ReadError, Summary, TileAddress, WriteError, Zoom,
};
pub use selection::Selection;
