//! H3 indexes as integers: cells, directed edges and vertices, their hierarchy, and compaction.
//! For coordinates, shapes and traversal, add `h3-grid`.
//!
//! ```
//! use h3_index::{CellIndex, Resolution};
//!
//! let cell: CellIndex = "8928308280fffff".parse()?;
//! assert_eq!((cell.resolution().get(), cell.base_cell().get()), (9, 20));
//! assert_eq!(cell.parent().unwrap().to_text(), "8828308281fffff");
//! assert_eq!(cell.descendants(Resolution::MAX).remaining(), 117_649);
//! assert_eq!(cell.edges().count(), 6);
//! # Ok::<(), h3_index::Error>(())
//! ```
//!
//! [`CellIndex`], [`DirectedEdgeIndex`], [`VertexIndex`] and [`Index`], which holds any of them, are
//! always valid. `Option` of each is 8 bytes, and `None` stands for H3's null index. [`Fields`]
//! takes any 64 bits apart. Names and rules are those of H3 4.5.
//!
//! # Features
//!
//! The crate is `no_std`. `alloc` (default) adds `compact` and `uncompact`.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod cell;
#[cfg(feature = "alloc")]
mod compact;
mod conversions;
mod descendants;
mod edge;
mod error;
mod fields;
mod hierarchy;
mod index;
mod parts;
mod text;
mod vertex;

pub use cell::CellIndex;
#[cfg(feature = "alloc")]
pub use compact::{compact, uncompact};
pub use descendants::Cells;
pub use edge::DirectedEdgeIndex;
pub use error::{Error, Fault};
pub use fields::Fields;
pub use index::Index;
pub use parts::{BaseCell, Digit, Mode, Resolution};
pub use text::Text;
pub use vertex::VertexIndex;
