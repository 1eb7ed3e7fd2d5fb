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

/// Who has chosen a part's [`Edges`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeRule {
    /// Nobody, as it was built by hand. It takes those of the grid.
    OfTheGrid,
    /// The flat map that it was drawn on, where edges are straight. A user may overrule that.
    OfTheMap,
    /// The user, the file, or the shape itself.
    Stated(Edges),
}

impl EdgeRule {
    /// Returns the edges in a grid whose own are `usual`.
    pub const fn or(self, usual: Edges) -> Edges {
        match self {
            Self::OfTheGrid => usual,
            Self::OfTheMap => Edges::Straight,
            Self::Stated(edges) => edges,
        }
    }

    const fn is_open(self) -> bool {
        !matches!(self, Self::Stated(_))
    }
}

/// One piece of a [`Shape`].
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    /// An area.
    Polygon(Polygon, EdgeRule),
    /// One vertex alone is a point.
    Line(Vec<LatLng>, EdgeRule),
    /// All within a distance.
    Circle(Circle),
    /// All between two parallels and two meridians.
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

    /// Says what lies between the vertices, wherever that is still open. Without this, a shape that was
    /// read from a geometry has straight edges. One that was built from [`LatLng`]s has great circles in
    /// S2, and straight edges in H3, for zones and for tiles.
    pub fn with_edges(self, edges: Edges) -> Self {
        self.with_rule(EdgeRule::Stated(edges))
    }

    pub(crate) fn with_rule(mut self, new: EdgeRule) -> Self {
        for part in &mut self.parts {
            match part {
                Part::Polygon(polygon, rule)
                    if rule.is_open()
                        && new == EdgeRule::Stated(Edges::GreatCircle)
                        && polygon.needs_the_map() =>
                {
                    match polygon.on_the_globe() {
                        Some(curved) => *part = Part::Polygon(curved, new),
                        None => *rule = EdgeRule::Stated(Edges::Straight),
                    }
                }
                Part::Polygon(_, rule) | Part::Line(_, rule) if rule.is_open() => *rule = new,
                _ => {}
            }
        }
        self
    }

    /// Returns whether it has no place at all.
    pub const fn is_empty(&self) -> bool {
        self.parts.is_empty()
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
                Part::Polygon(polygon, EdgeRule::Stated(Edges::GreatCircle)) => {
                    let exterior =
                        Polygon::new(ring(polygon.exterior())).with_interior(polygon.interior());
                    let divided = polygon.holes().map(ring).fold(exterior, Polygon::with_hole);
                    drawing.polygons.push((divided, Edges::GreatCircle));
                }
                Part::Polygon(polygon, _) => {
                    drawing.polygons.push((polygon.clone(), Edges::Straight));
                }
                Part::Line(line, EdgeRule::Stated(Edges::GreatCircle)) => {
                    drawing.lines.push((flat::line_within(line, tolerance), Edges::GreatCircle));
                }
                Part::Line(line, _) => drawing.lines.push((line.clone(), Edges::Straight)),
                Part::Circle(circle) => drawing.circles.push(*circle),
                Part::Bounds(bounds) => drawing.polygons.push(((*bounds).into(), Edges::Straight)),
            }
        }
        drawing
    }
}

impl Polygon {
    #[doc(hidden)]
    pub fn edge_rule(&self) -> EdgeRule {
        if self.is_flat || self.needs_the_map() { EdgeRule::OfTheMap } else { EdgeRule::OfTheGrid }
    }
}

impl Part {
    fn line(vertices: Vec<LatLng>) -> Self {
        let is_straight = flat::line_needs_the_map(&vertices);
        let rule =
            if is_straight { EdgeRule::Stated(Edges::Straight) } else { EdgeRule::OfTheGrid };
        Self::Line(vertices, rule)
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
        let rule = polygon.edge_rule();
        Part::Polygon(polygon, rule).into()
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
