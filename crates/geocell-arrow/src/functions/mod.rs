//! Each function once, for any grid.

pub(crate) mod boundaries;
pub(crate) mod facts;
pub(crate) mod hierarchy;
pub(crate) mod lists;
pub(crate) mod points;
pub(crate) mod shapes;

pub use facts::AreaUnit;
