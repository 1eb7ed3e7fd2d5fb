//! A polygon's edges as they were written, for tests that must be exact.
//!
//! Cutting an edge rounds the new vertex, which moves the edge by a hair. So here the map repeats to the east and
//! the west instead, and an edge is given once for each copy of it that meets the map:
//!
//! ```text
//!          -180                180
//!       ○┄┄┄┄┼───●         ●────┼┄┄┄○
//! ```

use geocell_latlng::LatLng;

use super::{RingMeasure, Segment, ring::eastwards};
use crate::{Interior, Polygon};

impl Polygon {
    /// Shows `visit` the straight edges of the ring with this index among the [rings](Self::rings). Returns
    /// whether the ring holds the places that have none of them to the north.
    #[doc(hidden)]
    #[inline]
    pub fn uncut_edges(&self, index: usize, mut visit: impl FnMut(Segment)) -> bool {
        let Some((ring @ &[first, ..], interior)) = self.ring(index) else { return false };
        let ends = ring[1..].iter().copied().chain([first]);
        if interior == Interior::Smaller && self.dividers.is_empty() && stays_on_the_map(ring) {
            for (from, to) in ring.iter().zip(ends) {
                visit([[from.lng(), from.lat()], [to.lng(), to.lat()]]);
            }
            return false;
        }

        let measure = RingMeasure::new(ring);
        let (mut start, mut span) = (first, 0.0);
        for (number, (&from, to)) in (1..).zip(ring.iter().zip(ends)) {
            span += eastwards(from, to, measure.has_long_edges);
            if self.dividers.binary_search(&[index, number]).is_err() {
                copies(start, to, span).for_each(&mut visit);
                (start, span) = (to, 0.0);
            }
        }
        measure.holds_north(interior)
    }
}

/// Whether no edge meets the antimeridian.
fn stays_on_the_map(ring: &[LatLng]) -> bool {
    let extremes =
        |[west, east]: [f64; 2], place: &LatLng| [west.min(place.lng()), east.max(place.lng())];
    let [west, east] = ring.iter().fold([180.0, -180.0], extremes);
    -180.0 < west && east < 180.0 && east - west <= 180.0
}

/// The copies of an edge that goes `span` degrees east. An end that lies on the map is never rounded.
fn copies(from: LatLng, to: LatLng, span: f64) -> impl Iterator<Item = Segment> {
    let turns = ((from.lng() + span - to.lng()) / 360.0).round() as i32;
    let end = |place: LatLng, turns: i32| [place.lng() + 360.0 * f64::from(turns), place.lat()];
    (turns.min(0) - 1..=turns.max(0) + 1)
        .map(move |back| [end(from, -back), end(to, turns - back)])
        .filter(|[a, b]| a[0].min(b[0]) <= 180.0 && a[0].max(b[0]) >= -180.0)
}
