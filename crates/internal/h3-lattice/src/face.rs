use crate::{Turn, Vector, tables::ACROSS};

/// One of the 20 faces of the icosahedron.
///
/// Its corner `n` is two base cells from its centre, `n` thirds of a turn from its i axis. Its side
/// `n` lies opposite that corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Face(pub u8);

impl Face {
    /// Returns the position of a corner. Its number wraps.
    #[inline]
    pub fn corner(corner: usize) -> Vector {
        Turn(2 * (corner % 3) as u8).vector() * (2 * Vector::BASE)
    }

    /// Returns how far within each side a position lies. It is negative beyond that side.
    #[inline]
    pub fn depths(Vector { i, j }: Vector) -> [i64; 3] {
        [2 * i - j, 2 * j - i, -i - j].map(|along| along + 2 * Vector::BASE)
    }
}

/// A position in the plane of a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    /// The face.
    pub face: Face,
    /// The position, from the centre of the face.
    pub at: Vector,
}

impl Point {
    /// Returns the same point in the plane of the face across `side`, as if the two lay flat, and
    /// the turn from this face's frame to that one's.
    #[inline]
    pub fn across(self, side: usize) -> (Self, Turn) {
        let (face, entry) = ACROSS[usize::from(self.face.0)][side];
        let (exit, entry) = (Turn(2 * side as u8), Turn(2 * entry));
        let turn = entry - exit + Turn::HALF;
        let at = (self.at + exit.vector() * Vector::BASE) * turn - entry.vector() * Vector::BASE;
        (Self { face: Face(face), at }, turn)
    }

    /// Returns the point on the face that holds it, which is this one or a neighbour.
    #[inline]
    pub fn folded(self) -> (Self, Turn) {
        self.folded_yielding(0)
    }

    /// The same, but a point exactly on a side whose bit is in `yields` goes across it too.
    #[inline]
    pub(crate) fn folded_yielding(self, yields: u8) -> (Self, Turn) {
        let depths = Face::depths(self.at);
        let is_beyond = |side: usize| u8::from(depths[side] < i64::from((yields >> side) & 1));
        match is_beyond(0) | (is_beyond(1) << 1) | (is_beyond(2) << 2) {
            0 => (self, Turn::NONE),
            sides => self.across(sides.trailing_zeros() as usize),
        }
    }
}
