//! Polygons on the flat map of longitude and latitude, for the crates that go down a hierarchy of
//! cells or tiles with them.

mod reach;
mod ring;
mod shape;

pub use reach::Reach;
pub use ring::{Point, RingMeasure, Segment, enters, point, segments};
pub use shape::Shape;
