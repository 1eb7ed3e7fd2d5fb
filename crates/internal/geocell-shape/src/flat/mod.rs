//! Shapes on the flat map of longitude and latitude, for the crates that go down a hierarchy of
//! cells or tiles with them, or draw cells.

mod arc;
mod area;
mod border;
mod draw;
mod line;
mod ray;
mod reach;
mod ring;
mod uncut;
mod untangle;

pub use arc::{ROUNDING, halfway, ring_within, sag};
pub(crate) use arc::{line_within, ring_edges};
pub use area::Area;
#[cfg(feature = "geo-types")]
pub use draw::to_geo;
pub use draw::{Ring, draw_cell, draw_outline, draw_rings, is_plain};
use geocell_latlng::LatLng;
pub(crate) use line::line_needs_the_map;
pub use line::{line_segments, place};
pub use ray::crossing;
pub use reach::Reach;
pub(crate) use ring::meet;
pub use ring::{Point, RingMeasure, Segment, point};

use crate::{Circle, Edges, Polygon};

/// The parts of a [`Shape`](crate::Shape) by kind, with edges that are all straight.
///
/// Each polygon and line comes with the kind of edges that it stands for. With great circles, it has so many
/// vertices that its straight edges are near enough, and each vertex lies on the true edge.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// Its polygons and boxes.
    pub polygons: Vec<(Polygon, Edges)>,
    /// Its circles.
    pub circles: Vec<Circle>,
    /// Its lines, and its points as lines of one vertex.
    pub lines: Vec<(Vec<LatLng>, Edges)>,
}
