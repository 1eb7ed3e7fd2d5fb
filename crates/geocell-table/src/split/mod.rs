//! Finding where rows and fields end, without decoding them.

pub(crate) mod csv;
pub(crate) mod json;
pub(crate) mod scanner;
