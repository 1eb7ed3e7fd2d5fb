//! How large the cells of a level are. Each length halves from one level to the next.

use core::f64::consts::{PI, SQRT_2};

use crate::{EARTH_RADIUS_M, Level};

/// The mean edge of the cells of level 0, if they were as evenly shaped as small cells are. It is the
/// official library's `kAvgEdge`, an integral over the warped face.
const AVERAGE_EDGE: f64 = 1.459_213_746_386_106;

/// The width of the narrowest cell, scaled to level 0 in the same way. That cell is at the middle of a
/// face's side. This is the official library's `kMinWidth`.
const MIN_WIDTH: f64 = 2.0 * SQRT_2 / 3.0;

/// Sizes are on a sphere of [`EARTH_RADIUS_M`]. The largest cell of a level has 2.1 times the area of
/// the smallest.
impl Level {
    /// Returns the mean area of the cells in square metres.
    pub const fn average_area_m2(self) -> f64 {
        4.0 * PI * EARTH_RADIUS_M * EARTH_RADIUS_M / self.cell_count() as f64
    }

    /// Returns the mean length of their edges in metres, as the official library gives it. For the
    /// few cells of levels 0 and 1, that is up to 19% more than the true mean.
    ///
    /// ```
    /// # use s2_cell::Level;
    /// assert_eq!(Level::new(13)?.average_edge_length_m().round(), 1135.0);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub const fn average_edge_length_m(self) -> f64 {
        self.metres(AVERAGE_EDGE)
    }

    /// Returns a width in metres that every cell has at least, between its opposite edges.
    ///
    /// ```
    /// # use s2_cell::Level;
    /// assert_eq!(Level::new(13)?.min_width_m().round(), 733.0);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub const fn min_width_m(self) -> f64 {
        self.metres(MIN_WIDTH)
    }

    /// Returns the level whose [mean edge](Self::average_edge_length_m) is nearest to `metres`, by ratio.
    ///
    /// ```
    /// # use s2_cell::Level;
    /// assert_eq!(Level::for_edge_length_m(1000.0), Level::new(13)?);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[doc(alias = "closest_level")]
    pub fn for_edge_length_m(metres: f64) -> Self {
        Self::finest(|level| level.average_edge_length_m() * SQRT_2 >= metres)
    }

    /// Returns the finest level whose cells are all at least `metres` wide, or else level 0. All
    /// places within that distance of a cell are then in it or in its
    /// [`neighbors`](crate::CellId::neighbors).
    ///
    /// ```
    /// # use s2_cell::Level;
    /// assert_eq!(Level::for_min_width_m(1000.0), Level::new(12)?);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[doc(alias = "level_for_min_value")]
    pub fn for_min_width_m(metres: f64) -> Self {
        Self::finest(|level| level.min_width_m() >= metres)
    }

    fn finest(is_large_enough: impl Fn(&Self) -> bool) -> Self {
        Self::all().take_while(is_large_enough).last().unwrap_or(Self::MIN)
    }

    const fn metres(self, radians_at_level_0: f64) -> f64 {
        radians_at_level_0 * EARTH_RADIUS_M / (1_u32 << self.0) as f64
    }
}
