#![doc = include_str!("../README.md")]
//!
//! ```text
//! points ─┬─ cells of the finest size ── figures ── polygons ── tiles of the highest zoom ─┬─ Output
//!         ├─ those of the next size ──── figures ── polygons ── tiles of its zooms ────────┤
//!         └─ …
//! ```
//!
//! Every size counts the points themselves. H3's children do not fit their parents, so adding up
//! children would put some points in the wrong hexagon. Cells beyond a
//! [budget of memory](Options::memory) wait on disk.
//!
//! A tile has one layer, `cells`. A feature has `cell` as text, `count`, and each [`Figure`] under its name.
//! The same rows give the same bytes, in any order, on any number of threads and with any budget.
//!
//! # Features
//!
//! - `parquet`, on by default: tables in Parquet.
//! - `sqlite`, on by default: MBTiles.

mod breaks;
mod draw;
mod error;
mod metadata;
mod options;
mod size;
mod table;
mod tiles;
mod writer;

pub use error::Error;
/// The version of Arrow's arrays that this crate uses.
pub use geocell_arrow::arrow_array;
pub use geocell_arrow::{Level, Resolution, grid::Size};
pub use geocell_figures::Figure;
/// The crate whose `Input` and `Settings` [`write_table`] takes.
pub use geocell_table;
pub use options::{Options, Projection};
pub use s2tiles_store::{Format, Metadata, Output, OutputOptions, Overwrite, Summary, Zoom};
pub use table::{Remark, write_table};
pub use writer::{MapWriter, Report};
