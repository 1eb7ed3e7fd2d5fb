//! The shape of a cell on the globe.

use core::f64::consts::FRAC_1_SQRT_2;

use geocell_kernel::{
    math::{atan2, cos, sqrt},
    vector::{distance_to_ring, dot},
};

use crate::{
    CellId, EARTH_RADIUS_M, FaceIj, FaceSiTi, FaceSt, Lat, LatLng, LatLngBounds, Level, Lng, Xyz,
    coords::LEAVES, locate::on_cube,
};

impl CellId {
    /// Returns the four corners, anticlockwise from the one with the lowest `i` and `j`. The edges
    /// between them are great circles.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// let corners = "14".parse::<CellId>()?.boundary();
    /// assert_eq!(corners.map(|corner| format!("{corner:.0}")), ["0,0", "0,45", "35,45", "45,0"]);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[doc(alias = "corners", alias = "vertices")]
    pub fn boundary(self) -> [LatLng; 4] {
        self.boundary_xyz().map(LatLng::from)
    }

    /// Returns the corners of [`boundary`](Self::boundary) as vectors of length 1.
    pub fn boundary_xyz(self) -> [Xyz; 4] {
        self.corners_on_cube().map(Xyz::normalized)
    }

    /// Returns the area on the unit sphere, with a relative error below 1e-14 at every level.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// let face: CellId = "1".parse()?;
    /// assert!((6.0 * face.area_steradians() - 4.0 * std::f64::consts::PI).abs() < 1e-13);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub fn area_steradians(self) -> f64 {
        // The formula below needs `volume`, the triple product of a triangle's corners. A face is at
        // distance 1 from the centre, so that is the product of the cell's two sides on the cube.
        //
        // Subtracting the corners of a small cell would cancel most digits of a side. But the warp from `s`
        // to `u` is quadratic on each half of a face, so a side is its length in `s` times the slope at its
        // middle, which is 8/3 × max(s, 1 − s). Only a whole face spans both halves, and it is 2 × 2.
        let center = FaceSt::from(self.center_si_ti());
        let length = f64::from(self.level().width()) / f64::from(LEAVES);
        let side = |s: f64| length * (8.0 / 3.0) * s.max(1.0 - s);
        let volume = if self.level() == Level::MIN { 4.0 } else { side(center.s) * side(center.t) };

        // Van Oosterom and Strackee's formula for the solid angle of a triangle.
        let triangle = |Xyz(a), Xyz(b), Xyz(c)| {
            let [la, lb, lc] = [a, b, c].map(|corner| sqrt(dot(corner, corner)));
            2.0 * atan2(volume, la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb)
        };
        let [a, b, c, d] = self.corners_on_cube();
        triangle(a, b, c) + triangle(a, c, d)
    }

    /// Returns the area in square metres, on a sphere of [`EARTH_RADIUS_M`].
    pub fn area_m2(self) -> f64 {
        self.area_steradians() * EARTH_RADIUS_M * EARTH_RADIUS_M
    }

    /// Returns the distance on the unit sphere to the cell's nearest point: 0 from within it.
    pub fn distance_radians(self, point: LatLng) -> f64 {
        if Self::from_lat_lng(point, self.level()) == self {
            return 0.0;
        }
        distance_to_ring(Xyz::from(point).0, &self.boundary_xyz().map(Xyz::to_array))
    }

    /// Returns that distance in metres, on a sphere of [`EARTH_RADIUS_M`].
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// // The face ends at 45° east, and a degree of the equator is 111 km.
    /// let face: CellId = "1".parse()?;
    /// assert_eq!(face.distance_m("0,46".parse()?).round(), 111_195.0);
    /// assert_eq!(face.distance_m("0,44".parse()?), 0.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn distance_m(self, point: LatLng) -> f64 {
        self.distance_radians(point) * EARTH_RADIUS_M
    }

    /// Returns bounds that hold every place which belongs to this cell.
    ///
    /// They reach about 20 nanometres further than the cell, to allow for rounding, and so cross
    /// the antimeridian if the cell touches it. A cell that touches a pole has every longitude.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// let bounds = "89c25".parse::<CellId>()?.bounds();
    /// assert_eq!(format!("{:.3} to {:.3}", bounds.south(), bounds.north()), "40.458 to 40.828");
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[expect(clippy::missing_panics_doc, reason = "the latitudes are clamped and in order")]
    pub fn bounds(self) -> LatLngBounds {
        // In degrees of latitude. Degrees of longitude shrink with the cosine of the latitude.
        const MARGIN: f64 = 2e-13;
        let ([south, north], [west, east]) = self.extremes();
        let highest = south.abs().max(north.abs());
        let margin = MARGIN / cos(highest.to_radians());
        let [west, east] =
            if highest == 90.0 { [-180.0, 180.0] } else { [west - margin, east + margin] };

        let corner = |lat: f64, lng| LatLng::new(Lat(lat.clamp(-90.0, 90.0)), Lng(lng));
        corner(south - MARGIN, west)
            .and_then(|south_west| LatLngBounds::new(south_west, corner(north + MARGIN, east)?))
            .expect("the corners are finite and in order")
    }

    /// The range of latitudes and of longitudes. The longitudes are in order, and may pass ±180.
    fn extremes(self) -> ([f64; 2], [f64; 2]) {
        let center = self.center();
        if self.level() == Level::MIN {
            let corner = atan2(FRAC_1_SQRT_2, 1.0).to_degrees();
            let lats = match self.face().0 {
                2 => [corner, 90.0],
                5 => [-90.0, -corner],
                _ => [-45.0, 45.0],
            };
            return (lats, [center.lng() - 45.0, center.lng() + 45.0]);
        }
        // No edge of a smaller cell crosses the middle of its face. So latitude and longitude are monotonic
        // along each edge, and their extremes are at the corners.
        let range = |values: [f64; 4]| {
            values.into_iter().fold([values[0]; 2], |[low, high], it| [low.min(it), high.max(it)])
        };
        let near_center =
            |lng: f64| if lng * center.lng() < 0.0 && lng.abs() == 180.0 { -lng } else { lng };
        let corners = self.boundary();
        (range(corners.map(LatLng::lat)), range(corners.map(|corner| near_center(corner.lng()))))
    }

    fn corners_on_cube(self) -> [Xyz; 4] {
        let (FaceIj { face, i, j }, width) = (self.ij(), self.level().width());
        [(i, j), (i + width, j), (i + width, j + width), (i, j + width)]
            .map(|(i, j)| on_cube(FaceSiTi { face, si: 2 * i, ti: 2 * j }))
    }
}
