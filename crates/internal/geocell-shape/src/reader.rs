//! From coordinates as files have them to a [`Shape`].
//!
//! A [`LatLng`] wraps its longitude, after which the edge from 170 to 183 cannot be told from the one
//! from 170 to −177. So which way an edge goes is settled here, on the numbers as they were written.

use geocell_latlng::{Lat, LatLng, LatLngError, Lng};

use crate::{
    Edges, Polygon, Shape, ShapeError,
    flat::{Point, RingMeasure},
};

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

/// Gathers geometries into a shape. A position is a longitude and a latitude, in that order.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Reader {
    pub shape: Shape,
    /// How many edges went the short way, and could have gone the long one.
    pub wide_edges: u64,
    /// How many rings were closed across the map, and could have gone round a pole.
    pub polar_rings: u64,
    way: Option<WideEdges>,
}

#[expect(clippy::missing_errors_doc, reason = "each fails as `ShapeError` says")]
impl Reader {
    /// Without a `way`, a ring that runs from side to side is closed across the map.
    pub fn new(way: Option<WideEdges>) -> Self {
        Self { way, ..Self::default() }
    }

    /// WKB writes an empty point as two NaNs.
    pub fn point(&mut self, [lng, lat]: Point) -> Result<(), ShapeError> {
        if !(lng.is_nan() && lat.is_nan()) {
            self.shape.extend([LatLng::new(Lat(on_the_globe(lat)), Lng(lng))?.into()]);
        }
        Ok(())
    }

    pub fn line(&mut self, positions: impl IntoIterator<Item = Point>) -> Result<(), ShapeError> {
        let line = Vec::from_iter(positions.into_iter().map(tidy));
        let (line, has_long_edges) = self.vertices(&line, false)?;
        let line = Shape::line(line);
        self.shape.extend([if has_long_edges { line.with_edges(Edges::Straight) } else { line }]);
        Ok(())
    }

    /// The first ring is the exterior.
    pub fn polygon<R: IntoIterator<Item = Point>>(
        &mut self,
        rings: impl IntoIterator<Item = R>,
    ) -> Result<(), ShapeError> {
        let (mut polygon, mut has_long_edges) = (None::<Polygon>, false);
        for ring in rings {
            let mut ring = Vec::from_iter(ring.into_iter().map(tidy));
            if let Some(index) = polar_closure(&ring) {
                match self.way {
                    None => self.polar_rings += 1,
                    Some(WideEdges::Short) => drop(ring.remove(index)),
                    Some(WideEdges::Long) => {}
                }
            }
            let (ring, is_long) = self.vertices(&ring, true)?;
            has_long_edges |= is_long;
            polygon = Some(match polygon {
                None => Polygon::new(ring),
                Some(polygon) => polygon.with_hole(ring),
            });
        }
        let polygon = polygon.map(Polygon::around_its_holes);
        self.shape.extend(polygon.map(
            |polygon| match has_long_edges.then(|| polygon.rectangle()) {
                None => polygon.into(),
                Some(None) => Shape::from(polygon).with_edges(Edges::Straight),
                Some(Some(bounds)) => bounds.into(),
            },
        ));
        Ok(())
    }

    /// The places of a line or a ring, and whether an edge goes the long way. Such an edge gets more
    /// vertices, so that each piece of it is short.
    fn vertices(
        &mut self,
        positions: &[Point],
        is_ring: bool,
    ) -> Result<(Vec<LatLng>, bool), ShapeError> {
        let (mut places, mut has_long_edges) = (Vec::with_capacity(positions.len()), false);
        let mut ends = positions.iter().skip(1).chain(positions.first().filter(|_| is_ring));
        let mut whole_turns_are_long = None;
        for &from in positions {
            places.push(place(from)?);
            let Some(&to) = ends.next().filter(|to| (to[0] - from[0]).abs() > 180.0) else {
                continue;
            };
            place(to)?;
            let width = (to[0] - from[0]).abs();
            let is_long = if self.way == Some(WideEdges::Long) {
                true
            } else if width != 360.0 {
                self.wide_edges += 1;
                false
            } else {
                // From −180 to 180, the wrapped longitudes still tell. From 0 to 360 they do not.
                let west = from[0].min(to[0]);
                west != -180.0
                    && *whole_turns_are_long
                        .get_or_insert_with(|| spans_the_map(positions, is_ring, west))
            };
            if is_long {
                places.extend(between(from, to)?);
                has_long_edges = true;
            }
        }
        Ok((places, has_long_edges))
    }
}

/// Finds a ring that runs from one side of the map to the other, and goes straight back. On the map it
/// is a crescent, and on a globe a cap that names its start twice. Returns that second name's index.
fn polar_closure(ring: &[Point]) -> Option<usize> {
    let &[first, .., second_last, last] = ring else { return None };
    let (index, end) =
        if last == first { (ring.len() - 2, second_last) } else { (ring.len() - 1, last) };
    let has_no_sides = ring[1][0] != first[0] && ring[index - 1][0] != end[0];
    let is_one_place = (end[0] - first[0]).abs() == 360.0 && end[1] == first[1];
    let is_doubtful = is_one_place && has_no_sides && first[1].abs() != 90.0;
    (is_doubtful && spans_the_map(ring, true, first[0].min(end[0]))).then_some(index)
}

/// Whether the edges of a whole turn run right round a map that starts at longitude `west`.
fn spans_the_map(positions: &[Point], is_ring: bool, west: f64) -> bool {
    let shifted = positions.iter().flat_map(|&[lng, lat]| place([lng - west - 180.0, lat]));
    let shifted = Vec::from_iter(shifted);
    if is_ring {
        RingMeasure::new(&shifted).has_long_edges
    } else {
        crate::flat::line_needs_the_map(&shifted)
    }
}

/// The points that divide a long edge into pieces of up to 120°.
fn between(from: Point, to: Point) -> Result<Vec<LatLng>, ShapeError> {
    let width = (to[0] - from[0]).abs();
    if width > 720.0 {
        return Err(ShapeError::Width(width));
    }
    let pieces = (width / 120.0).ceil();
    let point = |n: u8| [0, 1].map(|it| from[it] + (to[it] - from[it]) * f64::from(n) / pieces);
    Ok((1..pieces as u8).map(|n| place(point(n))).collect::<Result<_, _>>()?)
}

fn place([lng, lat]: Point) -> Result<LatLng, LatLngError> {
    LatLng::new(Lat(lat), Lng(lng))
}

/// Checks a vertex that has been [tidied](tidy).
#[cfg(feature = "geo-types")]
pub(crate) fn vertex(position: Point) -> Result<LatLng, LatLngError> {
    place(tidy(position))
}

/// Puts a vertex on the border of the map that was meant to be there. Natural Earth has
/// 180.00000000000006, which would otherwise wrap to the other side.
fn tidy([lng, lat]: Point) -> Point {
    let is_on_the_seam = (lng.abs() - 180.0).abs() < 1e-9;
    [if is_on_the_seam { 180_f64.copysign(lng) } else { lng }, on_the_globe(lat)]
}

/// Takes a latitude for the pole that is beyond it by no more than a 32-bit float's rounding.
fn on_the_globe(lat: f64) -> f64 {
    if lat.abs() < 90.0 + 1e-5 { lat.clamp(-90.0, 90.0) } else { lat }
}
