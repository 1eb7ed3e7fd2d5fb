#![doc = include_str!("../README.md")]
//!
//! Each function takes [`Column`]s and [`Options`], and gives one array. The [`table`] has them all by name, and
//! [`h3`] and [`s2`] have the most used as Rust functions.
//! [`grid`] is for code that learns only at run time which grid it has, and [`join`] finds the zones and sites of places.
//!
//! # What goes in
//!
//! | Argument | Types |
//! |---|---|
//! | Degrees | Any integer, float or decimal |
//! | A resolution, a level, a number of steps | The same, with whole values |
//! | Cells | `UInt64`, `Int64` with the same bits, a whole `Decimal128`, or any string type. Never floats, which have lost the last digits |
//! | Shapes | WKB in any binary type, or WKT in any string type |
//!
//! An array may be sliced or have a dictionary, and a column may have chunks or be one value for all
//! rows. A null or a NaN gives a null, and so does an empty string or the token `X` for a cell.
//!
//! # What comes out
//!
//! Cells have the type that they came in, or else `UInt64`, unless [`Options::cell_type`] says
//! otherwise. Lists, text and bytes have 64-bit offsets. A place is a struct of `lat` and `lng`.
//!
//! # Errors
//!
//! Every function fails in the same ways, which [`Error`] lists. An invalid value is an error with its
//! row, or a null with [`OnInvalid::Null`]. A result of more than [`MAX_CELLS`] is always an error.

#![expect(
    clippy::missing_errors_doc,
    reason = "all functions fail alike, as the crate's page says"
)]

mod block;
mod column;
mod either;
mod error;
mod functions;
pub mod grid;
pub mod h3;
mod invalid;
mod job;
pub mod join;
mod options;
mod read;
mod rows;
pub mod s2;
pub mod table;
mod write;

/// The versions of Arrow's crates that this one uses.
pub use arrow_array;
pub use arrow_schema;
pub use column::{Column, Size};
pub use error::Error;
pub use functions::AreaUnit;
pub use h3_grid::{CellIndex, Containment, Edges, Resolution, WideEdges};
pub use invalid::{Invalid, Reason};
pub use options::{CellType, OnInvalid, Options};
pub use read::Shapes;
pub use s2_region::{CellId, Coverer, Level};

/// The most cells that the lists of one result may hold, which take 2 GiB.
pub const MAX_CELLS: u64 = 1 << 28;
