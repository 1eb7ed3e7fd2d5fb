//! From a cell to its neighbours.
//!
//! The digits are a number, so a step is an addition: add the direction to the last digits, and pass any
//! carry on to the digits before them. A table adds three digits at a time, and most steps need one look-up.
//!
//! If no non-zero digit lies before the three that are added, the sum could leave the base cell or enter a
//! pentagon's gap. Such a step is taken on the faces instead: from the index to a point, one step on, and
//! back to an index.

use crate::{
    Cell, DIGIT_ONES, LatticeFace, Point, Turn, Vector,
    digits::{has_seven, value},
};

/// The bits of three digits, and the values that they can have.
const GROUP_BITS: u32 = 9;
const GROUPS: usize = 1 << GROUP_BITS;

/// For the parity of a resolution, a direction and three digits: the three digits one step that way.
/// The bits above those have the direction of the carry plus one, or zero if there is no carry.
static SUMS: [[[u16; GROUPS]; 6]; 2] = [sums(0), sums(1)];

const fn sums(resolution: u8) -> [[u16; GROUPS]; 6] {
    // First name each position by four digits, of which the first is the carry. None lies further than
    // this along an axis, or the table would not compile.
    const REACH: i64 = 34;
    let mut names = [[0; 2 * REACH as usize + 1]; 2 * REACH as usize + 1];
    let mut digits = 0;
    while digits < 8 * GROUPS {
        if !has_seven(digits) {
            let Vector { i, j } = value(digits, 4, resolution);
            let carry = match Turn::of_digit((digits >> GROUP_BITS) as u8) {
                Some(direction) => direction.0 as usize + 1,
                None => 0,
            };
            names[(i + REACH) as usize][(j + REACH) as usize] =
                ((carry << GROUP_BITS) | (digits % GROUPS)) as u16;
        }
        digits += 1;
    }
    let (mut sums, mut index) = ([[0; GROUPS]; 6], 0);
    while index < 6 * GROUPS {
        let (direction, digits) = (index / GROUPS, index % GROUPS);
        let Vector { i, j } = value(digits, 3, resolution).plus(Turn(direction as u8).vector());
        sums[direction][digits] = names[(i + REACH) as usize][(j + REACH) as usize];
        index += 1;
    }
    sums
}

/// For the parity of a resolution and two last digits: the one direction that leads from the first to the second.
/// The six directions change a last digit to each of the six others.
static DIRECTIONS: [[[Turn; 8]; 8]; 2] = {
    let (mut directions, mut index) = ([[[Turn::NONE; 8]; 8]; 2], 0);
    while index < 2 * 6 * 7 {
        let (parity, direction, digit) = (index / 42, index / 7 % 6, index % 7);
        directions[parity][digit][SUMS[parity][direction][digit] as usize % 8] =
            Turn(direction as u8);
        index += 1;
    }
    directions
};

impl Cell {
    /// Returns the direction of the first edge, if the centres of all neighbours are within this cell's face. None
    /// of the seven is then a pentagon, and edges of one number are parallel in all.
    #[inline]
    pub fn first_inner_edge(self) -> Option<Turn> {
        let (pose, step) = (self.pose(), Vector::unit(self.resolution()).steps());
        let is_inner = LatticeFace::depths(pose.center.at).iter().all(|&depth| depth > 2 * step);
        is_inner.then(|| pose.first_edge())
    }

    /// Returns the direction of each edge, anticlockwise. Edge `n` starts at the vertex of that number.
    #[inline]
    pub fn edges(self) -> impl Iterator<Item = Turn> + Clone {
        let (first, is_pentagon) = (self.pose().first_edge(), self.is_pentagon());
        (0..6).map(move |n| first + Turn(n)).filter(move |&it| !(is_pentagon && it == Turn::K))
    }

    /// Returns the neighbour in a direction that this cell has, and the turn from this cell's frame
    /// to the neighbour's.
    #[inline]
    pub fn step(self, direction: Turn) -> (Self, Turn) {
        self.step_at(self.resolution(), direction)
    }

    /// Returns what [`step`](Self::step) does. A walk passes the resolution that it knows, so that each step
    /// need not wait to read it from the cell before.
    #[inline(always)]
    pub fn step_at(self, mut resolution: u8, direction: Turn) -> (Self, Turn) {
        let (mut bits, mut carry) = (self.0, direction);
        // While a non-zero digit lies before the three that are added, the sum stays in its base cell,
        // and on its side of a pentagon.
        while (self.0 & (7 * DIGIT_ONES)) >> (3 * (15 - resolution)) >> GROUP_BITS != 0 {
            let shift = 3 * (15 - resolution);
            let digits = (bits >> shift) % GROUPS as u64;
            let sum = SUMS[usize::from(resolution % 2)][usize::from(carry.0)][digits as usize];
            bits ^= (digits ^ (u64::from(sum) % GROUPS as u64)) << shift;
            match (sum >> GROUP_BITS).checked_sub(1) {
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
    #[inline]
    pub fn direction_to(self, other: Self) -> Option<Turn> {
        if self.base_cell() != other.base_cell() || self.is_in_pentagon() {
            return self.search_direction_to(other);
        }
        // Both are in one frame, so their last digits leave one direction to try.
        let resolution = self.resolution();
        let [from, to] = [self, other].map(|cell| (cell.0 >> (3 * (15 - resolution))) as usize % 8);
        let direction = DIRECTIONS[usize::from(resolution % 2)][from][to];
        (self.step(direction).0 == other).then_some(direction)
    }

    fn search_direction_to(self, other: Self) -> Option<Turn> {
        let mut directions = (0..6).map(Turn).filter(|&it| !(it == Turn::K && self.is_pentagon()));
        directions.find(|&direction| self.step(direction).0 == other)
    }
}
