//! The records and fields of delimited text.

pub(crate) mod blocks;
mod decimal;
pub(crate) mod dialect;
pub(crate) mod index;
mod marks;
pub(crate) mod record;
mod regular;
