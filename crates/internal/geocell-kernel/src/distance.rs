//! Great-circle distances, for a register of pairs.
//!
//! Let `d` be half the difference of two latitudes, `m` their mean, and `e` half the difference of the
//! longitudes. Half the distance then has
//!
//! ```text
//! sin² = (sin d · cos e)² + (cos m · sin e)²
//! cos² = (cos d · cos e)² + (sin m · sin e)²
//! ```
//!
//! The first is the haversine formula, which alone loses half its digits near the antipode. The arctangent of
//! both is right everywhere, and lets a factor that they share cancel.

use fearless_simd::{dispatch, prelude::*};
use geocell_latlng::{Lat, Lng};

use crate::{
    InstructionSet,
    trig::{atan2, reduce, sin_cos},
};

/// The latitudes and longitudes of some places, within ±90° and ±360°.
pub type Places<'a> = (Lat<&'a [f64]>, Lng<&'a [f64]>);

/// Writes the distance from each start to its end, on a sphere of `radius`. It is off by under 1e-14 radii.
///
/// # Panics
///
/// If a slice is shorter than `distances`.
pub fn great_circle_distances(
    starts: Places<'_>,
    ends: Places<'_>,
    radius: f64,
    distances: &mut [f64],
) {
    let ((Lat(start_lats), Lng(start_lngs)), (Lat(end_lats), Lng(end_lngs))) = (starts, ends);
    let columns = [start_lats, start_lngs, end_lats, end_lngs];
    dispatch!(InstructionSet::best().0, simd => of_columns(simd, columns, radius, distances));
}

#[inline(always)]
fn of_columns<S: Simd>(simd: S, columns: [&[f64]; 4], radius: f64, distances: &mut [f64]) {
    let lanes = S::f64s::LEN;
    let whole = distances.len() / lanes * lanes;
    let mut angles = [S::f64s::splat(simd, 0.0); 4];
    for row in (0..whole).step_by(lanes) {
        for (register, column) in angles.iter_mut().zip(columns) {
            *register = S::f64s::from_slice(simd, &column[row..row + lanes]);
        }
        (radians::<S>(angles) * radius).store_slice(&mut distances[row..row + lanes]);
    }
    for row in whole..distances.len() {
        for (register, column) in angles.iter_mut().zip(columns) {
            *register = S::f64s::splat(simd, column[row]);
        }
        distances[row] = radians::<S>(angles)[0] * radius;
    }
}

#[inline(always)]
fn radians<S: Simd>([start_lat, start_lng, end_lat, end_lng]: [S::f64s; 4]) -> S::f64s {
    let east = end_lng - start_lng;
    let east = (east * (1.0 / 360.0)).round_ties_even().mul_add(-360.0, east);
    let d = sin_cos((end_lat - start_lat) * 0.5);
    let m = sin_cos((end_lat + start_lat) * 0.5);
    let e = sin_cos(east * 0.5);
    // Each of `d` and `m` has its own scale, so each is multiplied by the other's.
    let [along, across] = [e.cos * m.scale, e.sin * d.scale];
    let sine = length::<S>(d.sin * along, m.cos * across);
    let cosine = length::<S>(d.cos * along, m.sin * across);
    atan2(sine, cosine, reduce(sine, cosine)) * 2_f64.to_radians()
}

#[inline(always)]
fn length<S: Simd>(x: S::f64s, y: S::f64s) -> S::f64s {
    x.mul_add(x, y * y).sqrt()
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use geocell_latlng::LatLng;
    use proptest::prelude::*;

    use super::*;

    /// Two places: anywhere, close together, or nearly opposite.
    fn pair() -> impl Strategy<Value = [f64; 4]> {
        let place = || (prop_oneof![-90.0..=90.0, Just(90.0)], -180.0..=180.0);
        (place(), place(), 0..3, 0..12).prop_map(|((lat, lng), (north, east), kind, digits)| {
            let [north, east]: [f64; 2] = [north, east];
            let near = 0.1_f64.powi(digits);
            let [to_lat, to_lng] = match kind {
                0 => [north, east],
                1 => [lat + north * near, lng + east * near],
                _ => [north * near - lat, lng - 180_f64.copysign(lng) + east * near],
            };
            [lat, lng, to_lat.clamp(-90.0, 90.0), to_lng]
        })
    }

    proptest! {
        #[test]
        fn they_are_those_of_scalar_trigonometry(pairs in prop::collection::vec(pair(), 0..40)) {
            let [a, b, c, d] = [0, 1, 2, 3].map(|axis| Vec::from_iter(pairs.iter().map(|pair| pair[axis])));
            let mut distances = std::vec![0.0; pairs.len()];
            great_circle_distances((Lat(&a), Lng(&b)), (Lat(&c), Lng(&d)), 1.0, &mut distances);
            for (&[a, b, c, d], distance) in pairs.iter().zip(distances) {
                let exact = LatLng::new(Lat(a), Lng(b))?.distance_radians(LatLng::new(Lat(c), Lng(d))?);
                prop_assert!((distance - exact).abs() < 1e-14, "{distance} is not {exact}");
            }
        }
    }
}
