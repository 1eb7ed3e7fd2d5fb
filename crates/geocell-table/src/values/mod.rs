//! Single values, in the ways that files spell them.

pub(crate) mod cell;
pub(crate) mod columns;
#[cfg(feature = "parquet")]
pub(crate) mod footer;
pub(crate) mod form;
pub(crate) mod geometry;
pub(crate) mod marks;
pub(crate) mod names;
pub(crate) mod number;
pub(crate) mod print;
pub(crate) mod size;
pub(crate) mod text;
pub(crate) mod time;
pub(crate) mod types;
pub(crate) mod widen;
