//! From Arrow's many types to the few that the functions work on.

mod cells;
mod numbers;
mod shapes;

pub(crate) use cells::{cell_type, is_list};
pub use shapes::Shapes;

use crate::Error;

pub(crate) fn wrong_type(expected: &'static str, array: &dyn arrow_array::Array) -> Error {
    Error::Type { expected, found: array.data_type().to_string() }
}
