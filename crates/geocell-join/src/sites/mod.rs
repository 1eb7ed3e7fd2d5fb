//! Which sites are near a point. A k-d tree finds the candidates by estimates, and the distance that is reported
//! decides among any that are too close to call.

mod leaf;
mod nearest;
mod radius;
mod tree;
mod within;

use std::{fmt, ops::Range};

use geocell_kernel::{
    estimate_direction,
    vector::{Vec3, normalized},
};
use geocell_shape::flat::{self, Point};

pub use self::radius::Radius;
use self::{leaf::Target, tree::KdTree};
use crate::{Error, Lat, LatLng, Lng, Position};

/// An index of places, which says which of them are near a point.
///
/// Distances are great circles, as [`LatLng::distance_m`] gives them. Of sites that are equally near, to within 20
/// nanometres, the first is the nearest.
///
/// # Cost
///
/// It is a k-d tree. A site takes about 0.2 µs to add, and 54 bytes to hold.
#[derive(Clone)]
pub struct Sites {
    tree: KdTree,
    /// For each point of the tree. Sites at one place are one point.
    places: Vec<Place>,
    /// The sites of all points, each point's in order.
    positions: Vec<Position>,
    len: usize,
}

#[derive(Clone, Copy)]
struct Place {
    at: LatLng,
    first: Position,
    /// Where its sites start among the `positions`.
    start: u32,
}

impl Place {
    /// Its first site, if that is within `radius` of a point.
    #[inline]
    fn seen_from(self, point: LatLng, radius: Radius) -> Option<Neighbor> {
        let metres = one_pole(point).distance_m(self.at);
        (metres <= radius.metres()).then_some(Neighbor { site: self.first, metres })
    }
}

/// A site near a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neighbor {
    /// Which site it is.
    pub site: Position,
    /// How far it is from the point.
    pub metres: f64,
}

impl Sites {
    /// Builds the index. A site that is `None` keeps its position, and is near nothing.
    ///
    /// # Errors
    ///
    /// If there are more than [`MAX_LEN`](crate::MAX_LEN).
    pub fn new(sites: impl IntoIterator<Item = impl Into<Option<LatLng>>>) -> Result<Self, Error> {
        let mut placed = Vec::new();
        let mut len = 0;
        for site in sites {
            let position = Position::new(len)?;
            placed.extend(site.into().map(|place| (one_pole(place), position)));
            len += 1;
        }
        placed.sort_unstable_by_key(|&(place, position)| {
            (place.lat().to_bits(), place.lng().to_bits(), position)
        });
        let groups = placed.chunk_by(|(one, _), (other, _)| one == other);
        let mut points = Vec::from_iter(groups.map(|group| (direction(group[0].0), group)));
        let tree = KdTree::new(&mut points);

        let mut positions = Vec::with_capacity(placed.len());
        let place = |&(_, group): &(Vec3, &[(LatLng, Position)])| {
            let start = positions.len();
            positions.extend(group.iter().map(|&(_, position)| position));
            // 0 and −0 are equal, and are sorted apart.
            positions[start..].sort_unstable();
            Place { at: group[0].0, first: positions[start], start: start as u32 }
        };
        let places = points.iter().map(place).collect();
        Ok(Self { tree, places, positions, len })
    }

    /// Returns the number of sites, with those that have no place.
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Returns whether there are no sites.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns the places that it was built from, with the longitude 0 at a pole.
    pub fn to_places(&self) -> Vec<Option<LatLng>> {
        let mut places = vec![None; self.len];
        for (index, place) in self.places.iter().enumerate() {
            self.sites(index..index + 1)
                .iter()
                .for_each(|site| places[site.index()] = Some(place.at));
        }
        places
    }

    /// Returns the memory that it holds.
    pub fn bytes(&self) -> usize {
        self.tree.bytes() + size_of_val(&self.places[..]) + size_of_val(&self.positions[..])
    }

    /// The sites of a run of the tree's points.
    fn sites(&self, run: Range<usize>) -> &[Position] {
        let start = |index| {
            self.places
                .get(index)
                .map_or(self.positions.len(), |place: &Place| place.start as usize)
        };
        &self.positions[start(run.start)..start(run.end)]
    }
}

/// Gives a pole the longitude 0, as it is one place.
#[inline]
fn one_pole(place: LatLng) -> LatLng {
    if place.lat().abs() == 90.0 { flat::place([0.0, place.lat()]) } else { place }
}

/// Gives `None` for a row without a place.
#[inline]
fn place([lng, lat]: Point) -> Option<LatLng> {
    LatLng::new(Lat(lat), Lng(lng)).ok()
}

#[inline]
fn direction(place: LatLng) -> Vec3 {
    normalized(estimate_direction(place))
}

#[inline]
fn target(place: LatLng) -> Target {
    let [x, y, z] = direction(place);
    [x, y, z, 0.0]
}

impl fmt::Debug for Sites {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sites").field("len", &self.len).finish_non_exhaustive()
    }
}
