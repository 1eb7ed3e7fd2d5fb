//! PMTiles 3, and S2-PMTiles 1, which is the same with a root directory for each S2 face.
//!
//! ```text
//! header │ roots │ metadata │ leaf directories │ tiles        the last three in any order
//! ```
//!
//! A tile's ID is its position on a Hilbert curve, after all tiles of lower zooms. A directory is a
//! list of entries sorted by ID. Each is a run of tiles with the same bytes, or a leaf directory for
//! the IDs up to the next entry.
//!
//! The container is read and written here, and not by the crate `pmtiles`, so that reading needs no
//! async runtime and is bounded on a damaged file, and writing reuses the spool's distinct contents.
//!
//! Specifications: <https://github.com/protomaps/PMTiles/blob/main/spec/v3/spec.md> and
//! <https://github.com/Open-S2/s2-pmtiles>.

mod container;
mod curve;
mod directory;
mod edit;
mod header;
mod leaves;
mod metadata;
mod read;
mod roots;
mod verify;
mod walk;
mod write;

pub(crate) use edit::edit;
#[cfg(feature = "remote")]
pub(crate) use header::{ROOTS_END, S2_FIRST_READ};
pub(crate) use metadata::check_s2_metadata;
pub(crate) use read::PmTiles;
pub(crate) use write::write;
