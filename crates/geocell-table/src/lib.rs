#![doc = include_str!("../README.md")]
//!
//! ```text
//!  CSV ─────┐                   ┌─ scan ───── a few columns, for figures and maps
//!  GeoJSON ─┼─ blocks of rows ──┼─ splice ─── the same format, with new columns beside the old bytes
//!  Parquet ─┘   on all cores    └─ convert ── all columns as Arrow arrays, to an Output of any format
//! ```
//!
//! A table is opened for one kind of column: as [`Places`], [`Cells`] or [`Shapes`]. That column is found by its
//! name and its first values, in the same way for every format, unless [`Settings`] name it. Each job returns
//! [`Remark`]s on what was guessed or left out, which a program should show to its user.
//!
//! # Errors
//!
//! Every function fails with an [`Error`], which names the file, and the row and the column where there are some.
//! Its [`Hint`]s say which settings avoid it.
//!
//! # Features
//!
//! - `parquet`, on by default: Parquet and GeoParquet.

#![expect(
    clippy::missing_errors_doc,
    reason = "all functions fail alike, as the crate's page says"
)]

// Each of these uses only those above it.
mod hint;

mod error;

mod format;
mod log;
mod settings;
mod threads;

mod split;
mod values;

mod input;
mod write;

mod read;

mod columns;

mod table;

mod jobs;

pub use columns::places::Points;
pub use error::{Error, ErrorKind};
pub use format::Format;
pub use geocell_arrow::{
    CellId, CellIndex, Containment, Coverer, Edges, Level, Resolution, WideEdges,
    grid::{Cell, Covering, Grid, Size},
};
/// The versions of Arrow's crates that this one uses.
pub use geocell_arrow::{arrow_array, arrow_schema};
pub use geocell_figures::Figure;
pub use geocell_join::Radius;
pub use geocell_shape::Shape;
pub use hint::{Hint, Setting};
pub use input::Input;
pub use jobs::{
    cells::Cells,
    describe::Detail,
    join::{Join, targets::Targets},
    places::{Places, Totals},
    shapes::Shapes,
};
pub use log::{Remark, Topic};
pub use settings::{CellForm, DecimalMark, Encoding, Order, Quotes, Settings, Weight};
pub use values::cell::parse_cell;
pub use write::output::{Ids, Output};
