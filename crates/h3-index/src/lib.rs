#![doc = include_str!("../README.md")]
//!
//! [`CellIndex`], [`DirectedEdgeIndex`], [`VertexIndex`] and [`Index`], which holds any of them, are
//! always valid. `Option` of each is 8 bytes, and `None` stands for H3's null index. [`Fields`]
//! takes any 64 bits apart. Names and rules are those of H3 4.5.
//!
//! # Features
//!
//! The crate is `no_std`.
//!
//! - `alloc` (default) adds `compact` and `uncompact`.
//! - `serde` checks what it reads. An index is a string in JSON, and a `u64` in binary formats.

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
#[cfg(feature = "alloc")]
mod siblings;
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
