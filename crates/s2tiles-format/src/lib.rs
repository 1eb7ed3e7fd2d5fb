#![doc = include_str!("../README.md")]
//!
//! An archive is a [`Header`] with [`Metadata`], a root directory for each [`Surface`], and then
//! leaf directories and tiles in any order. A directory is a quadtree of up to six levels, laid
//! flat. Each entry is the [`Extent`] of a tile or, on the last level, of the next directory.
//!
//! This crate says which bytes to read and what they mean, and checks every bound. The caller only
//! fetches bytes:
//!
//! ```
//! use s2tiles_format::{Extent, FormatError, Header, Layout, Metadata};
//!
//! # let file = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/archives/mixed.s2tiles"))?;
//! let header = Header::parse(&file)?;
//! let metadata = Metadata::from_json(&file[header.metadata_range()])?; // if it is not compressed
//! let layout = Layout::new(&file, file.len() as u64, &metadata)?;
//!
//! let tile = layout.walk("7/100/27".parse()?, |_directory, position| {
//!     let entry = file[position as usize..].first_chunk().unwrap();
//!     Ok::<_, FormatError>(Extent::from_entry(entry))
//! })?;
//! let tile = tile.expect("the archive has this tile");
//! assert_eq!(&file[tile.offset() as usize..tile.end() as usize], b"7/100/27");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Layout::scan`] visits every tile in the same manner, and [`DirectoryBuilder`] is the way back.
//!
//! # Features
//!
//! - `s2-cell` (default) converts between cells and the addresses of tiles on S2 faces.
//! - `std` (default). Without it the crate is `no_std`, and needs `alloc`.
//! - `serde` reads and writes addresses, zooms and metadata, and checks what it reads.

#![no_std]

extern crate alloc;

mod address;
mod builder;
#[cfg(feature = "s2-cell")]
mod cell;
mod directory;
mod error;
mod header;
mod hierarchy;
mod layout;
mod mercator;
mod metadata;
mod path;
mod scan;
#[cfg(feature = "serde")]
mod serde;
mod surface;
mod walk;
mod zoom;

pub use address::TileAddress;
pub use builder::DirectoryBuilder;
pub use directory::Extent;
pub use error::{AddressError, BuildError, EntryFault, FormatError};
pub use geocell_latlng::{Lat, LatLng, LatLngBounds, LatLngError, Lng};
pub use header::{Compression, Header};
pub use layout::Layout;
pub use metadata::{Center, Metadata, Scheme, TileKind, VectorLayer};
pub use path::TilePath;
#[cfg(feature = "s2-cell")]
pub use s2_cell::CellId;
pub use scan::{Scan, ScanStep, UnreadDirectory};
pub use surface::Surface;
pub use zoom::Zoom;
