use geocell_latlng::{EARTH_RADIUS_M, LatLng, LatLngBounds};

use crate::{
    Circle, Polygon,
    flat::{self, Drawing},
};

/// Any polygons, lines, points, circles and boxes together. [`From`] makes one of each, and
/// [`collect`](Iterator::collect) unites them.
///
/// ```
/// # use geocell_latlng::LatLng;
/// # use geocell_shape::{Circle, Edges, Shape};
/// let [paris, tokyo]: [LatLng; 2] = ["49.0,2.5".parse()?, "35.6,139.8".parse()?];
/// let flight = Shape::line([paris, tokyo]).with_edges(Edges::GreatCircle);
/// let shape = Shape::from_iter([flight, Circle::new(tokyo, 50_000.0)?.into()]);
/// assert!(!shape.is_empty());
/// # Ok::<(), geocell_shape::ShapeError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    pub(crate) parts: Vec<Part>,
}

/// What lies between two vertices. Over 600 km along the 37th parallel, the two are 6 km apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edges {
    /// The shortest way on the globe, as in S2 and in the geography types of databases.
    GreatCircle,
    /// A straight line on the flat map of longitude and latitude, as in GeoJSON and H3.
    Straight,
}

/// One piece of a [`Shape`]. Without [`Edges`], it takes those of the grid.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub enum Part {
    Polygon(Polygon, Option<Edges>),
    /// One vertex alone is a point.
    Line(Vec<LatLng>, Option<Edges>),
    Circle(Circle),
    Bounds(LatLngBounds),
}

impl Shape {
    /// Returns the line through `vertices`. One vertex alone is a point.
    ///
    /// An edge from −180 to 180 runs right round the globe, unless the line comes to it or goes on
    /// from it off the antimeridian: then it only spells one place twice.
    pub fn line(vertices: impl IntoIterator<Item = LatLng>) -> Self {
        let vertices = Vec::from_iter(vertices);
        if vertices.is_empty() { Self::default() } else { Part::line(vertices).into() }
    }

    /// Says what lies between the vertices, wherever that is still open. The default is great
    /// circles in S2, and straight lines in H3 and for tiles.
    pub fn with_edges(mut self, edges: Edges) -> Self {
        for part in &mut self.parts {
            if let Part::Polygon(_, stated) | Part::Line(_, stated) = part {
                stated.get_or_insert(edges);
            }
        }
        self
    }

    /// Returns whether it has no place at all.
    pub const fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// Returns how many metres the two kinds of [`Edges`] are apart at most, where the choice is
    /// still open. A result that is coarser than this does not depend on it.
    pub fn edge_gap_m(&self) -> f64 {
        let mut widest = 0.0;
        for part in &self.parts {
            match part {
                Part::Line(line, None) => widest = flat::widest_gap(line.iter().copied(), widest),
                Part::Polygon(polygon, None) => {
                    for (ring, _) in polygon.rings() {
                        widest = flat::widest_gap(ring.iter().chain(ring.first()).copied(), widest);
                    }
                }
                _ => {}
            }
        }
        widest * EARTH_RADIUS_M
    }

    /// Returns the pieces, for Geocell's own crates.
    #[doc(hidden)]
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Returns it with straight edges only. Those follow any great circles to within `tolerance_m`.
    #[doc(hidden)]
    pub fn on_the_map(&self, tolerance_m: f64) -> Drawing {
        let (mut drawing, tolerance) = (Drawing::default(), tolerance_m / EARTH_RADIUS_M);
        let ring = |ring: &[LatLng]| flat::ring_within(ring, tolerance);
        for part in &self.parts {
            match part {
                Part::Polygon(polygon, Some(Edges::GreatCircle)) => {
                    let exterior =
                        Polygon::new(ring(polygon.exterior())).with_interior(polygon.interior());
                    drawing
                        .polygons
                        .push(polygon.holes().map(ring).fold(exterior, Polygon::with_hole));
                }
                Part::Polygon(polygon, _) => drawing.polygons.push(polygon.clone()),
                Part::Line(line, Some(Edges::GreatCircle)) => {
                    drawing.lines.push(flat::line_within(line, tolerance));
                }
                Part::Line(line, _) => drawing.lines.push(line.clone()),
                Part::Circle(circle) => drawing.circles.push(*circle),
                Part::Bounds(bounds) => drawing.boxes.push(*bounds),
            }
        }
        drawing
    }
}

impl Part {
    fn line(vertices: Vec<LatLng>) -> Self {
        let edges = flat::line_needs_the_map(&vertices).then_some(Edges::Straight);
        Self::Line(vertices, edges)
    }
}

impl From<Part> for Shape {
    fn from(part: Part) -> Self {
        Self { parts: vec![part] }
    }
}

impl From<Polygon> for Shape {
    fn from(polygon: Polygon) -> Self {
        if polygon.exterior().is_empty() {
            return Self::default();
        }
        let edges = polygon.needs_the_map().then_some(Edges::Straight);
        Part::Polygon(polygon, edges).into()
    }
}

impl From<LatLng> for Shape {
    fn from(point: LatLng) -> Self {
        Self::line([point])
    }
}

impl From<Circle> for Shape {
    fn from(circle: Circle) -> Self {
        Part::Circle(circle).into()
    }
}

/// Gives the area between two parallels and two meridians, however wide.
impl From<LatLngBounds> for Shape {
    fn from(bounds: LatLngBounds) -> Self {
        Part::Bounds(bounds).into()
    }
}

impl Extend<Self> for Shape {
    fn extend<I: IntoIterator<Item = Self>>(&mut self, shapes: I) {
        self.parts.extend(shapes.into_iter().flat_map(|shape| shape.parts));
    }
}

/// Gives the union.
impl FromIterator<Self> for Shape {
    fn from_iter<I: IntoIterator<Item = Self>>(shapes: I) -> Self {
        let mut union = Self::default();
        union.extend(shapes);
        union
    }
}
