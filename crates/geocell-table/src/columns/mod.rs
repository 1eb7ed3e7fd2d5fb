//! The kinds of column that a table is read for: finding them, and reading their values.

pub(crate) mod cells;
pub(crate) mod numbers;
pub(crate) mod places;
pub(crate) mod shapes;
