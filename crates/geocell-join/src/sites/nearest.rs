//! The nearest site.

use std::{hint::black_box, ops::ControlFlow};

use fearless_simd::{Level, dispatch};

use super::{
    Neighbor, Radius, Sites,
    leaf::{Nearest, Target},
    place, target,
};
use crate::{
    Error, Lat, LatLng, Lng,
    batch::{BLOCK_LEN, check_lengths, for_each_block},
};

/// Distances that differ by no more than so many metres are a tie. Rounding degrees to floats does as much.
const TIE: f64 = 2e-8;

impl Sites {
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
        let targets = [target(point)];
        let mut leaves = [0];
        self.tree.descend(&targets, &mut leaves);
        let nearest = self.tree.nearest(&targets[0], leaves[0], radius.squared_chord());
        self.settle(nearest, point, radius)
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
            let mut targets = [Target::default(); BLOCK_LEN];
            for (own, &point) in targets.iter_mut().zip(points) {
                *own = place(point).map(target).unwrap_or_default();
            }
            let mut leaves = [0; BLOCK_LEN];
            self.tree.descend(&targets, &mut leaves[..points.len()]);

            let mut nearest = [Nearest::within(limit); BLOCK_LEN];
            dispatch!(Level::new(), _ => {
                for row in (0..points.len()).filter(|&row| !points[row][0].is_nan()) {
                    nearest[row] = self.tree.nearest(&targets[row], leaves[row], limit);
                }
            });

            // This brings the places into the processor's cache, all at once.
            let places = nearest.iter().filter_map(|nearest| self.places.get(nearest.point));
            black_box(places.map(|place| place.at.lat() + f64::from(place.start)).sum::<f64>());
            for ((neighbor, &point), &nearest) in
                neighbors[start..].iter_mut().zip(points).zip(&nearest)
            {
                *neighbor = place(point).and_then(|point| self.settle(nearest, point, radius));
            }
            ControlFlow::Continue(())
        })
    }

    /// The site that the tree's estimate stands for.
    #[inline]
    fn settle(&self, nearest: Nearest, point: LatLng, radius: Radius) -> Option<Neighbor> {
        if nearest.has_rival {
            return self.first_of_rivals(nearest, point, radius);
        }
        self.places.get(nearest.point)?.seen_from(point, radius)
    }

    #[cold]
    fn first_of_rivals(&self, nearest: Nearest, point: LatLng, radius: Radius) -> Option<Neighbor> {
        let mut rivals = Vec::new();
        self.tree.within(&target(point), nearest.distance, &mut |run, _| {
            rivals
                .extend(self.places[run].iter().filter_map(|place| place.seen_from(point, radius)));
        });
        let least = rivals.iter().map(|rival| rival.metres).fold(f64::INFINITY, f64::min);
        rivals
            .into_iter()
            .filter(|rival| rival.metres <= least + TIE)
            .min_by_key(|rival| rival.site)
    }
}
