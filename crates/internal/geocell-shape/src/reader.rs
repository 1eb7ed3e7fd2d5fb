//! From coordinates as files have them to a [`Shape`].

use geocell_latlng::{Lat, LatLng, LatLngError, Lng};

use crate::{
    EdgeRule, Edges, Polygon, Shape, ShapeError, WideEdges,
    flat::{Point, Segment},
    wide,
};

/// What a user or a file says of how coordinates are meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conventions {
    /// `None` is straight.
    pub edges: Option<Edges>,
    /// With `None`, an edge that could go either way round is an error.
    pub wide_edges: Option<WideEdges>,
    /// Whether a polygon lies on the left of its rings, however much of the globe that is.
    pub is_oriented: bool,
}

impl Conventions {
    /// Takes from `other` what these leave open.
    pub fn or(self, other: Self) -> Self {
        Self {
            edges: self.edges.or(other.edges),
            wide_edges: self.wide_edges.or(other.wide_edges),
            is_oriented: self.is_oriented || other.is_oriented,
        }
    }

    /// Which way wide edges go. A great circle goes the short way unless the user says otherwise.
    fn way(self) -> Option<WideEdges> {
        self.wide_edges.or((self.edges == Some(Edges::GreatCircle)).then_some(WideEdges::Short))
    }
}

/// Gathers geometries into a shape. A position is a longitude and a latitude, in that order.
#[derive(Debug, Default)]
pub struct Reader {
    /// All that has been read.
    pub shape: Shape,
    conventions: Conventions,
}

#[expect(clippy::missing_errors_doc, reason = "each fails as `ShapeError` says")]
impl Reader {
    /// Starts with an empty shape.
    pub fn new(conventions: Conventions) -> Self {
        Self { shape: Shape::default(), conventions }
    }

    /// WKB writes an empty point as two NaNs.
    pub fn point(&mut self, [lng, lat]: Point) -> Result<(), ShapeError> {
        if !(lng.is_nan() && lat.is_nan()) {
            self.shape.extend([LatLng::new(Lat(on_the_globe(lat)), Lng(lng))?.into()]);
        }
        Ok(())
    }

    /// Adds a line.
    pub fn line(&mut self, positions: impl IntoIterator<Item = Point>) -> Result<(), ShapeError> {
        let line = Vec::from_iter(positions.into_iter().map(tidy));
        let way = self.conventions.way();
        if way.is_none()
            && let Some(edge) = wide::doubt_in_line(&line)
        {
            return Err(refusal(edge, &line));
        }
        let (line, dividers) = vertices(&line, false, way)?;
        self.add(Shape::line(line), !dividers.is_empty());
        Ok(())
    }

    /// The first ring is the exterior.
    pub fn polygon<R: IntoIterator<Item = Point>>(
        &mut self,
        rings: impl IntoIterator<Item = R>,
    ) -> Result<(), ShapeError> {
        let (polygon, has_long_edges) = polygon(rings, self.conventions)?;
        let bounds = has_long_edges.then(|| polygon.rectangle()).flatten();
        self.add(bounds.map_or_else(|| polygon.into(), Shape::from), has_long_edges);
        Ok(())
    }

    fn add(&mut self, shape: Shape, has_long_edges: bool) {
        let edges = if has_long_edges { Some(Edges::Straight) } else { self.conventions.edges };
        self.shape.extend([shape.with_rule(edges.map_or(EdgeRule::OfTheMap, EdgeRule::Stated))]);
    }
}

/// The polygon of some rings, and whether an edge goes the long way.
pub(crate) fn polygon<R: IntoIterator<Item = Point>>(
    rings: impl IntoIterator<Item = R>,
    conventions: Conventions,
) -> Result<(Polygon, bool), ShapeError> {
    let rings = rings.into_iter().map(|ring| Vec::from_iter(ring.into_iter().map(tidy)));
    let rings = Vec::from_iter(rings);
    let mut way = conventions.way();
    if way.is_none()
        && let Some(edge) = rings.iter().find_map(|ring| wide::doubt_in_ring(ring))
    {
        // One program wrote all the rings, so if one must go the short way, all do.
        if !rings.iter().any(|ring| wide::must_go_short(ring)) {
            return Err(refusal(edge, &rings.concat()));
        }
        way = Some(WideEdges::Short);
    }

    let mut dividers = Vec::new();
    let read = |(number, mut ring): (usize, Vec<Point>)| {
        if way == Some(WideEdges::Short)
            && let Some(index) = wide::polar_closure(&ring)
        {
            let [from, to] = [index, (index + 1) % ring.len()].map(|end| ring[end]);
            ring.iter_mut().filter(|end| **end == from).for_each(|end| *end = to);
        }
        let (places, added) = vertices(&ring, true, way)?;
        dividers.extend(added.into_iter().map(|vertex| [number, vertex]));
        Ok(places)
    };
    let rings = rings.into_iter().enumerate().map(read).collect::<Result<Vec<_>, ShapeError>>()?;
    let has_long_edges = !dividers.is_empty();
    if conventions.is_oriented {
        return Ok((Polygon::on_the_left_of(rings), has_long_edges));
    }
    let mut rings = rings.into_iter();
    let mut exterior = Polygon::new(rings.next().unwrap_or_default());
    exterior.dividers = dividers;
    let edges = conventions.edges.unwrap_or(Edges::Straight);
    Ok((rings.fold(exterior, Polygon::with_hole).around_its_holes(edges), has_long_edges))
}

/// The error for a wide edge. Coordinates in metres have such edges too, so an impossible latitude is named first.
fn refusal([from, to]: Segment, positions: &[Point]) -> ShapeError {
    let invalid = positions.iter().find_map(|&position| place(position).err());
    invalid.map_or(ShapeError::WideEdge(from, to), ShapeError::from)
}

/// The places of a line or a ring, and the indices of those that were added: an edge that goes the long way is
/// divided into short ones. Without a `way`, no edge is in doubt, and each goes as it is drawn.
fn vertices(
    positions: &[Point],
    is_ring: bool,
    way: Option<WideEdges>,
) -> Result<(Vec<LatLng>, Vec<usize>), ShapeError> {
    let mut places = Vec::with_capacity(positions.len());
    let mut dividers = Vec::new();
    let mut ends = positions.iter().skip(1).chain(positions.first().filter(|_| is_ring));
    let mut whole_turns_are_long = None;
    for &from in positions {
        places.push(place(from)?);
        let Some(&to) = ends.next().filter(|&&to| wide::width([from, to]) > 180.0) else {
            continue;
        };
        place(to)?;
        let is_long = if way != Some(WideEdges::Long) && wide::width([from, to]) == 360.0 {
            // From −180 to 180, the wrapped longitudes still tell. From 0 to 360 they do not.
            let west = from[0].min(to[0]);
            west != -180.0
                && *whole_turns_are_long
                    .get_or_insert_with(|| wide::spans_the_map(positions, is_ring, west))
        } else {
            way != Some(WideEdges::Short)
        };
        if is_long {
            let first = places.len();
            places.extend(between(from, to)?);
            dividers.extend(first..places.len());
        }
    }
    Ok((places, dividers))
}

/// The points that divide a long edge into pieces of up to 120°.
fn between(from: Point, to: Point) -> Result<Vec<LatLng>, ShapeError> {
    let width = wide::width([from, to]);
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
