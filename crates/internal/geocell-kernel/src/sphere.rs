//! Between degrees and Cartesian vectors: for a register of points, and for one point, whose two
//! angles share a register.

use fearless_simd::{Level, dispatch, f64x2, prelude::*};
use geocell_latlng::{Lat, LatLng, Lng};

use crate::{
    math,
    trig::{atan2, sin_cos},
};

/// The x, y and z of one point in each lane.
pub type Vectors<S> = [<S as Simd>::f64s; 3];

/// How far any component of an estimated unit vector may be from the one that the platform's sine
/// and cosine give.
pub const VECTOR_ERROR: f64 = 1e-14;

/// Returns the unit vector of `point`, to within [`VECTOR_ERROR`].
#[inline]
pub fn estimate_unit_vector(point: LatLng) -> [f64; 3] {
    let angles = [point.lat(), 90.0 - point.lng().abs()];
    let ([sin_lat, cos_lng], [cos_lat, sin_lng]) = dispatch!(Level::baseline(), simd => {
        let (sin, cos) = sin_cos(f64x2::load_array(simd, angles));
        (sin.to_array(), cos.to_array())
    });
    [cos_lat * cos_lng, cos_lat * sin_lng.copysign(point.lng()), sin_lat]
}

/// Returns the unit vectors of all lanes, and a bit for each lane whose input is out of range.
#[inline(always)]
pub(crate) fn estimate_unit_vectors<S: Simd>(lat: S::f64s, lng: S::f64s) -> (Vectors<S>, u64) {
    // Up to this limit, removing whole turns is exact. NaN fails both comparisons.
    let in_range = lat.abs().simd_le(90.0) & lng.abs().simd_le(1e9);
    let lng = (lng * (1.0 / 360.0)).round_ties_even().mul_add(-360.0, lng);

    let (sin_lat, cos_lat) = sin_cos(lat);
    // The complement of a longitude's size is within ±90°, and has its sine and cosine exchanged.
    let (cos_lng, sin_lng) = sin_cos(S::f64s::splat(lng.token(), 90.0) - lng.abs());
    let sin_lng = lng.simd_lt(0.0).select(-sin_lng, sin_lng);
    ([cos_lat * cos_lng, cos_lat * sin_lng, sin_lat], (!in_range).to_bitmask())
}

/// Returns the place that a vector points to, to within 1e-13°.
///
/// # Panics
///
/// If the vector is not finite.
#[inline]
pub fn lat_lng([x, y, z]: [f64; 3]) -> LatLng {
    let (rise, run) = ([z, y], [math::sqrt(x * x + y * y), x]);
    let [lat, lng] = dispatch!(Level::baseline(), simd => {
        atan2(f64x2::load_array(simd, rise), f64x2::load_array(simd, run)).to_array()
    });
    LatLng::new(Lat(lat), Lng(lng)).expect("a finite vector has angles in range")
}

/// Returns what [`lat_lng`] returns, for all lanes.
#[inline(always)]
pub(crate) fn lat_lngs<S: Simd>([x, y, z]: Vectors<S>) -> (Lat<S::f64s>, Lng<S::f64s>) {
    (Lat(atan2(z, (x * x + y * y).sqrt())), Lng(atan2(y, x)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::InstructionSet;

    /// Any angle up to `limit`, and often one near the axes, where the series are at their worst.
    fn degrees(limit: f64) -> impl Strategy<Value = f64> {
        let near_axis =
            (-2..=2, -1e-3..1e-3).prop_map(|(k, off): (i32, f64)| f64::from(90 * k) + off);
        prop_oneof![-limit..=limit, near_axis.prop_map(move |angle| angle.clamp(-limit, limit))]
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn estimates_keep_their_error_bound(lat in degrees(90.0), lng in degrees(720.0)) {
            let point = LatLng::new(Lat(lat), Lng(lng))?;
            let (phi, theta) = (lat.to_radians(), point.lng().to_radians());
            let exact = [phi.cos() * theta.cos(), phi.cos() * theta.sin(), phi.sin()];
            let in_lanes = InstructionSet::all().map(|set| dispatch!(set.0, simd => first_lane(simd, lat, lng)));
            for estimate in in_lanes.chain([estimate_unit_vector(point)]) {
                for axis in 0..3 {
                    prop_assert!((estimate[axis] - exact[axis]).abs() <= VECTOR_ERROR);
                }
            }
        }

        #[test]
        fn angles_agree_with_the_platform(x in -1.0..1.0_f64, y in -1.0..1.0_f64, z in -1.0..1.0_f64) {
            let point = lat_lng([x, y, z]);
            prop_assert!((point.lat() - z.atan2(x.hypot(y)).to_degrees()).abs() <= 1e-13);
            prop_assert!((point.lng() - y.atan2(x).to_degrees()).abs() <= 1e-13);
        }
    }

    fn first_lane<S: Simd>(simd: S, lat: f64, lng: f64) -> [f64; 3] {
        let (vectors, out_of_range) =
            estimate_unit_vectors::<S>(lat.simd_into(simd), lng.simd_into(simd));
        assert_eq!(out_of_range, 0);
        vectors.map(|axis| axis[0])
    }

    #[test]
    fn axes_and_diagonals_are_exact() {
        let cases = [
            ([1.0, -0.0, -0.0], "0,0"),
            ([-1.0, -0.0, 0.0], "0,180"),
            ([-0.0, -0.0, 1.0], "90,0"),
            ([-1.0, -1.0, 0.0], "0,-135"),
            ([0.0, 1.0, -1.0], "-45,90"),
        ];
        for (vector, place) in cases {
            assert_eq!(std::format!("{}", lat_lng(vector)), place);
        }
    }
}
