//! Lines and rings as unit vectors, and which side of a ring is its inside.
//!
//! A ring cuts the sphere in two, so counting crossings only tells whether two points are on the same side.
//! One point must be known to start from: `holds_origin` works out whether the fixed point `ORIGIN` is
//! inside. Any other point is on the same side if the arc to it crosses the ring an even number of times.

use std::f64::consts::TAU;

use geocell_kernel::vector::{Vec3, dot, from_place, triangle_area};
use geocell_latlng::{Lat, LatLng, Lng};

use super::Probe;
use crate::{Interior, flat};

/// The unit vector from which crossings are counted. It is far from all round coordinates.
pub const ORIGIN: Vec3 = [0.36, -0.48, -0.8];

/// Two vertices in a row that are opposite each other, so that no one great circle joins them.
#[derive(Clone, Copy, Debug)]
pub struct Antipodes(pub LatLng, pub LatLng);

/// A closed ring.
#[derive(Clone, Debug)]
pub struct Ring {
    /// The last is the first again.
    pub vertices: Vec<Vec3>,
    /// Whether [`ORIGIN`] is inside.
    pub holds_origin: bool,
}

impl Ring {
    /// Closes a ring, and finds its inside.
    ///
    /// # Errors
    ///
    /// As [`vertices`].
    pub fn new(places: &[LatLng], interior: Interior) -> Result<Self, Antipodes> {
        let vertices = vertices(places.iter().chain(places.first()).copied())?;
        Ok(Self { holds_origin: holds_origin(&vertices, places, interior), vertices })
    }
}

/// The unit vector of a point. Longitudes −180 and 180 give the same vector, as do all longitudes at a
/// pole.
pub fn vector(place: LatLng) -> Vec3 {
    if place.lat().abs() == 90.0 {
        return [0.0, 0.0, place.lat().signum()];
    }
    let [x, y, z] = from_place(place);
    [x, if place.lng() == -180.0 { -y } else { y }, z]
}

/// The vertices of a line. An edge from pole to pole follows its meridian.
///
/// # Errors
///
/// If any other edge joins two antipodes.
pub fn vertices(places: impl IntoIterator<Item = LatLng>) -> Result<Vec<Vec3>, Antipodes> {
    let (mut vertices, mut previous) = (Vec::new(), None::<(LatLng, Vec3)>);
    for place in places {
        let vertex = vector(place);
        if let Some((before, _)) = previous.filter(|&(_, it)| dot(it, vertex) < 1e-15 - 1.0) {
            if place.lat().abs() != 90.0 || (place.lng() - before.lng()) % 360.0 != 0.0 {
                return Err(Antipodes(before, place));
            }
            vertices.push(vector(flat::place([place.lng(), 0.0])));
        }
        vertices.push(vertex);
        previous = Some((place, vertex));
    }
    Ok(vertices)
}

/// Whether [`ORIGIN`] is on the side that is meant, of a closed ring that was made from `places`.
fn holds_origin(ring: &[Vec3], places: &[LatLng], interior: Interior) -> bool {
    let Some(&first) = ring.first() else { return false };
    let is_parted = |from, to| {
        let probe = Probe::new(from, to);
        ring.array_windows().filter(|[a, b]| probe.crosses(*a, *b)).count() % 2 == 1
    };

    // The signed areas of the triangles from one point, the hub, to each edge add up to the area of one
    // side of the ring: the side without the hub's antipode. The sum is positive if that side is on the
    // left. So it tells whether the antipode is inside.
    //
    // A ring is compact if it stays within 84° (a cosine of 0.1) of its first vertex. That vertex is then
    // the hub, as a nearby hub loses less precision on a thin ring, and the answer is carried from its
    // antipode to `ORIGIN` by counting crossings. For any other ring the antipode is `ORIGIN` itself.
    let is_compact = ring.iter().all(|&vertex| dot(first, vertex) > 0.1);
    let hub = if is_compact { first } else { ORIGIN.map(|it| -it) };
    let holds_opposite = match interior {
        Interior::Smaller if is_compact => false,
        Interior::Left => fan(hub, ring) < 0.0,
        // A hemisphere has an area of 2π. If both sides have that, the inside is the one that holds the
        // middle of the ring on the map.
        Interior::Smaller => match fan(hub, ring).abs() - TAU {
            excess if excess.abs() < 1e-9 => !is_parted(ORIGIN, middle(places)),
            excess => excess > 0.0,
        },
    };
    holds_opposite ^ (is_compact && is_parted(hub.map(|it| -it), ORIGIN))
}

fn fan(hub: Vec3, ring: &[Vec3]) -> f64 {
    ring.array_windows().map(|&[a, b]| triangle_area(hub, a, b)).sum()
}

/// The point halfway between the extremes of latitude, and between those of longitude.
fn middle(places: &[LatLng]) -> Vec3 {
    let [lat, lng] = [LatLng::lat, LatLng::lng].map(|angle| {
        let angles = places.iter().copied().map(angle);
        angles.clone().fold(f64::MAX, f64::min).midpoint(angles.fold(f64::MIN, f64::max))
    });
    LatLng::new(Lat(lat), Lng(lng)).map_or(ORIGIN, vector)
}
