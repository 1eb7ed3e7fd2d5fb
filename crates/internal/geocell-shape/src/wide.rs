//! Which way round the globe an edge goes that is over 180° wide.
//!
//! A [`LatLng`](geocell_latlng::LatLng) wraps its longitude, after which the edge from 170 to 183 cannot be told
//! from the one from 170 to −177. So this is settled on the numbers as they were written.

use geocell_latlng::{Lat, LatLng, Lng};

use crate::flat::{Point, RingMeasure, Segment, line_needs_the_map, meet};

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

/// Whether the two ways of an edge give different shapes. The rest of a ring or line tells how an edge of a
/// whole turn is meant, and an edge along a pole is one point either way.
fn is_doubtful(edge @ [from, to]: Segment) -> bool {
    let is_at_a_pole = from[1].abs() == 90.0 && from[1] == to[1];
    width(edge) > 180.0 && width(edge) != 360.0 && !is_at_a_pole
}

/// The first edge of a line that could go either way.
pub(crate) fn doubt_in_line(line: &[Point]) -> Option<Segment> {
    line.array_windows().copied().find(|&edge| is_doubtful(edge))
}

/// The first edge of a ring that could go either way.
pub(crate) fn doubt_in_ring(ring: &[Point]) -> Option<Segment> {
    let closing = Some([*ring.last()?, ring[0]]).filter(|&edge| is_doubtful(edge));
    doubt_in_line(ring).or(closing).or_else(|| Some([ring[polar_closure(ring)?], ring[0]]))
}

/// Whether a ring crosses itself if its wide edges go the long way, and not if they go the short way.
pub(crate) fn must_go_short(ring: &[Point]) -> bool {
    let ends = ring.iter().skip(1).chain(ring.first());
    let edges = ring.iter().zip(ends).map(|(&from, &to)| [from, to]);
    let long = Vec::from_iter(edges.filter(|[from, to]| from != to));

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

/// Finds a ring that runs from one side of the map to the other, and goes straight back. On the map it
/// is a crescent, and on a globe a cap that names its start twice. Returns that second name's index.
pub(crate) fn polar_closure(ring: &[Point]) -> Option<usize> {
    let &[first, .., second_last, last] = ring else { return None };
    let (index, end) =
        if last == first { (ring.len() - 2, second_last) } else { (ring.len() - 1, last) };
    let has_no_sides = ring[1][0] != first[0] && ring[index - 1][0] != end[0];
    let is_one_place = (end[0] - first[0]).abs() == 360.0 && end[1] == first[1];
    let is_doubtful = is_one_place && has_no_sides && first[1].abs() != 90.0;
    (is_doubtful && spans_the_map(ring, true, first[0].min(end[0]))).then_some(index)
}

/// Whether the edges of a whole turn run right round a map that starts at longitude `west`.
pub(crate) fn spans_the_map(positions: &[Point], is_ring: bool, west: f64) -> bool {
    let shifted =
        positions.iter().flat_map(|&[lng, lat]| LatLng::new(Lat(lat), Lng(lng - west - 180.0)));
    let shifted = Vec::from_iter(shifted);
    if is_ring { RingMeasure::new(&shifted).has_long_edges } else { line_needs_the_map(&shifted) }
}
