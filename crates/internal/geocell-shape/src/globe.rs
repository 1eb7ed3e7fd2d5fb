//! Giving great circles to a polygon that is drawn across the whole flat map, or most of it.
//!
//! Its inside stays the side that it encloses on the map. Where its ring only follows the frame of the map, as
//! Antarctica's does, there is no border on the globe, and that stretch is left out:
//!
//! ```text
//!   ●──●───●──●──●
//!   ┆            ┆     The dotted edges go, and the rest is a ring round the pole.
//!   ○┄┄┄┄┄┄┄┄┄┄┄┄○
//! ```

use std::f64::consts::TAU;

use geocell_latlng::LatLng;

use crate::{
    Interior, Polygon,
    flat::{self, RingMeasure},
};

impl Polygon {
    /// Returns the same area by rings that [need no map](Self::needs_the_map). There are none for a band round
    /// the globe, for a parallel from −180 to 180, or for the whole globe.
    pub(crate) fn on_the_globe(&self) -> Option<Self> {
        let is_small = |hole: &&[LatLng]| {
            let measure = RingMeasure::new(hole);
            measure.turns != 0.0 || measure.area().abs() < TAU
        };
        let holes = self.holes().map(|hole| without_the_frame(Some(hole).filter(is_small)?));
        let mut holes = holes.collect::<Option<Vec<_>>>()?;

        let mut exterior = without_the_frame(self.exterior())?;
        let is_reversed = if exterior.is_empty() {
            // The exterior was the whole map, so the outside of one hole takes its place.
            exterior = holes.remove(holes.iter().position(|hole| left_of(hole) > 0.0)?);
            left_of(&exterior) < TAU
        } else {
            self.interior() == Interior::Smaller && !has_its_inside_on_the_left(self.exterior())
        };
        if is_reversed {
            exterior.reverse();
        }
        let polygon = Self::new(exterior).with_interior(Interior::Left);
        Some(holes.into_iter().fold(polygon, Self::with_hole))
            .filter(|whole| !whole.needs_the_map())
    }
}

fn left_of(ring: &[LatLng]) -> f64 {
    RingMeasure::new(ring).area_on_the_left()
}

/// Whether the side that [`Interior::Smaller`] means on the map is the left one.
fn has_its_inside_on_the_left(ring: &[LatLng]) -> bool {
    let measure = RingMeasure::new(ring);
    if measure.turns == 0.0 { measure.area() >= 0.0 } else { measure.area_on_the_left() < TAU }
}

/// Keeps only the ends of each stretch along the frame, if a ring is as wide as the map. An edge right across the
/// map can only be straight, and then there is no such ring.
fn without_the_frame(ring: &[LatLng]) -> Option<Vec<LatLng>> {
    if !RingMeasure::new(ring).needs_the_map(Interior::Left) {
        return Some(ring.to_vec());
    }
    let is_at_a_pole = |place: LatLng| place.lat().abs() == 90.0;
    let is_on_the_frame = |place: LatLng| is_at_a_pole(place) || place.lng().abs() == 180.0;
    let mut kept = Vec::new();
    for (index, &place) in ring.iter().enumerate() {
        let [before, next] = [ring.len() - 1, 1].map(|step| ring[(index + step) % ring.len()]);
        if (next.lng() - place.lng()).abs() == 360.0 && !(is_at_a_pole(place) && is_at_a_pole(next))
        {
            return None;
        }
        if ![before, place, next].into_iter().all(is_on_the_frame) {
            kept.push(flat::place(flat::point(place)));
        }
    }
    Some(kept)
}
