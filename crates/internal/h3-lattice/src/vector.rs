//! Displacements and rotations on the hexagonal lattice.
//!
//! ω is the rotation by 120°, so `1 + ω + ω² = 0`. That one rule gives the product of two vectors,
//! and multiplying by a vector scales by its length and rotates by its angle.

use core::ops::{Add, Mul, Neg, Sub};

/// The complex number `i + jω`, where ω is the rotation by 120° anticlockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vector {
    /// The coordinate along the i axis.
    pub i: i64,
    /// The coordinate along the j axis.
    pub j: i64,
}

impl Vector {
    /// No step at all.
    pub const ZERO: Self = Self::new(0, 0);
    /// The distance between the centres of two base cells, in units of the finest lattice.
    ///
    /// That lattice has a third of the spacing of resolution 16, where the distance is 7⁸ steps. H3 stops
    /// at 15, but at an even resolution the rotations cancel. A corner is the mean of three centres, and
    /// the factor 3 keeps it a whole number.
    pub const BASE: i64 = 3 * 7_i64.pow(8);

    /// Returns `i + jω`.
    #[inline]
    pub const fn new(i: i64, j: i64) -> Self {
        Self { i, j }
    }

    /// Returns the step from a cell of `resolution` to its neighbour along its i axis.
    #[inline]
    pub fn unit(resolution: u8) -> Self {
        static UNITS: [Vector; 17] = {
            let (mut units, mut resolution) = ([Vector::new(3, 0); 17], 16);
            while resolution > 0 {
                units[resolution - 1] = units[resolution].times(Vector::radix(resolution as u8));
                resolution -= 1;
            }
            units
        };
        UNITS[usize::from(resolution)]
    }

    /// Returns one step of the parent resolution, in steps of `resolution`. Both radixes have the length
    /// √7, and `(2 − ω)(3 + ω) = 7`.
    #[inline]
    pub const fn radix(resolution: u8) -> Self {
        if resolution % 2 == 1 { Self::new(2, -1) } else { Self::new(3, 1) }
    }

    #[inline]
    pub(crate) const fn plus(self, other: Self) -> Self {
        Self::new(self.i + other.i, self.j + other.j)
    }

    /// The complex product, with `ω² = −1 − ω`.
    #[inline]
    pub(crate) const fn times(self, Self { i, j }: Self) -> Self {
        Self::new(self.i * i - self.j * j, self.i * j + self.j * (i - j))
    }

    /// Returns the quotient by a vector that divides this one.
    #[inline]
    pub const fn over(self, divisor: Self) -> Self {
        let scaled = self.times(divisor.conjugate());
        Self::new(scaled.i / divisor.norm(), scaled.j / divisor.norm())
    }

    /// Returns the mirror image in the i axis. A vector times that is its [`norm`](Self::norm).
    #[inline]
    pub const fn conjugate(self) -> Self {
        Self::new(self.i - self.j, -self.j)
    }

    /// Returns the square of the length.
    #[inline]
    pub const fn norm(self) -> i64 {
        self.i * self.i - self.i * self.j + self.j * self.j
    }

    /// Returns the fewest steps between neighbours that add up to this vector.
    #[inline]
    pub fn steps(self) -> i64 {
        self.i.abs().max(self.j.abs()).max((self.i - self.j).abs())
    }
}

impl Add for Vector {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.plus(other)
    }
}

impl Sub for Vector {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.i - other.i, self.j - other.j)
    }
}

impl Mul for Vector {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.times(other)
    }
}

impl Mul<i64> for Vector {
    type Output = Self;

    #[inline]
    fn mul(self, factor: i64) -> Self {
        Self::new(self.i * factor, self.j * factor)
    }
}

impl Mul<Turn> for Vector {
    type Output = Self;

    #[inline]
    fn mul(self, turn: Turn) -> Self {
        self.times(turn.vector())
    }
}

/// A multiple of 60° anticlockwise: a rotation, or the direction that far from the i axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Turn(pub(crate) u8);

impl Turn {
    /// No rotation, or the i axis.
    pub const NONE: Self = Self(0);
    /// 180°.
    pub const HALF: Self = Self(3);
    /// The direction of digit 1, which a pentagon lacks.
    pub const K: Self = Self(4);

    /// Returns so many sixths of a full turn.
    #[inline]
    pub const fn new(sixths: u8) -> Self {
        Self(sixths % 6)
    }

    /// Returns the number of sixths.
    #[inline]
    pub const fn get(self) -> u8 {
        self.0
    }

    /// Returns the direction of a digit, or `None` for the centre. A digit's three bits, from the highest,
    /// each add a step along one of the axes `i`, `j` and `k = −i − j`.
    #[inline]
    pub const fn of_digit(digit: u8) -> Option<Self> {
        // An array that is not static would be built on the stack at each call.
        static TURNS: [u8; 6] = [4, 2, 3, 0, 5, 1];
        match digit {
            1..=6 => Some(Self(TURNS[digit as usize - 1])),
            _ => None,
        }
    }

    /// Returns the digit that points this way.
    #[inline]
    pub const fn digit(self) -> u8 {
        static DIGITS: [u8; 6] = [4, 6, 2, 3, 1, 5];
        DIGITS[self.0 as usize]
    }

    /// Returns one step this way.
    #[inline]
    pub const fn vector(self) -> Vector {
        static STEPS: [[i8; 2]; 6] = [[1, 0], [1, 1], [0, 1], [-1, 0], [-1, -1], [0, -1]];
        Vector::new(STEPS[self.0 as usize][0] as i64, STEPS[self.0 as usize][1] as i64)
    }
}

impl Add for Turn {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.0 + other.0)
    }
}

impl Neg for Turn {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(6 - self.0)
    }
}

impl Sub for Turn {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.0 + 6 - other.0)
    }
}
