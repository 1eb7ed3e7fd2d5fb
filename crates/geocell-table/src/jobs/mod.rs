//! What a program can do with a table.

pub(crate) mod cells;
pub(crate) mod describe;
pub(crate) mod join;
pub(crate) mod places;
pub(crate) mod shapes;
