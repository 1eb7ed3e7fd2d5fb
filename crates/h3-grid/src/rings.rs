//! The cells at a number of steps from a cell, in constant memory.
//!
//! Short of the nearest pentagon the grid is flat, and a ring is a walk round a hexagon. From there
//! on, each of the `6k` straight lines of `k` steps ends in a cell, which is in the ring if that line
//! is the shortest way to it.

use h3_lattice::{Cell, Face, Point, Turn, Vector};

use crate::{
    CellIndex,
    geodesic::{Geodesic, travel},
};

/// The cells of some consecutive rings, with their distances. The first is ring 1 or beyond.
#[derive(Clone)]
pub(crate) struct Rings {
    center: Point,
    resolution: u8,
    /// The steps to the nearest pentagon.
    flat_within: u32,
    k: u32,
    last_k: u32,
    /// The side of the hexagon, and the steps that are left on it.
    side: u8,
    left: u32,
    /// On a flat ring: the latest cell, and the direction of the walk in its frame.
    cell: Cell,
    heading: Turn,
}

impl Rings {
    #[inline]
    pub(crate) fn new(origin: Cell, first_k: u32, last_k: u32) -> Self {
        let (center, resolution) = (origin.pose().center, origin.resolution());
        let steps = |line: Vector| line.over(Vector::unit(resolution)).steps() as u32;

        // No two cells are further apart than four edges of the icosahedron.
        let last_k = last_k.min(4 * steps(Face::corner(0) - Face::corner(1)));
        let mut rings = Self {
            center,
            resolution,
            flat_within: (0..3).map(|it| steps(Face::corner(it) - center.at)).min().unwrap_or(0),
            k: (first_k - 1).min(last_k),
            last_k,
            side: 5,
            left: 0,
            cell: origin,
            heading: Turn::new(1),
        };
        if first_k < rings.flat_within && first_k <= last_k {
            rings.heading = Turn::NONE;
            (1..first_k).for_each(|_| rings.step());
            rings.heading = rings.heading + Turn::new(1);
        }
        rings
    }

    #[inline(always)]
    fn step(&mut self) {
        let (cell, turn) = self.cell.step_at(self.resolution, self.heading);
        self.cell = cell;
        if turn != Turn::NONE {
            self.heading = self.heading + turn;
        }
    }

    /// Turns onto the next side, or steps out to the next ring. Returns `None` after the last one.
    #[inline(always)]
    fn turn_corner(&mut self) -> Option<()> {
        if self.side == 5 {
            (self.k, self.side) = ((self.k < self.last_k).then(|| self.k + 1)?, 0);
            if self.k < self.flat_within {
                self.heading = self.heading - Turn::new(1);
                self.step();
                self.heading = self.heading + Turn::new(2);
            }
        } else {
            (self.side, self.heading) = (self.side + 1, self.heading + Turn::new(1));
        }
        self.left = self.k;
        Some(())
    }

    /// The current straight line, in steps.
    #[inline]
    fn line(&self) -> Vector {
        Vector::new(self.k.into(), (self.k - self.left).into()) * Turn::new(self.side)
    }
}

/// The end of a straight line, if no other way to it is shorter.
#[inline(never)]
fn end_of_line(start: Point, steps: Vector, resolution: u8) -> Option<Cell> {
    let unit = Vector::unit(resolution);
    let (cell, _) = Cell::at(travel(start, steps * unit), resolution);
    (Geodesic::between(start, cell.pose().center, unit).steps == steps).then_some(cell)
}

impl Iterator for Rings {
    type Item = (CellIndex, u32);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if self.left == 0 {
                self.turn_corner()?;
            }
            self.left -= 1;
            if self.k < self.flat_within {
                self.step();
                return Some((CellIndex::from(self.cell), self.k));
            }
            if let Some(cell) = end_of_line(self.center, self.line(), self.resolution) {
                return Some((CellIndex::from(cell), self.k));
            }
        }
    }

    /// Takes the rest of each flat side in a loop of its own.
    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut result: B, mut visit: F) -> B {
        while let Some(item) = self.next() {
            result = visit(result, item);
            if self.k < self.flat_within {
                for _ in 0..std::mem::take(&mut self.left) {
                    self.step();
                    result = visit(result, (CellIndex::from(self.cell), self.k));
                }
            }
        }
        result
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let up_to = |k: u32| 3 * u64::from(k) * (u64::from(k) + 1);
        let on_this_ring = u64::from(self.left) + u64::from(5 - self.side) * u64::from(self.k);
        let most = usize::try_from(on_this_ring + up_to(self.last_k) - up_to(self.k)).ok();
        (most.filter(|_| self.last_k < self.flat_within).unwrap_or(0), most)
    }
}
