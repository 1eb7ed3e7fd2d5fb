//! Between degrees and Cartesian vectors: for a register of points, and for one point, whose two
//! angles share a register.

use fearless_simd::{Level, dispatch, f64x2, prelude::*};
use geocell_latlng::{Lat, LatLng, Lng};

use crate::{
    RUN, Run, math,
    trig::{SinCos, atan2, reduce, sin_cos},
};

/// The x, y and z of one point in each lane.
pub type Vectors<S> = [<S as Simd>::f64s; 3];

/// How far any component of an estimated direction, once its length is made 1, may be from the one
/// that the platform's sine and cosine give.
///
/// A component is a product of two factors that are each off by under 2e-15. The platform's angles are
/// rounded to radians first, which with its own roundings adds under 1e-15. The rest is to spare.
pub const VECTOR_ERROR: f64 = 1e-14;

/// Returns a vector towards `point`, to within [`VECTOR_ERROR`]. Its length is from 1 to 1.1.
#[inline]
pub fn estimate_direction(point: LatLng) -> [f64; 3] {
    let angles = [point.lat(), 90.0 - point.lng().abs()];
    let [[sin_lat, cos_lng], [cos_lat, sin_lng], [_, scale]] = dispatch!(Level::baseline(), simd => {
        let SinCos { sin, cos, scale } = sin_cos(f64x2::load_array(simd, angles));
        [sin.to_array(), cos.to_array(), scale.to_array()]
    });
    [cos_lat * cos_lng, cos_lat * sin_lng.copysign(point.lng()), sin_lat * scale]
}

/// Returns latitudes within ±90° and longitudes within ±180°, and a bit for each lane that cannot be
/// brought there exactly. Such a lane gets 0°, 0°.
#[inline(always)]
pub(crate) fn in_range<S: Simd>(lat: S::f64s, lng: S::f64s) -> ([S::f64s; 2], u64) {
    let zero = S::f64s::splat(lat.token(), 0.0);
    // Up to this limit, removing whole turns is exact. NaN fails both comparisons.
    let is_good = lat.abs().simd_le(90.0) & lng.abs().simd_le(1e9);
    let lng = (lng * (1.0 / 360.0)).round_ties_even().mul_add(-360.0, lng);
    ([is_good.select(lat, zero), is_good.select(lng, zero)], (!is_good).to_bitmask())
}

/// Returns what [`estimate_direction`] does, for all lanes.
#[inline(always)]
pub(crate) fn estimate_directions<S: Simd>([lat, lng]: [S::f64s; 2]) -> Vectors<S> {
    let SinCos { sin: sin_lat, cos: cos_lat, .. } = sin_cos(lat);
    // `sin_cos` takes only ±90°. `90° − |lng|` is within that: its sine is `cos lng`, and its cosine is
    // `|sin lng|`.
    let SinCos { sin: cos_lng, cos: sin_lng, scale } =
        sin_cos(S::f64s::splat(lng.token(), 90.0) - lng.abs());
    [cos_lat * cos_lng, (cos_lat * sin_lng).copysign(lng), sin_lat * scale]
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
        let (rise, run) = (f64x2::load_array(simd, rise), f64x2::load_array(simd, run));
        atan2(rise, run, reduce(rise, run)).to_array()
    });
    LatLng::new(Lat(lat), Lng(lng)).expect("a finite vector has angles in range")
}

/// Writes what [`lat_lng`] returns, for all lanes of a run.
#[inline(always)]
pub(crate) fn lat_lngs<S: Simd>(
    vectors: &Run<Vectors<S>>,
    Lat(lats): Lat<&mut [f64]>,
    Lng(lngs): Lng<&mut [f64]>,
) {
    let lanes = S::f64s::LEN;
    let mut radii = [vectors[0][0]; RUN];
    let [mut reduced_lats, mut reduced_lngs] = [[[radii[0]; 2]; RUN]; 2];
    for (register, &[x, y, _]) in vectors.iter().enumerate() {
        (radii[register], reduced_lngs[register]) = ((x * x + y * y).sqrt(), reduce(y, x));
    }
    // The divisions for the latitudes go on while the longitudes are finished.
    for (register, lngs) in lngs.chunks_exact_mut(lanes).take(RUN).enumerate() {
        let [x, y, z] = vectors[register];
        reduced_lats[register] = reduce(z, radii[register]);
        atan2(y, x, reduced_lngs[register]).store_slice(lngs);
    }
    for (register, lats) in lats.chunks_exact_mut(lanes).take(RUN).enumerate() {
        atan2(vectors[register][2], radii[register], reduced_lats[register]).store_slice(lats);
    }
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
            for estimate in in_lanes.chain([estimate_direction(point)]) {
                let length = estimate[0].hypot(estimate[1]).hypot(estimate[2]);
                prop_assert!((0.999..1.1).contains(&length));
                for axis in 0..3 {
                    prop_assert!((estimate[axis] / length - exact[axis]).abs() <= VECTOR_ERROR / 2.0);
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
        let (angles, out_of_range) = in_range::<S>(lat.simd_into(simd), lng.simd_into(simd));
        assert_eq!(out_of_range, 0);
        estimate_directions::<S>(angles).map(|axis| axis[0])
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
