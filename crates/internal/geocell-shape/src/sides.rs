//! What a polygon's rings imply: whether its edges must be straight on the map, whether it is a box, and
//! which side of a ring is the inside.

use std::f64::consts::TAU;

use geocell_kernel::vector::{from_place, normalized, triangle_area};
use geocell_latlng::{LatLng, LatLngBounds};

use crate::{
    Edges, Interior, Polygon,
    flat::{self, RingMeasure},
};

impl Polygon {
    /// Whether one of its rings can only be meant on the flat map.
    pub(crate) fn needs_the_map(&self) -> bool {
        self.rings().any(|(ring, interior)| RingMeasure::new(ring).needs_the_map(interior))
    }

    /// The box that it is, if its edges are straight.
    #[doc(hidden)]
    pub fn rectangle(&self) -> Option<LatLngBounds> {
        let ring = RingMeasure::new(self.exterior());
        let is_enclosed = || self.interior() == Interior::Smaller || ring.area() > 0.0;
        ring.rectangle().filter(|_| self.holes().len() == 0 && is_enclosed())
    }

    /// Chooses the inside of an exterior ring that goes round a pole, where either side could be meant. If
    /// all the holes lie outside the smaller side, the larger side becomes the inside. D3 writes the ocean
    /// that way: Antarctica's coast is the exterior, and the other continents are holes.
    pub(crate) fn around_its_holes(self, edges: Edges) -> Self {
        let is_polar = |ring| RingMeasure::new(ring).turns != 0.0;
        if self.holes().len() == 0 || !is_polar(self.exterior()) || self.holes().any(is_polar) {
            return self;
        }
        let mut exterior = self.exterior().to_vec();
        let drawn = |ring: &[LatLng]| match edges {
            Edges::GreatCircle => Self::new(flat::ring_within(ring, 1e-6)),
            Edges::Straight => Self::new(ring.to_vec()),
        };
        let enters = |rings: &[Self], others: &[Self]| {
            let area = flat::Area::new(others);
            rings.iter().flat_map(Self::exterior).any(|&place| area.holds(flat::point(place)))
        };
        let cap = [drawn(&exterior)];
        let holes = Vec::from_iter(self.holes().map(drawn));
        if self.holes().any(<[_]>::is_empty) || enters(&holes, &cap) || enters(&cap, &holes) {
            return self;
        }
        if RingMeasure::new(&exterior).area_on_the_left() < TAU {
            exterior.reverse();
        }
        let around = Self::new(exterior).with_interior(Interior::Left);
        self.holes().map(<[_]>::to_vec).fold(around, Self::with_hole)
    }

    /// Returns the area that lies on the left of all of some rings, whose edges are great circles.
    ///
    /// On a globe, any of them can be the exterior. A hole takes out its smaller side, so a ring that has that
    /// side on its left cannot be a hole, and becomes the exterior.
    pub(crate) fn on_the_left_of(mut rings: Vec<Vec<LatLng>>) -> Self {
        let small = rings.iter().position(|ring| has_smaller_side_on_the_left(ring));
        let exterior = if rings.is_empty() { Vec::new() } else { rings.remove(small.unwrap_or(0)) };
        let interior = if small.is_some() { Interior::Smaller } else { Interior::Left };
        rings.into_iter().fold(Self::new(exterior).with_interior(interior), Self::with_hole)
    }
}

/// Whether [`Interior::Smaller`] and [`Interior::Left`] are the same side. A ring of no area has no left, and
/// must not become the whole globe by rounding, so it counts too.
fn has_smaller_side_on_the_left(ring: &[LatLng]) -> bool {
    let Some(&first) = ring.first() else { return true };
    // The triangles from a hub to each edge add up to the area on the left, modulo the whole globe. The hub is
    // near the ring, so a small ring keeps its precision, and a little aside, so no vertex is its antipode.
    let [x, y, z] = from_place(first);
    let hub = normalized([x + 0.0036, y - 0.0048, z - 0.008]);
    let vertices = Vec::from_iter(ring.iter().chain([&first]).map(|&place| from_place(place)));
    let area: f64 = vertices.array_windows().map(|&[a, b]| triangle_area(hub, a, b)).sum();
    let rounding = f64::EPSILON * ring.len() as f64;
    // Near a hemisphere, the sides are too alike for `Smaller` to tell.
    (area + rounding).rem_euclid(2.0 * TAU) < 0.9 * TAU
        && !RingMeasure::new(ring).needs_the_map(Interior::Smaller)
}
