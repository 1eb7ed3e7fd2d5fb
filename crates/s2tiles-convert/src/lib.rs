#![doc = include_str!("../README.md")]
//!
//! Every job uses all cores, checks each tile's stream, and sorts on disk what does not fit in
//! [its memory](Options::memory). The output appears whole or not at all. Metadata is kept unless it describes the
//! old tiles. A value whose key means something else in S2-TileJSON moves to `mbtiles_KEY`, and back
//! again on the way out.
//!
//! # Features
//!
//! `remote` lets an input be the URL of an S2Tiles, PMTiles or S2-PMTiles file, and the output an
//! `s3://`, `gs://` or `az://` URL.

mod bounds;
mod conflicts;
mod copy;
mod describe;
mod error;
mod geojson;
mod layers;
mod memo;
mod options;
mod outdated;
mod overlap;
mod packing;
mod pipeline;
mod position;
mod recode;
mod reproject;
mod selection;
mod terrain;
mod unite;

pub use copy::{convert, extract, merge};
pub use error::Error;
pub use geocell_shape::{Circle, Edges, Interior, Polygon, Shape, ShapeError, WideEdges};
pub use geojson::tile_as_geojson;
pub use options::{Options, Progress};
pub use pipeline::Report;
pub use reproject::{Sampling, reproject};
pub use s2tiles_io::{
    CellId, Compression, Lat, LatLng, LatLngBounds, LatLngError, Lng, Location, OnConflict,
    Overwrite, ReadError, Summary, TileAddress, WriteError, Zoom,
};
#[cfg(feature = "remote")]
pub use s2tiles_store::{AmbiguousHeader, RemoteOptions};
pub use s2tiles_store::{
    Error as StoreError, FolderScheme, OpenOptions, OutputOptions, Store, TextEncoding,
};
pub use selection::Selection;
