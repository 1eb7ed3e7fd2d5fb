//! The bits of a cell's index, and the way between an index and a point.
//!
//! ```text
//!  63  62  59 58  56 55        52 51       45 44   42     2    0
//! │ 0 │ mode │  0   │ resolution │ base cell │ digit 1 … digit 15 │
//! ```

use crate::{BaseView, DIGIT_ONES, Digits, Home, Point, Turn, tables::PENTAGONS};

/// Mode 1, which is that of a cell.
const CELL_MODE: u64 = 1 << 59;
const RESOLUTION_SHIFT: u32 = 52;
pub(crate) const BASE_CELL_SHIFT: u32 = 45;

/// The bits of a valid cell index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell(pub u64);

/// Where a cell lies, and how its frame is rotated there.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// The cell's centre, on the face that holds it.
    pub center: Point,
    /// The turn from the frame of the cell's digits to that of the face.
    pub turn: Turn,
}

impl Pose {
    /// Returns the direction of the edge that starts at vertex 0, in the frame of the cell's digits.
    #[inline]
    pub fn first_edge(self) -> Turn {
        Turn::new(1) - self.turn
    }
}

impl Cell {
    /// Puts an index together.
    #[inline]
    pub const fn new(resolution: u8, base_cell: u8, digits: Digits) -> Self {
        let header = CELL_MODE
            | ((resolution as u64) << RESOLUTION_SHIFT)
            | ((base_cell as u64) << BASE_CELL_SHIFT);
        Self(header | digits.0 | Self::unused_digits(resolution))
    }

    /// Returns the bits of the digits that a resolution does not use.
    #[inline]
    pub const fn unused_digits(resolution: u8) -> u64 {
        (7 * DIGIT_ONES) >> (3 * resolution)
    }

    /// Returns the resolution.
    #[inline]
    pub const fn resolution(self) -> u8 {
        (self.0 >> RESOLUTION_SHIFT) as u8 & 15
    }

    /// Returns the number of the base cell.
    #[inline]
    pub const fn base_cell(self) -> u8 {
        (self.0 >> BASE_CELL_SHIFT) as u8 & 127
    }

    /// Returns the digits.
    #[inline]
    pub const fn digits(self) -> Digits {
        Digits(self.0 & (7 * DIGIT_ONES) & !Self::unused_digits(self.resolution()))
    }

    /// Returns whether the base cell is a pentagon.
    #[inline]
    pub const fn is_in_pentagon(self) -> bool {
        static IS_PENTAGON: [bool; 128] = {
            let (mut table, mut base_cell) = ([false; _], 0);
            while base_cell < table.len() {
                table[base_cell] = (PENTAGONS >> base_cell) & 1 == 1;
                base_cell += 1;
            }
            table
        };
        IS_PENTAGON[self.base_cell() as usize]
    }

    /// Returns [`is_in_pentagon`](Self::is_in_pentagon) without a table, so that a loop over it compiles to
    /// vector code.
    #[inline(always)]
    pub const fn is_in_pentagon_by_shifts(self) -> bool {
        let base_cell = (self.0 >> BASE_CELL_SHIFT) & 127;
        let half = if base_cell < 64 { PENTAGONS as u64 } else { (PENTAGONS >> 64) as u64 };
        (half >> (base_cell % 64)) & 1 == 1
    }

    /// Returns whether this cell is a pentagon.
    #[inline]
    pub const fn is_pentagon(self) -> bool {
        self.digits().0 == 0 && self.is_in_pentagon()
    }

    /// Returns the cell whose centre is at a point, and the turn from the face's frame to the
    /// cell's. The point may be up to a cell beyond its face.
    #[inline]
    pub fn at(Point { face, at }: Point, resolution: u8) -> (Self, Turn) {
        let (base, digits) = Digits::split(at);
        BaseView::new(face, base).cell(digits, resolution)
    }

    /// Returns where the cell lies. A pentagon is on the face that digit 3 leads into.
    #[inline]
    pub fn pose(self) -> Pose {
        self.pose_towards(Turn::HALF)
    }

    /// Returns where the cell lies. A pentagon is on the face that `direction` leads into.
    #[inline]
    pub fn pose_towards(self, direction: Turn) -> Pose {
        let home = Home::of(self, direction);
        let (point, beyond) = home.place(self);
        let (center, fold) = point.folded_over(beyond);
        Pose { center, turn: home.turn() + fold }
    }
}
