//! From Arrow's many types to the few that the functions work on.

mod cells;
mod numbers;
mod shapes;
mod wholes;

pub(crate) use cells::cell_type;
pub use shapes::Shapes;
pub(crate) use wholes::{ChildPosition, Coordinate, LeafCoordinate, Steps, VertexNumber, Whole};

use crate::Error;

pub(crate) fn wrong_type(expected: &'static str, array: &dyn arrow_array::Array) -> Error {
    Error::Type { expected, found: array.data_type().to_string() }
}
