//! A tile on a face is an S2 cell.

use s2_cell::{CellId, Face, FaceIj, Level};

use crate::{Surface, TileAddress, Zoom};

impl TileAddress {
    /// Returns the cell that this tile covers, or `None` for a Web Mercator tile.
    ///
    /// ```
    /// # use s2tiles_format::{CellId, TileAddress};
    /// let cell: CellId = "1c".parse()?;
    /// assert_eq!(TileAddress::from(cell), "0/1/1/0".parse()?);
    /// assert_eq!(TileAddress::from(cell).cell(), Some(cell));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cell(self) -> Option<CellId> {
        let face = Face::new(self.surface.face_number()?).ok()?;
        let height = Zoom::MAX.0 - self.zoom.0;
        let leaf = FaceIj::new(face, self.x << height, self.y << height).ok()?;
        Some(CellId::from_ij(leaf, self.zoom.into()))
    }
}

impl From<CellId> for TileAddress {
    fn from(cell: CellId) -> Self {
        let (leaf, zoom) = (cell.ij(), Zoom::from(cell.level()));
        let height = Zoom::MAX.0 - zoom.0;
        Self { surface: cell.face().into(), zoom, x: leaf.i() >> height, y: leaf.j() >> height }
    }
}

impl From<Face> for Surface {
    fn from(face: Face) -> Self {
        Self::ALL[usize::from(face.get())]
    }
}

impl From<Level> for Zoom {
    fn from(level: Level) -> Self {
        Self(level.get())
    }
}

impl From<Zoom> for Level {
    fn from(zoom: Zoom) -> Self {
        Self::new(zoom.0).expect("zooms and levels have the same range")
    }
}
