//! From a cell to the next.

use crate::{
    Cell, DIGIT_ONES, Point, Turn, Vector,
    digits::{has_seven, value},
};

/// For an even or odd resolution, a direction and the last three digits: the digits one step that
/// way, and above them the direction of the carry plus one, or zero.
static SUMS: [[[u16; 512]; 6]; 2] = [sums(0), sums(1)];

const fn sums(resolution: u8) -> [[u16; 512]; 6] {
    // Three digits and a carry reach no further than this along an axis.
    const REACH: i64 = 34;
    let mut names = [[0; 2 * REACH as usize + 1]; 2 * REACH as usize + 1];
    let mut digits = 0;
    while digits < 4096 {
        if !has_seven(digits) {
            let Vector { i, j } = value(digits, 4, resolution);
            let carry = match Turn::of_digit((digits >> 9) as u8) {
                Some(direction) => direction.0 as usize + 1,
                None => 0,
            };
            names[(i + REACH) as usize][(j + REACH) as usize] =
                ((carry << 9) | (digits % 512)) as u16;
        }
        digits += 1;
    }
    let (mut sums, mut index) = ([[0; 512]; 6], 0);
    while index < 6 * 512 {
        let (direction, digits) = (index / 512, index % 512);
        let Vector { i, j } = value(digits, 3, resolution).plus(Turn(direction as u8).vector());
        sums[direction][digits] = names[(i + REACH) as usize][(j + REACH) as usize];
        index += 1;
    }
    sums
}

impl Cell {
    /// Returns the direction of each edge, anticlockwise. Edge `n` starts at the vertex of that number.
    #[inline]
    pub fn edges(self) -> impl Iterator<Item = Turn> + Clone {
        let (first, is_pentagon) = (Turn(1) - self.pose().turn, self.is_pentagon());
        (0..6).map(move |n| first + Turn(n)).filter(move |&it| !(is_pentagon && it == Turn::K))
    }

    /// Returns the neighbour in a direction that this cell has, and the turn from this cell's frame
    /// to the neighbour's.
    #[inline]
    pub fn step(self, direction: Turn) -> (Self, Turn) {
        self.step_at(self.resolution(), direction)
    }

    /// The same, for a walk that knows the resolution and need not wait to read it from each cell.
    #[inline(always)]
    pub fn step_at(self, mut resolution: u8, direction: Turn) -> (Self, Turn) {
        let (mut bits, mut carry) = (self.0, direction);
        // A sum that leaves a digit other than zero above it stays in its base cell, and on its
        // side of a pentagon.
        while (self.0 & (7 * DIGIT_ONES)) >> (3 * (18 - resolution)) != 0 {
            let shift = 3 * (15 - resolution);
            let digits = (bits >> shift) % 512;
            let sum = SUMS[usize::from(resolution % 2)][usize::from(carry.0)][digits as usize];
            bits ^= (digits ^ u64::from(sum % 512)) << shift;
            match (sum >> 9).checked_sub(1) {
                None => return (Self(bits), Turn::NONE),
                Some(next) => (carry, resolution) = (Turn(next as u8), resolution - 3),
            }
        }
        self.step_on_faces(direction)
    }

    #[inline(never)]
    fn step_on_faces(self, direction: Turn) -> (Self, Turn) {
        let (pose, resolution) = (self.pose_towards(direction), self.resolution());
        let at = pose.center.at + Vector::unit(resolution) * (direction + pose.turn);
        let (center, fold) = Point { at, ..pose.center }.folded();
        let (neighbor, turn) = Self::at(center, resolution);
        (neighbor, pose.turn + fold + turn)
    }

    /// Returns the direction of `other`, if it is a neighbour.
    pub fn direction_to(self, other: Self) -> Option<Turn> {
        let mut directions = (0..6).map(Turn).filter(|&it| !(it == Turn::K && self.is_pentagon()));
        directions.find(|&direction| self.step(direction).0 == other)
    }
}
