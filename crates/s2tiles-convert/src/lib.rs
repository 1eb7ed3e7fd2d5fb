#![doc = include_str!("../README.md")]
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
