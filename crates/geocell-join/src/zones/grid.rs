//! The cells of a quadtree on the flat map.

use geocell_shape::flat::Point;

/// The level of the smallest cells. Over the whole map, they are 4 cm wide.
pub(super) const FINEST: u32 = 30;

/// The last column and row of those.
const LAST: f64 = ((1 << FINEST) - 1) as f64;

/// How many degrees a cell reaches past its sides: a hundred times the rounding error of finding a point's cell.
pub(super) const PADDING: f64 = 1e-11;

/// The south-west and north-east corners of the whole map.
pub(super) const MAP: [Point; 2] = [[-180.0, -90.0], [180.0, 90.0]];

/// A grid's corners are multiples of so many degrees. Then the sides and centres of all cells are exact as floats,
/// and the smallest cells are wider than their padding.
const UNIT: f64 = 1.0 / 16.0;

/// The column and row of a smallest cell, from the south-west.
pub(super) type Address = [u32; 2];

/// A box on the map, and its cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    corners: [Point; 2],
    /// The width and height of a smallest cell, and their inverses.
    step: [f64; 2],
    scale: [f64; 2],
}

/// A cell's box, without its padding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub(super) level: u32,
    pub(super) center: Point,
    /// Half the width, and half the height.
    pub(super) half: [f64; 2],
}

impl Grid {
    /// Covers the part of a box that is on the map.
    pub(super) fn new([low, high]: [Point; 2]) -> Self {
        let low = [0, 1].map(|axis| (((low[axis] / UNIT).floor() - 1.0) * UNIT).max(MAP[0][axis]));
        let high = [0, 1].map(|axis| (((high[axis] / UNIT).ceil() + 1.0) * UNIT).min(MAP[1][axis]));
        let step = [0, 1].map(|axis| (high[axis] - low[axis]) / f64::from(1 << FINEST));
        Self { corners: [low, high], step, scale: step.map(f64::recip) }
    }

    /// It covers no NaN.
    #[inline]
    pub(super) fn covers(&self, [lng, lat]: Point) -> bool {
        let [[west, south], [east, north]] = self.corners;
        (west <= lng) & (lng <= east) & (south <= lat) & (lat <= north)
    }

    /// A point that is not covered gets some cell at the rim.
    #[inline]
    pub(super) fn address(&self, point: Point) -> Address {
        [0, 1].map(|axis| {
            let steps = (point[axis] - self.corners[0][axis]) * self.scale[axis] - 0.5;
            let steps = if steps > 0.0 { steps } else { 0.0 };
            let steps = if steps < LAST { steps } else { LAST };
            // Adding 2⁵² rounds a float to a whole number in its low bits. A cast would not be vectorised.
            (steps + (1_u64 << 52) as f64).to_bits() as u32
        })
    }

    #[inline]
    pub(super) fn cell(&self, address: Address, level: u32) -> Cell {
        let width = 1 << (FINEST - level);
        let half = self.step.map(|step| step * f64::from(width) / 2.0);
        let start = |axis: usize| f64::from(address[axis] & !(width - 1)) * self.step[axis];
        let center = [0, 1].map(|axis| self.corners[0][axis] + start(axis) + half[axis]);
        Cell { level, center, half }
    }
}

impl Cell {
    /// The south-west, south-east, north-west and north-east quarters.
    pub(super) fn children(self) -> [Self; 4] {
        let half = self.half.map(|half| half / 2.0);
        [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(|signs: [f64; 2]| {
            let center = [0, 1].map(|axis| self.center[axis] + signs[axis] * half[axis]);
            Self { level: self.level + 1, center, half }
        })
    }
}

/// Which child of its cell at `level` holds an address.
#[inline]
pub(super) const fn child([column, row]: Address, level: u32) -> usize {
    let shift = FINEST - 1 - level;
    ((column >> shift & 1) | (row >> shift & 1) << 1) as usize
}
