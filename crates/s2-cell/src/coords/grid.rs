//! The three integer spaces on a face.

use super::face_coordinates;
use crate::{Error, Face, FaceSt, Level, hilbert};

/// The width of a face, in leaves.
pub(crate) const LEAVES: u32 = Level::MIN.width();
const HALF_LEAVES: u32 = 2 * LEAVES;

face_coordinates! {
    /// The column and row of a leaf: `i = ⌊2³⁰s⌋`, except that `s = 1` is in the last column.
    ///
    /// ```
    /// # use s2_cell::{Face, FaceIj, FaceSt};
    /// let ij = FaceIj::from(FaceSt::new(Face::new(0)?, 0.5, 1.0)?);
    /// assert_eq!((ij.i(), ij.j()), (1 << 29, (1 << 30) - 1));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    FaceIj(i, j): u32 = 0..LEAVES, "0 to 2^30 - 1"
}

face_coordinates! {
    /// A point on the grid of half leaves, `si = 2³¹s`. Every centre and corner of a cell is one.
    ///
    /// ```
    /// # use s2_cell::{Face, FaceIj, FaceSiTi};
    /// let center = FaceSiTi::from(FaceIj::new(Face::new(0)?, 0, 3)?);
    /// assert_eq!((center.si(), center.ti()), (1, 7));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    FaceSiTi(si, ti): u32 = 0..=HALF_LEAVES, "0 to 2^31"
}

/// A leaf, as its face and the number of leaves before it on that face's Hilbert curve.
///
/// ```
/// # use s2_cell::{Face, FaceIj, HilbertPosition};
/// // On an even face, the curve ends where i is greatest and j is 0.
/// let last = FaceIj::from(HilbertPosition::new(Face::new(0)?, (1 << 60) - 1)?);
/// assert_eq!((last.i(), last.j()), ((1 << 30) - 1, 0));
/// # Ok::<(), s2_cell::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HilbertPosition {
    pub(crate) face: Face,
    pub(crate) position: u64,
}

impl HilbertPosition {
    /// Checks a position.
    ///
    /// # Errors
    ///
    /// If it is 2⁶⁰ or more.
    pub const fn new(face: Face, position: u64) -> Result<Self, Error> {
        if position < 1 << 60 {
            Ok(Self { face, position })
        } else {
            Err(Error::Position(position))
        }
    }

    /// Returns the face.
    pub const fn face(self) -> Face {
        self.face
    }

    /// Returns the position on the face's curve.
    pub const fn position(self) -> u64 {
        self.position
    }
}

/// Gives the leaf that holds the point.
impl From<FaceSt> for FaceIj {
    #[inline]
    fn from(FaceSt { face, s, t }: FaceSt) -> Self {
        let leaf = |s: f64| ((f64::from(LEAVES) * s) as u32).min(LEAVES - 1);
        Self { face, i: leaf(s), j: leaf(t) }
    }
}

/// Gives the centre of the leaf.
impl From<FaceIj> for FaceSt {
    #[inline]
    fn from(leaf: FaceIj) -> Self {
        FaceSiTi::from(leaf).into()
    }
}

/// Gives the nearest point of the grid.
impl From<FaceSt> for FaceSiTi {
    #[inline]
    fn from(FaceSt { face, s, t }: FaceSt) -> Self {
        let nearest = |s: f64| ((2.0 * f64::from(HALF_LEAVES) * s) as u64).div_ceil(2) as u32;
        Self { face, si: nearest(s), ti: nearest(t) }
    }
}

impl From<FaceSiTi> for FaceSt {
    #[inline]
    fn from(FaceSiTi { face, si, ti }: FaceSiTi) -> Self {
        let fraction = |si: u32| f64::from(si) / f64::from(HALF_LEAVES);
        Self { face, s: fraction(si), t: fraction(ti) }
    }
}

/// Gives the centre of the leaf.
impl From<FaceIj> for FaceSiTi {
    #[inline]
    fn from(FaceIj { face, i, j }: FaceIj) -> Self {
        Self { face, si: 2 * i + 1, ti: 2 * j + 1 }
    }
}

/// Gives the leaf that holds the point.
impl From<FaceSiTi> for FaceIj {
    #[inline]
    fn from(point: FaceSiTi) -> Self {
        FaceSt::from(point).into()
    }
}

impl From<FaceIj> for HilbertPosition {
    #[inline]
    fn from(FaceIj { face, i, j }: FaceIj) -> Self {
        Self { face, position: hilbert::position(face, i, j) }
    }
}

impl From<HilbertPosition> for FaceIj {
    #[inline]
    fn from(HilbertPosition { face, position }: HilbertPosition) -> Self {
        let (i, j) = hilbert::ij(face, position);
        Self { face, i, j }
    }
}
