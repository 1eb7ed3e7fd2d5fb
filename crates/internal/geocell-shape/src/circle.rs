use std::f64::consts::PI;

use geocell_kernel::vector::{distance_to_arc, from_place};
use geocell_latlng::{EARTH_RADIUS_M, Lat, LatLng, LatLngBounds, Lng};

use crate::ShapeError;

/// All places within a distance of a centre, on a sphere of [`EARTH_RADIUS_M`]. It may hold a pole,
/// or the whole globe.
///
/// ```
/// # use geocell_shape::Circle;
/// let arctic = Circle::new("90,0".parse()?, 2_600_000.0)?;
/// assert!(arctic.contains("69.6,18.9".parse()?) && !arctic.contains("64.1,-21.9".parse()?));
/// # Ok::<(), geocell_shape::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "cap")]
pub struct Circle {
    center: LatLng,
    radius_m: f64,
}

impl Circle {
    /// Checks a radius in metres.
    ///
    /// # Errors
    ///
    /// If it is negative or NaN.
    pub const fn new(center: LatLng, radius_m: f64) -> Result<Self, ShapeError> {
        if radius_m >= 0.0 {
            Ok(Self { center, radius_m })
        } else {
            Err(ShapeError::Radius(radius_m))
        }
    }

    /// Returns the centre.
    pub const fn center(self) -> LatLng {
        self.center
    }

    /// Returns the radius in metres.
    pub const fn radius_m(self) -> f64 {
        self.radius_m
    }

    /// Returns the radius on the unit sphere, which is at most π.
    pub const fn radius_radians(self) -> f64 {
        (self.radius_m / EARTH_RADIUS_M).min(PI)
    }

    /// Returns whether `point` is inside or on the border.
    pub fn contains(self, point: LatLng) -> bool {
        self.center.distance_radians(point) <= self.radius_radians()
    }

    /// Returns whether any place of `bounds` is inside or on the border.
    pub fn intersects(self, bounds: LatLngBounds) -> bool {
        let vector = |lat, lng| from_place(LatLng::new(Lat(lat), Lng(lng)).unwrap_or(self.center));
        // The nearest point is on the centre's own meridian if the box has that, and else on a side.
        let is_abreast = (self.center.lng() - bounds.west()).rem_euclid(360.0) <= bounds.width();
        let own = is_abreast.then_some(self.center.lng());
        [bounds.west(), bounds.east()].into_iter().chain(own).any(|lng| {
            // A side from pole to pole is not one arc.
            let middle = vector(bounds.center().lat(), lng);
            [bounds.south(), bounds.north()].into_iter().any(|lat| {
                distance_to_arc(from_place(self.center), middle, vector(lat, lng))
                    <= self.radius_radians() + 4.0 * f64::EPSILON
            })
        })
    }
}
