//! Rings whose edges are great circles, as unit vectors: the one test of whether such a ring holds a point.

mod probe;
mod ring;

pub use probe::Probe;
pub use ring::{Antipodes, ORIGIN, Ring, vector, vertices};
