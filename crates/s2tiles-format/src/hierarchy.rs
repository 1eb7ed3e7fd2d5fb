//! Up and down the quadtree of one surface.

use crate::{TileAddress, Zoom};

impl TileAddress {
    /// Returns the tile one zoom up, or `None` at zoom 0.
    pub fn parent(self) -> Option<Self> {
        self.ancestor(Zoom(self.zoom.0.checked_sub(1)?))
    }

    /// Returns the ancestor at `zoom`, or `None` if `zoom` is finer than this tile.
    ///
    /// ```
    /// # use s2tiles_format::{TileAddress, Zoom};
    /// let tile: TileAddress = "5/13/22".parse()?;
    /// assert_eq!(tile.ancestor(Zoom::new(3)?), Some("3/3/5".parse()?));
    /// assert_eq!(tile.ancestor(Zoom::MAX), None);
    /// # Ok::<(), s2tiles_format::AddressError>(())
    /// ```
    pub fn ancestor(self, zoom: Zoom) -> Option<Self> {
        let height = self.zoom.0.checked_sub(zoom.0)?;
        Some(Self { zoom, x: self.x >> height, y: self.y >> height, ..self })
    }

    /// Returns the four tiles one zoom down, row by row. There are none at zoom 30.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        Zoom::new(self.zoom.0 + 1).into_iter().flat_map(move |zoom| {
            (0..4).map(move |n| Self { zoom, x: 2 * self.x + n % 2, y: 2 * self.y + n / 2, ..self })
        })
    }

    /// Returns whether `other` is this tile or one of its descendants.
    pub fn contains(self, other: Self) -> bool {
        other.ancestor(self.zoom) == Some(self)
    }
}
