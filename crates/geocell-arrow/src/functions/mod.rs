//! The code of the functions. Most are written for one row: see [`rows`](crate::rows). Those that a kernel does
//! much faster also have a form for whole columns, whose name is in the plural.

pub(crate) mod boundaries;
pub(crate) mod covers;
pub(crate) mod edges;
pub(crate) mod hierarchy;
pub(crate) mod joins;
pub(crate) mod measures;
pub(crate) mod parts;
pub(crate) mod points;
pub(crate) mod sets;
pub(crate) mod shapes;
pub(crate) mod text;
pub(crate) mod traversal;

pub use measures::AreaUnit;
pub(crate) use measures::LengthUnit;
