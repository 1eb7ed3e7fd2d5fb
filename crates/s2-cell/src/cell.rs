use core::num::NonZeroU64;

use crate::{Error, Face, HilbertPosition, Level};

pub(crate) const FACE_BITS: u32 = 3;
/// The bits below an ID's face: 60 of position and a trailing bit.
pub(crate) const FACE_SHIFT: u32 = u64::BITS - FACE_BITS;

/// Every bit that is the trailing bit at some level: 0, 2, … 60.
const TRAILING_BITS: u64 = 0x1555_5555_5555_5555;

/// An S2 cell. It is always valid, and `Option<CellId>` is 8 bytes.
///
/// An ID is the face of the cube, then a digit of two bits for each level that says which quarter to
/// take, then a *trailing bit* of 1, and zeros. So the trailing bit's place tells the level.
///
/// ```text
///           63  61 60                                                           0
///          │ face │ digits, the trailing bit, zeros
/// level 0  │ fff  │ 1000000000000000000000000000000000000000000000000000000000000
/// level 1  │ fff  │ dd10000000000000000000000000000000000000000000000000000000000
/// level 30 │ fff  │ dddddddddddddddddddddddddddddddddddddddddddddddddddddddddddd1
///
/// 47e66e1  │ 010  │ 00 11 11 11 00 11 00 11 01 11 00 00 1 000…   in Paris, level 12
///            2      0  3  3  3  0  3  0  3  1  3  0  0
/// ```
///
/// The [S2 guide](https://s2geometry.io/devguide/s2cell_hierarchy) defines it.
///
/// Cells sort along the Hilbert curve, with each cell in the middle of its descendants. As text, a
/// cell is its [`Token`](crate::Token).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct CellId(NonZeroU64);

impl CellId {
    /// The first leaf of face 0, which has the lowest ID.
    pub const MIN: Self = Self::from_valid(1);
    /// The last leaf of face 5, which has the highest ID.
    pub const MAX: Self = Self::from_valid((6 << FACE_SHIFT) - 1);

    /// Checks an ID.
    ///
    /// # Errors
    ///
    /// If it is 0, its face is above 5, or its trailing bit is missing or misplaced.
    ///
    /// ```
    /// # use s2_cell::{CellId, Error};
    /// assert_eq!(CellId::new(0x2ef0_0000_0000_0000)?.level().get(), 4);
    /// assert_eq!(CellId::new(2), Err(Error::TrailingBit(2)));
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    pub const fn new(id: u64) -> Result<Self, Error> {
        match NonZeroU64::new(id) {
            None => Err(Error::NoCell),
            Some(_) if id >> FACE_SHIFT > 5 => Err(Error::IdFace(id)),
            Some(_) if id & id.wrapping_neg() & TRAILING_BITS == 0 => Err(Error::TrailingBit(id)),
            Some(id) => Ok(Self(id)),
        }
    }

    /// Whether [`new`](Self::new) takes an ID, without a branch.
    #[inline(always)]
    pub(crate) const fn is_valid(id: u64) -> bool {
        (id >> FACE_SHIFT <= 5) & (id & id.wrapping_neg() & TRAILING_BITS != 0)
    }

    /// Returns the cell of level 0 that is all of `face`.
    #[inline]
    pub const fn from_face(face: Face) -> Self {
        Self::at_level((face.0 as u64) << FACE_SHIFT, Level::MIN)
    }

    /// Returns the cell of `level` that holds the leaf at `position`.
    ///
    /// ```
    /// # use s2_cell::{CellId, Face, HilbertPosition, Level};
    /// let halfway = HilbertPosition::new(Face::new(1)?, 1 << 59)?;
    /// assert_eq!(CellId::from_hilbert_position(halfway, Level::new(1)?).to_token(), "34");
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[inline]
    pub const fn from_hilbert_position(position: HilbertPosition, level: Level) -> Self {
        Self::at_level(((position.face.0 as u64) << FACE_SHIFT) | (position.position << 1), level)
    }

    /// Returns the ID as a number.
    #[inline]
    pub const fn get(self) -> u64 {
        self.0.get()
    }

    /// Returns the face that the cell lies on.
    #[inline]
    pub const fn face(self) -> Face {
        Face((self.get() >> FACE_SHIFT) as u8)
    }

    /// Returns the cell's level.
    #[inline]
    pub const fn level(self) -> Level {
        Level(Level::MAX.0 - (self.0.trailing_zeros() / 2) as u8)
    }

    /// Returns the position of the cell's first leaf.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// assert_eq!("2ef".parse::<CellId>()?.hilbert_position().position(), 0x77 << 52);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[inline]
    pub const fn hilbert_position(self) -> HilbertPosition {
        let position = ((self.get() - self.trailing_bit()) % (1 << FACE_SHIFT)) >> 1;
        HilbertPosition { face: self.face(), position }
    }

    #[inline]
    pub(crate) const fn trailing_bit(self) -> u64 {
        self.get() & self.get().wrapping_neg()
    }

    /// The cell of `level` whose face and digits are the top of `bits`.
    #[inline]
    pub(crate) const fn at_level(bits: u64, level: Level) -> Self {
        let trailing_bit = level.trailing_bit();
        Self::from_valid((bits & trailing_bit.wrapping_neg()) | trailing_bit)
    }

    /// The cell of an ID that is valid by construction. A choice in place of a panic keeps the
    /// callers free of branches.
    #[inline]
    pub(crate) const fn from_valid(id: u64) -> Self {
        debug_assert!(Self::new(id).is_ok());
        Self(match NonZeroU64::new(id) {
            Some(id) => id,
            None => NonZeroU64::MIN,
        })
    }
}

impl TryFrom<u64> for CellId {
    type Error = Error;

    #[inline]
    fn try_from(id: u64) -> Result<Self, Error> {
        Self::new(id)
    }
}

impl From<CellId> for u64 {
    #[inline]
    fn from(cell: CellId) -> Self {
        cell.get()
    }
}

/// Reads the same 64 bits from a signed column, where faces 4 and 5 are negative.
///
/// ```
/// # use s2_cell::CellId;
/// assert_eq!(CellId::try_from(-0x5000_0000_0000_0000_i64)?.to_token(), "b");
/// # Ok::<(), s2_cell::Error>(())
/// ```
impl TryFrom<i64> for CellId {
    type Error = Error;

    #[inline]
    fn try_from(id: i64) -> Result<Self, Error> {
        Self::new(id.cast_unsigned())
    }
}

/// Gives the same 64 bits for a signed column. Within a face, the order stays the same.
impl From<CellId> for i64 {
    #[inline]
    fn from(cell: CellId) -> Self {
        cell.get().cast_signed()
    }
}
