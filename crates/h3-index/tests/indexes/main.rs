//! The public API, against the official library and its own laws.

#[cfg(feature = "alloc")]
mod compaction;
mod errors;
mod official;
mod properties;
#[cfg(feature = "serde")]
mod serde;

use h3_index::{CellIndex, Resolution};

fn cell(text: &str) -> CellIndex {
    text.parse().unwrap()
}

fn resolution(number: u8) -> Resolution {
    Resolution::new(number).unwrap()
}
