//! From a place to its cell, and from a cell to its centre.

use geocell_kernel::lat_lng;

use crate::{
    CellId, FaceIj, FaceSiTi, FaceSt, FaceUv, LatLng, Level, Xyz, batch::scan, coords::LEAVES,
    estimate,
};

impl CellId {
    /// Returns the cell of `level` that holds `point`.
    ///
    /// The result is that of `CellId::from_xyz(point.into(), level)`, found sooner.
    ///
    /// ```
    /// # use s2_cell::{CellId, Level};
    /// let leaf = CellId::from_lat_lng("45,0".parse()?, Level::MAX);
    /// assert_eq!(leaf.to_token(), "12aaaaaaaaaaaaab");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn from_lat_lng(point: LatLng, level: Level) -> Self {
        estimate::cell(point, level).unwrap_or_else(|| Self::from_xyz(point.into(), level))
    }

    /// Returns the cell of `level` that lies in the direction `xyz`.
    ///
    /// ```
    /// # use s2_cell::{CellId, Level, Xyz};
    /// assert_eq!(CellId::from_xyz(Xyz::new(1.0, 2.0, 3.0)?, Level::new(4)?).to_token(), "43d");
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub fn from_xyz(xyz: Xyz, level: Level) -> Self {
        Self::from_ij(FaceSt::from(FaceUv::from(xyz)).into(), level)
    }

    /// Returns the cell of `level` that holds the leaf at `ij`.
    #[inline]
    pub fn from_ij(ij: FaceIj, level: Level) -> Self {
        Self::from_hilbert_position(ij.into(), level)
    }

    /// Returns the leaf in this cell with the lowest `i` and `j`.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// let cell: CellId = "1c".parse()?;
    /// assert_eq!((cell.ij().i(), cell.ij().j()), (1 << 29, 0));
    /// assert_eq!(CellId::from_ij(cell.ij(), cell.level()), cell);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[inline]
    pub fn ij(self) -> FaceIj {
        let FaceIj { face, i, j } = self.hilbert_position().into();
        let mask = self.level().width().wrapping_neg();
        FaceIj { face, i: i & mask, j: j & mask }
    }

    /// Returns the point where the cell's four children meet, or would meet.
    ///
    /// It is within 1e-13° of the official library's. For that library's very bits, convert
    /// [`center_si_ti`](Self::center_si_ti) through each coordinate space.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// assert_eq!("9".parse::<CellId>()?.center(), "0,-90".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn center(self) -> LatLng {
        lat_lng(center_on_cube(self))
    }

    /// Returns the centre as a vector of length 1.
    pub fn center_xyz(self) -> Xyz {
        on_cube(self.center_si_ti()).normalized()
    }

    /// Returns the centre without rounding.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// let center = "1c".parse::<CellId>()?.center_si_ti();
    /// assert_eq!((center.si(), center.ti()), (3 << 29, 1 << 29));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[inline]
    pub fn center_si_ti(self) -> FaceSiTi {
        let (FaceIj { face, i, j }, width) = (self.ij(), self.level().width());
        FaceSiTi { face, si: 2 * i + width, ti: 2 * j + width }
    }
}

#[inline]
pub(crate) fn on_cube(point: FaceSiTi) -> Xyz {
    FaceUv::from(FaceSt::from(point)).into()
}

/// The numbers of `on_cube(cell.center_si_ti())`, with few floating-point operations. That leaves those
/// units free for the arctangents of the cell before.
#[inline(always)]
fn center_on_cube(cell: CellId) -> [f64; 3] {
    /// `si` at the middle of a face.
    const HALF: i64 = LEAVES as i64;
    const THIRD: f64 = 1.0 / 3.0 / (HALF * HALF) as f64;
    let center = scan::deinterleave(scan::interleaved_center(cell.get()));
    let [u, v] = [center >> 33, (center >> 1) % (1 << 31)].map(|si| si as i64 - HALF);

    // The table of `Face`, with u and v exchanged on odd faces as the scan leaves them. A face's x, y
    // and z are then three neighbours in one list, and the back faces mirror the front ones.
    let face = cell.face().0;
    let (start, mirror) = (usize::from(2 - face % 3), -i64::from(face > 2));
    let offsets = [-u, -v, HALF, u, v];
    let unwarp = |offset: i64| {
        // `u = (4s² − 1) / 3`. The component along the face's normal must be ±1. It gets the offset `HALF`,
        // that of a face's border, for which this formula gives exactly 1.
        let outer = HALF + offset.abs();
        let third = &[THIRD, -THIRD][usize::from((offset ^ mirror) < 0)];
        ((outer * outer) as f64 - (HALF * HALF) as f64) * third
    };
    [unwarp(offsets[start]), unwarp(offsets[start + 1]), unwarp(offsets[start + 2])]
}
