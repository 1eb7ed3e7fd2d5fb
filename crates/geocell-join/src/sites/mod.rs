//! Which sites are near a point. A k-d tree finds the candidates by estimates, and the distance that is reported
//! decides among any that are too close to call.

mod radius;
mod tree;

use std::{
    fmt,
    ops::{ControlFlow, Range},
};

use geocell_kernel::{
    estimate_direction,
    vector::{Vec3, normalized},
};
use geocell_shape::flat::Point;

pub use self::radius::Radius;
use self::tree::{KdTree, reach};
use crate::{
    Error, Lat, LatLng, Lng, Position,
    batch::{BLOCK_LEN, check_lengths, for_each_block},
    pairs::{PairCount, gather},
};

/// Distances that differ by no more than so many metres are a tie. Rounding degrees to floats does as much.
const TIE: f64 = 2e-8;

/// An index of places, which says which of them are near a point.
///
/// Distances are great circles, as [`LatLng::distance_m`] gives them. Of sites that are equally near, to within 20
/// nanometres, the first is the nearest.
///
/// # Cost
///
/// It is a k-d tree. A site takes about 0.3 µs to add, and at most 105 bytes to hold.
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
        let metres = point.distance_m(self.at);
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
            placed.extend(site.into().map(|place| (place, position)));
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

    /// Returns the places that it was built from.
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

    /// Returns the site that is nearest to a point, if there are any.
    pub fn nearest(&self, point: LatLng) -> Option<Neighbor> {
        self.nearest_within(point, Radius::ANY)
    }

    /// Returns the same, unless it is beyond `radius`.
    ///
    /// ```
    /// # use geocell_join::{LatLng, Radius, Sites};
    /// let sites = Sites::new(["0,1".parse::<LatLng>()?, "0,-1".parse()?])?;
    /// let within = |metres| Ok::<_, geocell_join::Error>(Radius::from_metres(metres)?);
    /// let nearest = sites.nearest_within("0,0".parse()?, within(120_000.0)?);
    /// assert_eq!(nearest.map(|it| (it.site.index(), it.metres.round())), Some((0, 111_195.0)));
    /// assert_eq!(sites.nearest_within("0,0".parse()?, within(110_000.0)?), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn nearest_within(&self, point: LatLng, radius: Radius) -> Option<Neighbor> {
        let target = direction(point);
        let mut leaf = [0];
        self.tree.find_leaves(&[target], &mut leaf);
        let nearest = self.nearest_place(point, target, leaf[0], radius.squared_chord(), radius)?;
        nearest.seen_from(point, radius)
    }

    /// Returns all sites within `radius` of a point, in the order of their positions.
    pub fn within(&self, point: LatLng, radius: Radius) -> Vec<Neighbor> {
        let mut neighbors = Vec::new();
        self.all(point, radius, &mut neighbors);
        neighbors
    }

    /// Writes what [`nearest_within`](Self::nearest_within) returns for each row.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or a row is invalid.
    pub fn nearest_batch(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        radius: Radius,
        neighbors: &mut [Option<Neighbor>],
    ) -> Result<(), Error> {
        check_lengths(lats.0.len(), neighbors.len())?;
        let limit = radius.squared_chord();
        for_each_block(lats, lngs, |start, points| {
            let mut targets = [[0.0; 3]; BLOCK_LEN];
            for (target, &point) in targets.iter_mut().zip(points) {
                *target = place(point).map(direction).unwrap_or_default();
            }
            let mut leaves = [0; BLOCK_LEN];
            self.tree.find_leaves(&targets, &mut leaves[..points.len()]);
            let mut nearest = [None; BLOCK_LEN];
            for (row, &point) in points.iter().enumerate() {
                nearest[row] = place(point).and_then(|point| {
                    self.nearest_place(point, targets[row], leaves[row], limit, radius)
                });
            }
            for ((neighbor, &point), nearest) in
                neighbors[start..].iter_mut().zip(points).zip(nearest)
            {
                *neighbor = place(point)
                    .zip(nearest)
                    .and_then(|(point, nearest)| nearest.seen_from(point, radius));
            }
            ControlFlow::Continue(())
        })
    }

    /// Returns each row with each site [`within`](Self::within) `radius` of it, in the order of the rows.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, a row is invalid, or there are more than [`MAX_PAIRS`](crate::MAX_PAIRS).
    /// That is found out before they take the memory.
    pub fn pairs(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        radius: Radius,
    ) -> Result<Vec<(usize, Neighbor)>, Error> {
        gather(
            lats.0.len(),
            |visit| self.for_each_row(lats, lngs, radius, visit),
            || self.count_pairs(lats, lngs, radius),
        )
    }

    /// Returns the length of [`pairs`](Self::pairs), in far less time.
    ///
    /// # Errors
    ///
    /// As that does.
    pub fn count_pairs(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        radius: Radius,
    ) -> Result<usize, Error> {
        let mut count = PairCount::default();
        for_each_block(lats, lngs, |_, points| {
            points.iter().filter_map(|&point| place(point)).try_for_each(|point| {
                let mut sites = 0;
                self.tree.within(direction(point), radius.squared_chord(), &mut |run, is_sure| {
                    if is_sure || self.places[run.start].seen_from(point, radius).is_some() {
                        sites += self.sites(run).len();
                    }
                });
                count.add(sites)
            })
        })?;
        count.total()
    }

    /// Shows `visit` each row in turn, with the sites [`within`](Self::within) `radius` of it, until that breaks.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or a row is invalid.
    pub fn for_each_row(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        radius: Radius,
        mut visit: impl FnMut(usize, &[Neighbor]) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut neighbors = Vec::new();
        for_each_block(lats, lngs, |start, points| {
            (start..).zip(points).try_for_each(|(row, &point)| {
                neighbors.clear();
                if let Some(point) = place(point) {
                    self.all(point, radius, &mut neighbors);
                }
                visit(row, &neighbors)
            })
        })
    }

    /// `target` is the point's direction, `leaf` its leaf, and `limit` the squared chord of `radius`.
    #[inline]
    fn nearest_place(
        &self,
        point: LatLng,
        target: Vec3,
        leaf: usize,
        limit: f64,
        radius: Radius,
    ) -> Option<Place> {
        let nearest = self.tree.nearest(target, leaf, limit)?;
        if nearest.runner_up > reach(nearest.distance) {
            return Some(self.places[nearest.point]);
        }
        let mut rivals = Vec::new();
        self.tree.within(target, nearest.distance, &mut |run, _| {
            rivals
                .extend(self.places[run].iter().map(|&place| (place, point.distance_m(place.at))));
        });
        let least = rivals.iter().map(|&(_, metres)| metres).fold(f64::INFINITY, f64::min);
        rivals.retain(|&(_, metres)| metres <= radius.metres().min(least + TIE));
        rivals.into_iter().map(|(place, _)| place).min_by_key(|place| place.first)
    }

    /// Appends the sites within `radius` to an empty list.
    fn all(&self, point: LatLng, radius: Radius, neighbors: &mut Vec<Neighbor>) {
        self.tree.within(direction(point), radius.squared_chord(), &mut |run, _| {
            for index in run {
                if let Some(Neighbor { metres, .. }) = self.places[index].seen_from(point, radius) {
                    neighbors.extend(
                        self.sites(index..index + 1).iter().map(|&site| Neighbor { site, metres }),
                    );
                }
            }
        });
        neighbors.sort_unstable_by_key(|neighbor| neighbor.site);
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

/// Gives `None` for a row without a place.
#[inline]
fn place([lng, lat]: Point) -> Option<LatLng> {
    LatLng::new(Lat(lat), Lng(lng)).ok()
}

#[inline]
fn direction(place: LatLng) -> Vec3 {
    normalized(estimate_direction(place))
}

impl fmt::Debug for Sites {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sites").field("len", &self.len).finish_non_exhaustive()
    }
}
