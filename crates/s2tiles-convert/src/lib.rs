#![doc = include_str!("../README.md")]
//!
//! Every job uses all cores, checks each tile's stream, and needs memory for the number of tiles,
//! not their bytes. The output appears whole or not at all. All metadata is kept: a value whose key
//! means something else in S2-TileJSON moves to `mbtiles_KEY`, and back again on the way out.
//!
//! # Features
//!
//! `remote` lets an input be the URL of an S2Tiles, PMTiles or S2-PMTiles file, and the output an
//! `s3://`, `gs://` or `az://` URL.

mod copy;
mod describe;
mod error;
mod options;
mod overlap;
mod pipeline;
mod recode;
mod reproject;
mod selection;

pub use copy::{convert, extract, merge};
pub use error::Error;
pub use geocell_shape::{Interior, Polygon};
pub use options::{Options, Progress, Rows};
pub use pipeline::Report;
pub use reproject::{Sampling, reproject};
pub use s2tiles_io::{
    CellId, Compression, Lat, LatLng, LatLngBounds, LatLngError, Lng, OnConflict, Overwrite,
    ReadError, Summary, TileAddress, WriteError, Zoom,
};
pub use s2tiles_store::FolderScheme;
#[cfg(feature = "remote")]
pub use s2tiles_store::RemoteOptions;
pub use selection::Selection;
