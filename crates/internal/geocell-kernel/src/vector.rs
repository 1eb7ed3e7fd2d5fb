//! Algebra on one vector. Each function rounds in the order in which it is written.

use geocell_latlng::{Lat, LatLng, Lng};

use crate::math::{atan2, cos, sin, sqrt};

/// The x, y and z of one point.
pub type Vec3 = [f64; 3];

/// Returns the unit vector of a place, rounded as in the official libraries.
#[inline]
pub fn from_place(place: LatLng) -> Vec3 {
    let (lat, lng) = (place.lat_radians(), place.lng_radians());
    [cos(lng) * cos(lat), sin(lng) * cos(lat), sin(lat)]
}

/// Returns the place that a vector points to, rounded as in the official libraries.
///
/// # Panics
///
/// If the vector is not finite.
#[inline]
pub fn to_place(vector: Vec3) -> LatLng {
    // Adding zero turns −0 into 0, which puts the poles at longitude 0 and the antimeridian at 180.
    let [x, y, z] = vector.map(|axis| axis + 0.0);
    LatLng::from_radians(Lat(atan2(z, sqrt(x * x + y * y))), Lng(atan2(y, x)))
        .expect("a finite vector has angles in range")
}

/// Returns `a · b`.
#[inline]
pub fn dot(a: Vec3, b: Vec3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// Returns `a × b`.
#[inline]
pub fn cross(a: Vec3, b: Vec3) -> Vec3 {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// Returns `a − b`.
#[inline]
pub fn minus(a: Vec3, b: Vec3) -> Vec3 {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// Returns the same direction with length 1.
#[inline]
pub fn normalized(vector: Vec3) -> Vec3 {
    let scale = 1.0 / sqrt(dot(vector, vector));
    vector.map(|axis| axis * scale)
}

/// Returns the radians between two directions.
#[inline]
pub fn angle(a: Vec3, b: Vec3) -> f64 {
    // A short side keeps more digits in a cross product than its two ends do.
    let normal = cross(a, minus(b, a));
    atan2(sqrt(dot(normal, normal)), dot(a, b))
}

/// Returns the radians from a point to the nearest point of the arc from `a` to `b`. All three are
/// unit vectors.
pub fn distance_to_arc(point: Vec3, a: Vec3, b: Vec3) -> f64 {
    let normal = cross(a, minus(b, a));
    let is_abreast = dot(cross(normal, a), point) > 0.0 && dot(cross(b, normal), point) > 0.0;
    if is_abreast {
        let along = cross(normal, point);
        atan2(dot(normal, point).abs(), sqrt(dot(along, along)))
    } else {
        angle(point, a).min(angle(point, b))
    }
}

/// Returns the radians from a point to the nearest point of a closed ring. All are unit vectors.
pub fn distance_to_ring(point: Vec3, ring: &[Vec3]) -> f64 {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    edges.map(|(&a, &b)| distance_to_arc(point, a, b)).fold(f64::INFINITY, f64::min)
}

/// Returns the area between three unit vectors, which is negative if they are clockwise. The formula
/// is Van Oosterom and Strackee's.
#[inline]
pub fn triangle_area(a: Vec3, b: Vec3, c: Vec3) -> f64 {
    let volume = dot(a, cross(minus(b, a), minus(c, a)));
    2.0 * atan2(volume, 1.0 + dot(a, b) + dot(b, c) + dot(c, a))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(lat: f64, lng: f64) -> Vec3 {
        from_place(LatLng::new(Lat(lat), Lng(lng)).unwrap())
    }

    #[track_caller]
    fn assert_degrees(radians: f64, degrees: f64) {
        assert!((radians.to_degrees() - degrees).abs() < 1e-12, "{radians} is not {degrees}°");
    }

    #[test]
    fn a_vector_is_divided_by_its_length() {
        assert_eq!(normalized([0.0, -4.0, 0.0]), [0.0, -1.0, 0.0]);
        let unit = normalized([2.0, -3.0, 6.0]);
        for (axis, sevenths) in unit.into_iter().zip([2.0, -3.0, 6.0]) {
            assert!((axis - sevenths / 7.0).abs() < 1e-15, "{unit:?}");
        }
    }

    #[test]
    fn an_arc_is_nearest_at_a_right_angle_or_at_an_end() {
        let (west, east) = (at(0.0, 10.0), at(0.0, 50.0));
        for (point, degrees) in [
            (at(25.0, 20.0), 25.0),
            (at(-7.0, 49.0), 7.0),
            (at(0.0, 30.0), 0.0),
            (at(0.0, 4.0), 6.0),
            (at(0.0, 58.0), 8.0),
            (at(0.0, -160.0), 150.0),
        ] {
            assert_degrees(distance_to_arc(point, west, east), degrees);
            assert_degrees(distance_to_arc(point, east, west), degrees);
        }
        assert_degrees(distance_to_arc(at(25.0, 10.0), west, west), 25.0);
    }

    #[test]
    fn each_edge_of_a_ring_counts() {
        let mut octant = [at(0.0, 0.0), at(0.0, 90.0), at(90.0, 0.0)];
        for _ in 0..octant.len() {
            assert_degrees(distance_to_ring(at(3.0, 45.0), &octant), 3.0);
            assert_degrees(distance_to_ring(at(-20.0, 45.0), &octant), 20.0);
            octant.rotate_left(1);
        }
    }

    #[test]
    fn a_triangle_at_the_pole_has_the_area_of_its_angle_there() {
        let (pole, west) = (at(90.0, 0.0), at(0.0, 10.0));
        assert_degrees(triangle_area(pole, west, at(0.0, 50.0)), 40.0);
        assert_degrees(triangle_area(at(0.0, 50.0), west, pole), -40.0);
        assert_degrees(triangle_area(at(0.0, 140.0), pole, west), 130.0);
    }
}
