//! The Hilbert curve, four levels at a time, by two lookup tables.
//!
//! The curve visits the quarters of a cell in the shape of a U. Its *orientation* says whether that
//! U has its axes swapped, inverted, or both. The first quarter swaps the orientation of its
//! parent, the last one swaps and inverts it, and the other two keep it.

use crate::Face;

const SWAP: usize = 0b01;
const INVERT: usize = 0b10;

/// A block is a cell divided over this many levels, into 16 × 16.
pub(crate) const BLOCK_LEVELS: u8 = 4;

/// Two maps from 8 bits and an orientation to 8 bits and the orientation four levels down.
struct Tables {
    /// `iiiijjjjoo` to `ppppppppoo`.
    position: [u16; 1024],
    /// `ppppppppoo` to `iiiijjjjoo`.
    ij: [u16; 1024],
}

static TABLES: Tables = {
    let mut tables = Tables { position: [0; 1024], ij: [0; 1024] };
    let mut index = 0;
    while index < 1024 {
        let (position, first) = (index >> 2, index & 3);
        let (mut ij, mut orientation, mut level) = (0, first, BLOCK_LEVELS);
        while level > 0 {
            level -= 1;
            let quarter = (position >> (2 * level)) & 3;
            let (i, j) = [(0, 0), (0, 1), (1, 1), (1, 0)][quarter];
            let (i, j) = if orientation & SWAP == 0 { (i, j) } else { (j, i) };
            let (i, j) = if orientation & INVERT == 0 { (i, j) } else { (1 - i, 1 - j) };
            ij |= ((i << 4) | j) << level;
            orientation ^= [SWAP, 0, 0, SWAP | INVERT][quarter];
        }
        tables.position[(ij << 2) | first] = ((position << 2) | orientation) as u16;
        tables.ij[index] = ((ij << 2) | orientation) as u16;
        index += 1;
    }
    tables
};

/// How the curve lies in a cell.
#[derive(Clone, Copy)]
pub(crate) struct Orientation(usize);

impl Orientation {
    /// The orientation of the cell that `levels` two-bit `digits` lead to from `face`.
    #[inline]
    pub(crate) fn after(face: Face, digits: u64, levels: u8) -> Self {
        // Digits 0 and 3 swap, and are the ones with an even number of bits. Digit 3 inverts.
        let swaps = u32::from(face.0) + u32::from(levels) + digits.count_ones();
        let inverts = (digits & (digits >> 1) & 0x5555_5555_5555_5555).count_ones();
        Self((swaps as usize % 2) * SWAP + (inverts as usize % 2) * INVERT)
    }

    /// Maps `iiiijjjj` within a block to its position, and to the orientation there.
    #[inline]
    pub(crate) fn position(self, ij: u8) -> (u8, Self) {
        self.look_up(&TABLES.position, ij)
    }

    /// Maps a position within a block to its `iiiijjjj`, and to the orientation there.
    #[inline]
    pub(crate) fn ij(self, position: u8) -> (u8, Self) {
        self.look_up(&TABLES.ij, position)
    }

    #[inline]
    fn look_up(self, table: &[u16; 1024], key: u8) -> (u8, Self) {
        let entry = table[(usize::from(key) << 2) | self.0];
        ((entry >> 2) as u8, Self(usize::from(entry & 3)))
    }
}

// Eight blocks are 32 levels. The two above the face are digit 0, whose swaps cancel.

/// The position of the leaf in column `i` and row `j`.
#[inline]
pub(crate) fn position(face: Face, i: u32, j: u32) -> u64 {
    let (mut position, mut orientation) = (0, Orientation::after(face, 0, 0));
    for block in (0..8).rev() {
        let ij = (((i >> (4 * block)) & 15) << 4) | ((j >> (4 * block)) & 15);
        let (digits, next) = orientation.position(ij as u8);
        (position, orientation) = ((position << 8) | u64::from(digits), next);
    }
    position
}

/// The column and row of the leaf at `position`.
#[inline]
pub(crate) fn ij(face: Face, position: u64) -> (u32, u32) {
    let (mut i, mut j, mut orientation) = (0, 0, Orientation::after(face, 0, 0));
    for digits in position.to_be_bytes() {
        let (ij, next) = orientation.ij(digits);
        (i, j, orientation) = ((i << 4) | u32::from(ij >> 4), (j << 4) | u32::from(ij & 15), next);
    }
    (i, j)
}
