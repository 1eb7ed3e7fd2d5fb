//! Each format as blocks of rows, and the few things that they all provide.

pub(crate) mod batches;
pub(crate) mod csv;
pub(crate) mod head;
pub(crate) mod json;
pub(crate) mod lists;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
pub(crate) mod request;
pub(crate) mod rows;
pub(crate) mod sheet;
pub(crate) mod source;
pub(crate) mod subject;
