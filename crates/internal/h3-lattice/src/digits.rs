//! Between a position on the lattice and a cell's digits, many digits at a time.
//!
//! Digit by digit, a position is `(… (d₁ × radix + d₂) × radix + …) + dₙ`, and getting the digits back
//! takes a complex division for each resolution. But four radixes multiply to the plain number 49, which
//! scales `i` and `j` separately. So [`Digits::split`] writes both in base 49, and each *place* of that
//! number stands for four digits, which a table holds.
//!
//! The positions of four digits form a rough hexagon around zero, while a place runs from 0 to 48 on
//! both axes. A place that lies outside the hexagon is a position inside it plus 49 on one axis or both,
//! and that 49 is carried to the next place:
//!
//! ```text
//! place (10, 41)  =  (10, −8)  +  49 × (0, 1)
//!                    digits 5633       carry
//! ```

use crate::{Turn, Vector};

/// A one in each of the 15 digits of an index.
pub const DIGIT_ONES: u64 = 0o111_111_111_111_111;

/// What four resolutions scale the lattice by.
const BLOCK: i64 = 7 * 7;
/// The places in base 49 that hold 16 digits. The 16th is always zero.
const PLACES: u32 = 4;
/// The bits of four digits.
const PLACE_BITS: u32 = 12;
/// With its carry, a place has 50 values on each axis. So `i × ROW + j` holds a pair of them, and
/// adding two such numbers adds the pairs.
const ROW: i64 = BLOCK + 1;

/// The position of the last `count` digits of `digits`, in steps of `resolution`, which is that of the
/// last digit.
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

/// Whether any of four digits is 7, which names no child.
pub(crate) const fn has_seven(digits: usize) -> bool {
    digits & (digits >> 1) & (digits >> 2) & 0o1111 != 0
}

/// Reads eight fields of six bits as the places of a number in base 7. Neighbouring fields are joined
/// into pairs, then into fours, and then into one.
#[inline(always)]
const fn base_7(fields: u64) -> i32 {
    const SIXES: u64 = 0o0077_0077_0077_0077;
    const TWELVES: u64 = 0o0000_7777_0000_7777;
    let twos = (fields & SIXES) + 7 * ((fields >> 6) & SIXES);
    let fours = (twos & TWELVES) + 49 * ((twos >> 12) & TWELVES);
    ((fours & 0o7777_7777) + 49 * 49 * (fours >> 24)) as i32
}

/// For each place, as `i × ROW + j`: its four digits, and its carry in the same form. It is filled from
/// the other end, by trying all digits with each of the four carries.
static QUADS: [(u16, u8); (ROW * ROW) as usize] = {
    let (mut quads, mut digits) = ([(0, 0); _], 0);
    while digits < 1 << PLACE_BITS {
        let (Vector { i, j }, mut carry) = (value(digits, 4, 0), 0);
        while carry < 4 && !has_seven(digits) {
            let (carry_i, carry_j) = (carry / 2, carry % 2);
            if let (i @ 0..ROW, j @ 0..ROW) = (i + BLOCK * carry_i, j + BLOCK * carry_j) {
                quads[(ROW * i + j) as usize] = (digits as u16, (ROW * carry_i + carry_j) as u8);
            }
            carry += 1;
        }
        digits += 1;
    }
    quads
};

/// The 15 digits of a position within a base cell, with zeros for those that a cell does not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits(pub(crate) u64);

impl Digits {
    /// The digits of a centre child.
    pub const ZERO: Self = Self(0);

    /// Splits a position into whole base cells and digits. It must be a cell's centre, less than four
    /// base cells from the origin.
    #[inline]
    pub fn split(position: Vector) -> (Vector, Self) {
        // Moving the origin by whole base cells changes no digit, and keeps the numbers unsigned.
        const ORIGIN: i64 = 8;
        // Only corners need the 3 of `Vector::BASE`.
        let [mut i, mut j] =
            [position.i, position.j].map(|axis| (axis + ORIGIN * Vector::BASE) as u32 / 3);
        let (mut digits, mut carry) = (0, 0);
        for place in 0..PLACES {
            let pair = ROW as u32 * (i % BLOCK as u32) + j % BLOCK as u32;
            let (found, next) = QUADS[pair as usize + usize::from(carry)];
            digits |= u64::from(found) << (PLACE_BITS * place);
            carry = next;
            (i, j) = (i / BLOCK as u32, j / BLOCK as u32);
        }
        let above = Vector::new(i64::from(i) - ORIGIN, i64::from(j) - ORIGIN);
        // `ROW` is even, so the lowest bit of the carry is its `j`. The shift drops the 16th digit.
        let carry = Vector::new((carry >= ROW as u8).into(), (carry % 2).into());
        (above + carry, Self(digits >> 3))
    }

    /// Returns the digits of a number in base 8 whose 15 places are [`balanced`](Self::balanced) digits,
    /// from −3 to 3.
    #[inline(always)]
    pub const fn from_balanced(number: i64) -> Self {
        // With 4 added, no place borrows from the next, and the negative ones lack their top bit.
        // Flipping that bit gives each place modulo 8. The negative ones need it modulo 7: one less.
        let raised = (number + 4 * DIGIT_ONES as i64) as u64;
        Self((raised ^ (4 * DIGIT_ONES)) - (!(raised >> 2) & DIGIT_ONES))
    }

    /// Returns the *balanced digit* of a step to a child: the digit itself, less 7 if it is above 3.
    ///
    /// A step along `i` is digit 4, or −3, and one along `j` is digit 2. All other steps are sums of
    /// those, so vector code can get a digit by arithmetic, without a table.
    #[inline]
    pub const fn balanced(Vector { i, j }: Vector) -> i64 {
        2 * j - 3 * i
    }

    /// Returns the position, from the centre of the base cell.
    ///
    /// Two resolutions scale the lattice by 7, so each coordinate is a number in base 7 with a place
    /// for each pair of digits. All pairs are worked out side by side, in six bits each. There is no table
    /// and no branch, so a loop over this compiles to vector code.
    #[inline(always)]
    pub fn vector(self) -> Vector {
        const PAIRS: u64 = 0o0101_0101_0101_0101;
        // A digit's bits are its steps along i, j and k. A 16th digit of zero completes the last pair.
        let bits = self.0 << 3;
        let (i, j, k) = ((bits >> 5) & PAIRS, (bits >> 4) & PAIRS, (bits >> 3) & PAIRS);
        // The first digit of a pair counts `3 + ω` times, and ω takes each axis to the next.
        let (i, j, k) = (
            3 * i + k + ((bits >> 2) & PAIRS),
            3 * j + i + ((bits >> 1) & PAIRS),
            3 * k + j + (bits & PAIRS),
        );
        // `k` is `−i − j`, so it is taken from both. A field is at most 3 + 1 + 1, and adding that 5
        // first keeps it from borrowing. What the fives add up to is taken off at the end.
        let (minus_k, excess) = (5 * PAIRS - k, base_7(5 * PAIRS));
        let (i, j) = (base_7(i + minus_k) - excess, base_7(j + minus_k) - excess);
        Vector::new((3 * i).into(), (3 * j).into())
    }

    /// Returns the direction of the first digit that is not zero.
    #[inline]
    pub fn leading(self) -> Option<Turn> {
        Turn::of_digit((self.0 >> (self.0.checked_ilog2()? / 3 * 3)) as u8)
    }

    /// Returns whether the first digit that is not zero is the one that `other` has in its place.
    #[inline(always)]
    pub(crate) const fn leads_like(self, other: Self) -> bool {
        // Of two sets of digits without one in common, the larger number has the first.
        let differing = self.not_zero() & Self(self.0 ^ other.0).not_zero();
        (self.not_zero() ^ differing) as i64 > differing as i64
    }

    /// A one for each digit that is not zero.
    #[inline(always)]
    const fn not_zero(self) -> u64 {
        (self.0 | (self.0 >> 1) | (self.0 >> 2)) & DIGIT_ONES
    }

    /// Rotates all digits at once. 120° moves each axis to the next, which rotates a digit's three bits.
    /// 180° flips those bits, as `i + j + k = 0`.
    ///
    /// It has no table and no branch, so a loop over it compiles to vector code.
    #[inline(always)]
    pub fn turned(self, Turn(sixths): Turn) -> Self {
        // 60° is 180° and twice 120°. From the right, each octal place has the number of 120° turns in
        // 0, 1, … 5 sixths. An odd number of sixths also needs the 180°.
        const THIRDS: u64 = 0o120_120;
        let thirds = (THIRDS >> (3 * u64::from(sixths))) & 7;
        let staying = (DIGIT_ONES << (3 - thirds)) - DIGIT_ONES;
        let moved = ((self.0 >> thirds) & staying)
            | ((self.0 << (3 - thirds)) & (7 * DIGIT_ONES - staying));
        Self(moved ^ ((self.not_zero() * 7) & (u64::from(sixths) % 2).wrapping_neg()))
    }
}
