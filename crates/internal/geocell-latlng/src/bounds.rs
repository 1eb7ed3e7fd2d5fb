use crate::{Lat, LatLng, LatLngError, Lng};

/// The area between two parallels and two meridians, with its border.
///
/// It runs eastwards from its west side, so it crosses the antimeridian when `west > east`.
///
/// ```
/// # use geocell_latlng::LatLngBounds;
/// let fiji = LatLngBounds::new("-19,176".parse()?, "-16,-178".parse()?)?;
/// assert!(fiji.contains("-17,-179".parse()?));
/// assert!(!fiji.contains("-17,0".parse()?));
/// assert_eq!(fiji.center(), "-17.5,179".parse()?);
/// # Ok::<(), geocell_latlng::LatLngError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LatLngBounds {
    south_west: LatLng,
    north_east: LatLng,
}

impl LatLngBounds {
    /// The whole globe.
    pub const WORLD: Self = Self {
        south_west: LatLng { lat: -90.0, lng: -180.0 },
        north_east: LatLng { lat: 90.0, lng: 180.0 },
    };

    /// Returns the bounds with these two corners.
    ///
    /// # Errors
    ///
    /// If the first corner lies north of the second.
    pub const fn new(south_west: LatLng, north_east: LatLng) -> Result<Self, LatLngError> {
        if south_west.lat() > north_east.lat() {
            return Err(LatLngError::UpsideDown {
                south: south_west.lat(),
                north: north_east.lat(),
            });
        }
        Ok(Self { south_west, north_east })
    }

    /// Returns the bounds with these sides. Longitudes wrap, and ones that are a whole turn or more
    /// apart mean all the way round.
    ///
    /// # Errors
    ///
    /// If a corner is not a place, or south is above north.
    ///
    /// ```
    /// # use geocell_latlng::{Lat, LatLngBounds, Lng};
    /// assert_eq!(LatLngBounds::from_sides(Lat([-90.0, 90.0]), Lng([0.0, 360.0]))?, LatLngBounds::WORLD);
    /// assert_eq!(LatLngBounds::from_sides(Lat([0.0, 1.0]), Lng([170.0, 183.0]))?.width(), 13.0);
    /// # Ok::<(), geocell_latlng::LatLngError>(())
    /// ```
    pub fn from_sides(
        Lat([south, north]): Lat<[f64; 2]>,
        Lng([west, east]): Lng<[f64; 2]>,
    ) -> Result<Self, LatLngError> {
        let [west, east] = if (360.0..f64::INFINITY).contains(&(east - west)) {
            [-180.0, 180.0]
        } else {
            [west, east]
        };
        Self::new(LatLng::new(Lat(south), Lng(west))?, LatLng::new(Lat(north), Lng(east))?)
    }

    /// Returns the degrees from the west side to the east side.
    pub const fn width(self) -> f64 {
        self.east() - self.west() + if self.crosses_antimeridian() { 360.0 } else { 0.0 }
    }

    /// Returns the lowest latitude.
    pub const fn south(self) -> f64 {
        self.south_west.lat()
    }

    /// Returns the longitude of the west side.
    pub const fn west(self) -> f64 {
        self.south_west.lng()
    }

    /// Returns the highest latitude.
    pub const fn north(self) -> f64 {
        self.north_east.lat()
    }

    /// Returns the longitude of the east side.
    pub const fn east(self) -> f64 {
        self.north_east.lng()
    }

    /// Returns whether the antimeridian lies between the west and the east side.
    pub const fn crosses_antimeridian(self) -> bool {
        self.west() > self.east()
    }

    /// Returns the place halfway between the parallels and halfway between the meridians.
    #[expect(clippy::missing_panics_doc, reason = "the mean of two latitudes is a latitude")]
    pub fn center(self) -> LatLng {
        LatLng::new(Lat(self.south().midpoint(self.north())), Lng(self.west() + self.width() / 2.0))
            .expect("both corners are in range")
    }

    /// Returns whether `point` is inside or on the border, under any of its spellings: 180 is
    /// −180, and a pole has every longitude.
    pub fn contains(self, point: LatLng) -> bool {
        let spans = |lng: f64| {
            let (after, before) = (self.west() <= lng, lng <= self.east());
            if self.crosses_antimeridian() { after || before } else { after && before }
        };
        let (lat, lng) = (point.lat(), point.lng());
        (self.south()..=self.north()).contains(&lat)
            && (spans(lng) || (lng.abs() == 180.0 && spans(-lng)) || lat.abs() == 90.0)
    }
}
