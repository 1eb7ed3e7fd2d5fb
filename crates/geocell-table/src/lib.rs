#![doc = include_str!("../README.md")]
//!
//! ```text
//!  CSV ─────┐                   ┌─ scan ───── a few columns, for figures
//!  GeoJSON ─┼─ blocks of rows ──┼─ splice ─── the same format, with new columns beside the old bytes
//!  Parquet ─┘   on all cores    └─ convert ── all columns as Arrow arrays, to a Writer of any format
//! ```
//!
//! A [`Table`] is opened for a [`Subject`]: its [`Places`], [`CellColumn`] or [`Shapes`]. The subject finds
//! its columns by their names and their first values, in the same way for every format.
//!
//! ```
//! use geocell_table::{Flags, Input, Places, Table};
//!
//! let input = Input::from_reader("Ports\nname;Lat (S);Lon (W)\nCallao;12,05;77°9′\n".as_bytes());
//! let table = Table::<Places>::open(input, &Flags::default(), &Default::default())?;
//! let remarks = table.scan(|points, _| {
//!     assert_eq!((points.lats.value(0), points.lngs.value(0)), (-12.05, -77.15));
//!     Ok(())
//! })?;
//! assert!(remarks[0].text.contains("south"));
//! # anyhow::Ok(())
//! ```
//!
//! # Errors
//!
//! An error of the input names the file, and the row and column where there are some. An
//! [`io::Error`](std::io::Error) that is not wrapped in another is the output's.

#![expect(
    clippy::missing_errors_doc,
    reason = "all functions fail alike, as the crate's page says"
)]

mod batches;
mod cells;
mod csv;
mod flags;
mod geometry;
mod head;
mod input;
mod json;
mod log;
mod numbers;
mod output;
#[cfg(feature = "parquet")]
mod parquet;
mod places;
mod rows;
mod shapes;
mod source;
mod subject;
mod table;
mod types;

pub use batches::Batches;
pub use cells::{CellColumn, Grid};
pub use flags::{CellFlags, DecimalMark, Flags, Order, PlaceFlags};
pub use geometry::wkb_field;
pub use input::Input;
pub use json::{JsonColumns, on_one_line};
pub use log::Remark;
pub use output::{
    Columns, Fields, Format, Out, Syntax, WriteRows, Writer, csv_text, formula_remark, free_name,
};
pub use places::{Places, Points};
pub use rows::BadRow;
pub use shapes::Shapes;
pub use subject::Subject;
pub use table::Table;
