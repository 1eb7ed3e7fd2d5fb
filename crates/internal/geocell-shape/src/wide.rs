//! Which way round the globe an edge goes that is over 180° wide.
//!
//! A [`LatLng`](geocell_latlng::LatLng) wraps its longitude, after which the edge from 170 to 183 cannot be told
//! from the one from 170 to −177. So this is settled on the numbers as they were written.

use geocell_latlng::{Lat, LatLng, Lng};

use crate::flat::{Point, RingMeasure, Segment, line_needs_the_map, meet, ring_edges};

/// Which way an edge goes whose longitudes are more than 180° apart.
///
/// ```text
///  -180        -30                     160  180
///    ├─ short ──●───────── long ────────●────┤
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WideEdges {
    /// Across the antimeridian, as on a globe.
    #[default]
    Short,
    /// Across the map, as it is drawn. A polygon or line with such an edge has straight edges.
    Long,
}

/// The most wide edges of a ring that are tested against all its others, which keeps the time linear.
const TESTED_EDGES: usize = 64;

pub(crate) fn width([from, to]: Segment) -> f64 {
    (to[0] - from[0]).abs()
}

/// Whether an edge could go either way round. One of exactly 360° is settled by the rest of its ring or line.
fn is_wide(edge: Segment) -> bool {
    width(edge) > 180.0 && width(edge) != 360.0
}

/// The latitude of the pole that an edge lies along. Such an edge is one point, either way.
fn pole_of([from, to]: Segment) -> Option<f64> {
    Some(from[1]).filter(|&lat| lat.abs() == 90.0 && lat == to[1])
}

/// The first edge of a line that could go either way.
pub(crate) fn doubt_in_line(line: &[Point]) -> Option<Segment> {
    line.array_windows().copied().find(|&edge| is_wide(edge) && pole_of(edge).is_none())
}

/// The first edge of a ring that could go either way. With one along each pole, the way decides which side of
/// the ring is inside.
pub(crate) fn doubt_in_ring(ring: &[Point]) -> Option<Segment> {
    let wide = ring_edges(ring).filter(|&edge| is_wide(edge));
    let along = |pole| wide.clone().find(|&edge| pole_of(edge) == pole);
    along(None)
        .or_else(|| along(Some(90.0)).and(along(Some(-90.0))))
        .or_else(|| ring_edges(ring).nth(polar_closure(ring)?))
}

/// Whether a ring crosses itself if its wide edges go the long way, and not if they go the short way.
pub(crate) fn must_go_short(ring: &[Point]) -> bool {
    let long = Vec::from_iter(ring_edges(ring).filter(|[from, to]| from != to));

    // The same ring on a map that repeats to the east and the west. An edge that only spelled one place in
    // two ways has no length there.
    let mut offset = 0.0;
    let unroll = |&edge @ [from, to]: &Segment| {
        let start = [from[0] + offset, from[1]];
        if width(edge) > 180.0 {
            offset -= 360.0 * ((to[0] - from[0]) / 360.0).round();
        }
        ([start, [to[0] + offset, to[1]]], width(edge) > 180.0)
    };
    let short = Vec::from_iter(long.iter().map(unroll).filter(|([from, to], _)| from != to));
    let long = Vec::from_iter(long.into_iter().map(|edge| (edge, width(edge) > 180.0)));
    crosses_itself(&long) && !crosses_itself(&short)
}

/// Whether a marked edge of a ring meets any but its two neighbours.
fn crosses_itself(edges: &[(Segment, bool)]) -> bool {
    let marked = edges.iter().enumerate().filter(|(_, (_, is_marked))| *is_marked);
    marked.take(TESTED_EDGES).any(|(index, &(edge, _))| {
        let mut others = edges.iter().cycle().skip(index + 2).take(edges.len().saturating_sub(3));
        others.any(|&(other, _)| meet(edge, other))
    })
}

/// Finds the edge by which a ring goes straight back, after it has run from one side of the map to the other. On
/// the map that ring is a crescent, and on a globe a cap that names one place twice.
pub(crate) fn polar_closure(ring: &[Point]) -> Option<usize> {
    let is_one_place = |edge @ [from, to]: Segment| width(edge) == 360.0 && from[1] == to[1];
    let (index, [from, to]) = ring_edges(ring)
        .enumerate()
        .find(|&(_, edge)| is_one_place(edge) && pole_of(edge).is_none())?;
    let is_a_side = |[a, b]: Segment| a != b && a[0] == b[0] && (b == from || a == to);
    (!ring_edges(ring).any(is_a_side) && spans_the_map(ring, true, from[0].min(to[0])))
        .then_some(index)
}

/// Whether the edges of a whole turn run right round a map that starts at longitude `west`.
pub(crate) fn spans_the_map(positions: &[Point], is_ring: bool, west: f64) -> bool {
    let shifted =
        positions.iter().flat_map(|&[lng, lat]| LatLng::new(Lat(lat), Lng(lng - west - 180.0)));
    let shifted = Vec::from_iter(shifted);
    if is_ring { RingMeasure::new(&shifted).has_long_edges } else { line_needs_the_map(&shifted) }
}
