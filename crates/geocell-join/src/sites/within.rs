//! All sites within a distance.

use std::ops::ControlFlow;

use super::{Neighbor, Radius, Sites, place, target};
use crate::{
    Error, Lat, LatLng, Lng,
    batch::for_each_block,
    pairs::{PairCount, gather},
};

impl Sites {
    /// Returns all sites within `radius` of a point, in the order of their positions.
    pub fn within(&self, point: LatLng, radius: Radius) -> Vec<Neighbor> {
        let mut neighbors = Vec::new();
        self.all(point, radius, &mut neighbors);
        neighbors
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
                self.tree.within(&target(point), radius.squared_chord(), &mut |run, is_sure| {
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

    /// Appends the sites within `radius` to an empty list.
    fn all(&self, point: LatLng, radius: Radius, neighbors: &mut Vec<Neighbor>) {
        self.tree.within(&target(point), radius.squared_chord(), &mut |run, _| {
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
}
