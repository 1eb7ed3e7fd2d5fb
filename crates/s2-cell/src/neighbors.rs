//! The cells around a cell, also across the edges of the cube.
//!
//! The general method, in `Origin`, decodes a cell to its column `i` and row `j`, moves, and encodes the
//! result. A move that leaves the face is folded over the cube's edge. Edge neighbours first try `Block`,
//! which decodes and encodes only the last four levels.

use crate::{
    CellId, Face, FaceIj, Level,
    coords::LEAVES,
    hilbert::{BLOCK_LEVELS, Orientation},
};

impl CellId {
    /// Returns the four cells of the same level that share an edge with this one: towards lower
    /// `j`, higher `i`, higher `j` and lower `i`.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// let around = "3".parse::<CellId>()?.edge_neighbors();
    /// assert_eq!(around.map(|cell| cell.face().get()), [5, 3, 2, 0]);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[inline]
    pub fn edge_neighbors(self) -> [Self; 4] {
        let block = Block::around(self);
        let step =
            |di, dj| block.and_then(|it| it.step(di, dj)).unwrap_or_else(|| self.step_far(di, dj));
        [step(0, -1), step(1, 0), step(0, 1), step(-1, 0)]
    }

    #[cold]
    fn step_far(self, di: i32, dj: i32) -> Self {
        Origin::new(self, self.level()).step(di, dj).expect("one step crosses at most one edge")
    }

    /// Returns the cells of `level` that meet at their corner nearest to this cell: four, or three
    /// at a corner of the cube. The first is this cell's ancestor. There are none unless `level` is
    /// coarser than this cell.
    ///
    /// ```
    /// # use s2_cell::{CellId, Level};
    /// let faces = "04".parse::<CellId>()?.vertex_neighbors(Level::MIN);
    /// assert!(faces.map(|cell| cell.face().get()).eq([0, 4, 5]));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub fn vertex_neighbors(self, level: Level) -> impl Iterator<Item = Self> + Clone {
        let origin = Origin::new(self, level);
        let side = |i: u32| if i & (level.width() / 2) == 0 { -1 } else { 1 };
        let (di, dj) = (side(origin.leaf.i), side(origin.leaf.j));
        let steps = (level < self.level()).then_some([(0, 0), (di, 0), (0, dj), (di, dj)]);
        steps.into_iter().flatten().filter_map(move |(di, dj)| origin.step(di, dj))
    }

    /// Returns the cells of the same level that share an edge or a corner with this one, each once:
    /// eight, or seven at a corner of the cube, or four around a face.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// assert_eq!("0aac".parse::<CellId>()?.neighbors().count(), 7);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[doc(alias = "all_neighbors")]
    pub fn neighbors(self) -> impl Iterator<Item = Self> + Clone {
        self.neighbors_at(self.level())
    }

    /// Returns the cells of `level` that touch this one from outside, each once, anticlockwise.
    /// There are none if `level` is coarser than this cell.
    ///
    /// ```
    /// # use s2_cell::{CellId, Level};
    /// // Two children along each edge, and one at each corner.
    /// assert_eq!("89c25".parse::<CellId>()?.neighbors_at(Level::new(9)?).count(), 12);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub fn neighbors_at(self, level: Level) -> impl Iterator<Item = Self> + Clone {
        let origin = Origin::new(self, level);
        let width = (self.level().width() / level.width()) as i32;
        let sides = if level < self.level() { 0..0 } else { 0..4 };
        let ring = sides.flat_map(move |side| {
            (-1..width).map(move |k| {
                let back = width - 1 - k;
                [(k, -1), (width, k), (back, width), (-1, back)][side]
            })
        });
        ring.filter_map(move |(di, dj)| origin.step(di, dj))
    }
}

/// A cell as one of the 16 × 16 in its ancestor four levels up. Most steps stay in that block, and
/// then change only the last eight bits of position.
#[derive(Clone, Copy)]
struct Block {
    /// The cell's ID with those eight bits cleared. They start at bit `shift`.
    rest: u64,
    shift: u32,
    orientation: Orientation,
    ij: u8,
}

impl Block {
    #[inline]
    fn around(cell: CellId) -> Option<Self> {
        let levels = cell.level().0.checked_sub(BLOCK_LEVELS)?;
        let (id, shift) = (cell.get(), cell.get().trailing_zeros() + 1);
        let digits = (id >> (shift + 8)) & ((1 << (2 * levels)) - 1);
        let orientation = Orientation::after(cell.face(), digits, levels);
        let (ij, _) = orientation.ij((id >> shift) as u8);
        Some(Self { rest: id & !(0xff << shift), shift, orientation, ij })
    }

    #[inline]
    fn step(self, di: i32, dj: i32) -> Option<CellId> {
        let (i, j) = (i32::from(self.ij >> 4) + di, i32::from(self.ij & 15) + dj);
        ((0..16).contains(&i) && (0..16).contains(&j)).then(|| {
            let (position, _) = self.orientation.position(((i << 4) | j) as u8);
            CellId::from_valid(self.rest | (u64::from(position) << self.shift))
        })
    }
}

/// A leaf from which to take steps the size of a cell of `level`.
#[derive(Clone, Copy)]
struct Origin {
    leaf: FaceIj,
    level: Level,
}

impl Origin {
    fn new(cell: CellId, level: Level) -> Self {
        Self { leaf: cell.ij(), level }
    }

    /// The cell `di` columns and `dj` rows away, which may be just off the face. It is `None` off
    /// a corner of the cube, where only three cells meet.
    fn step(self, di: i32, dj: i32) -> Option<CellId> {
        // Coordinates are in half leaves from the centre of the cube. The faces are then at `±EDGE`, and
        // the centre of every leaf has odd coordinates within its face.
        const EDGE: i64 = LEAVES as i64;
        let Self { leaf: FaceIj { face, i, j }, level } = self;
        let moved =
            |i: u32, di: i32| 2 * (i64::from(i) + (i64::from(di) << level.height())) + 1 - EDGE;
        let (u, v) = (moved(i, di), moved(j, dj));

        let (face, [u, v, _]) = match (u.abs() > EDGE, v.abs() > EDGE) {
            (false, false) => (face, [u, v, EDGE]),
            (true, true) => return None,
            // The move has left the face. Clamp it to the cube's edge and go half a leaf down the adjacent
            // face, to the centre of a leaf in its first row.
            _ => {
                let folded = face.to_global([u.clamp(-EDGE, EDGE), v.clamp(-EDGE, EDGE), EDGE - 1]);
                let next = Face::under(folded.map(|axis| axis as f64));
                (next, next.to_local(folded))
            }
        };
        let [i, j] = [u, v].map(|u| u.midpoint(EDGE) as u32);
        Some(CellId::from_ij(FaceIj { face, i, j }, level))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// If `Block` refused every step, `step_far` would still give the right cells, only slowly. So no test
    /// of the public methods would notice.
    #[test]
    fn a_block_takes_the_steps_within_it() {
        let cell = CellId::from_ij(FaceIj { face: Face(3), i: 0x1235, j: 0x4320 }, Level::MAX);
        let block = Block::around(cell).unwrap();
        assert_eq!((block.step(1, 0), block.step(0, -1)), (Some(cell.step_far(1, 0)), None));
    }
}
