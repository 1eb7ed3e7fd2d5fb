//! Between digits and vectors, four digits at a time. Four resolutions scale the lattice by 49.

use crate::{Turn, Vector};

/// A one in each of the 15 digits of an index.
pub const DIGIT_ONES: u64 = 0o111_111_111_111_111;

/// The vector of the last `count` digits of `digits`, in steps of `resolution`, which is the last one's.
pub(crate) const fn value(digits: usize, count: u8, resolution: u8) -> Vector {
    if count == 0 {
        return Vector::ZERO;
    }
    // Only the parity of a resolution matters, so adding one serves for going up.
    let above = value(digits >> 3, count - 1, resolution + 1).times(Vector::radix(resolution));
    match Turn::of_digit((digits & 7) as u8) {
        Some(direction) => above.plus(direction.vector()),
        None => above,
    }
}

pub(crate) const fn has_seven(digits: usize) -> bool {
    digits & (digits >> 1) & (digits >> 2) & 0o1111 != 0
}

struct Tables {
    /// The vector of four digits.
    vectors: [[i8; 2]; 4096],
    /// For `50i + j`, where both are up to 49: four digits, and `50i + j` of the carry.
    digits: [(u16, u8); 50 * 50],
}

static TABLES: Tables = {
    let mut tables = Tables { vectors: [[0; 2]; _], digits: [(0, 0); _] };
    let mut digits = 0;
    while digits < 4096 {
        if !has_seven(digits) {
            let Vector { i, j } = value(digits, 4, 0);
            tables.vectors[digits] = [i as i8, j as i8];
            let mut carry = 0;
            while carry < 4 {
                let (carry_i, carry_j) = (carry / 2, carry % 2);
                if let (i @ 0..50, j @ 0..50) = (i + 49 * carry_i, j + 49 * carry_j) {
                    tables.digits[(50 * i + j) as usize] =
                        (digits as u16, (50 * carry_i + carry_j) as u8);
                }
                carry += 1;
            }
        }
        digits += 1;
    }
    tables
};

/// The 15 digits of a position within a base cell, with zeros for those that a cell does not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits(pub(crate) u64);

/// A third of the position of a cell's centre, in base 49.
#[derive(Clone, Copy, Debug)]
pub struct Blocks {
    /// What is above the four places: whole base cells, rounded down.
    pub above: Vector,
    /// `50i + j` for each place, in 12 bits each.
    pub places: u64,
}

impl Blocks {
    /// Takes a position that is less than four base cells from the origin.
    #[inline]
    pub fn new(position: Vector) -> Self {
        // Moving the origin by whole base cells changes no place, and keeps the numbers unsigned.
        const ORIGIN: i64 = 8;
        let [mut i, mut j] =
            [position.i, position.j].map(|it| (it + ORIGIN * Vector::BASE) as u32 / 3);
        let mut places = 0;
        for place in 0..4 {
            places |= u64::from(50 * (i % 49) + j % 49) << (12 * place);
            (i, j) = (i / 49, j / 49);
        }
        Self { above: Vector::new(i64::from(i) - ORIGIN, i64::from(j) - ORIGIN), places }
    }

    /// Returns the same position as whole base cells and digits.
    #[inline]
    pub fn split(self) -> (Vector, Digits) {
        let (mut digits, mut carry) = (0, 0);
        for place in 0..4 {
            let (found, next) =
                TABLES.digits[(self.places >> (12 * place)) as usize % 4096 + usize::from(carry)];
            (digits, carry) = (digits | (u64::from(found) << (12 * place)), next);
        }
        (self.above + Vector::new((carry >= 50).into(), (carry % 2).into()), Digits(digits >> 3))
    }
}

impl Digits {
    /// The digits of a centre child.
    pub const ZERO: Self = Self(0);

    /// Returns the position, from the centre of the base cell.
    #[inline]
    pub fn vector(self) -> Vector {
        let block = |index: u32| {
            let [i, j] = TABLES.vectors[((self.0 << 3 >> (12 * index)) & 0o7777) as usize];
            Vector::new(i.into(), j.into()) * (3 * 49_i64.pow(index))
        };
        block(0) + block(1) + block(2) + block(3)
    }

    /// Returns the direction of the first digit that is not zero.
    #[inline]
    pub fn leading(self) -> Option<Turn> {
        Turn::of_digit((self.0 >> (self.0.checked_ilog2()? / 3 * 3)) as u8)
    }

    /// Rotates all digits at once. A third of a turn moves each axis to the next, and half a turn
    /// exchanges the axes that a digit has for those that it lacks.
    #[inline]
    pub fn turned(self, Turn(sixths): Turn) -> Self {
        let (thirds, staying) =
            [(0, 7 * DIGIT_ONES), (2, DIGIT_ONES), (1, 3 * DIGIT_ONES)][usize::from(sixths % 3)];
        let moved = ((self.0 >> thirds) & staying)
            | ((self.0 << (3 - thirds)) & (7 * DIGIT_ONES - staying));
        let not_zero = (self.0 | (self.0 >> 1) | (self.0 >> 2)) & DIGIT_ONES;
        Self(moved ^ (not_zero * 7 * u64::from(sixths % 2)))
    }
}
