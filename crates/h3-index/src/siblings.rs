//! A first pass of compaction that needs no order.

use alloc::{vec, vec::Vec};
use core::mem;

use crate::{CellIndex, Resolution};

/// Some children of one cell.
#[derive(Clone, Copy)]
struct Siblings {
    /// The centre child, which need not be among them.
    center: CellIndex,
    /// A bit for each one's last digit.
    digits: u8,
}

/// Returns the same area, with seven siblings as their parent wherever they come close together.
/// Most do in a disk or a fill, which leaves a fraction of the cells to sort.
pub(crate) fn merge_nearby(cells: Vec<CellIndex>) -> Vec<CellIndex> {
    // Scattered cells would not repay the pass.
    if !cells.windows(2).take(64).any(|pair| pair[0].parent() == pair[1].parent()) {
        return cells;
    }
    let mut merged = Vec::with_capacity(cells.len());
    // The table grows with the input, for as long as it fits a processor's cache.
    let slot_bits = cells.len().min(1 << 16).ilog2();
    let mut latest = vec![Siblings { center: CellIndex::MIN, digits: 0 }; 1 << slot_bits];
    for cell in cells {
        if cell.resolution() == Resolution::MIN {
            merged.push(cell);
            continue;
        }
        let shift = cell.resolution().shift();
        let center = CellIndex::from_valid(cell.get() & !(7 << shift));
        // Fibonacci hashing. A collision only leaves more to sort.
        let slot = center.get().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - slot_bits);
        let siblings = &mut latest[slot as usize];
        if siblings.center != center {
            mem::replace(siblings, Siblings { center, digits: 0 }).append_to(&mut merged);
        }
        siblings.digits |= 1 << ((cell.get() >> shift) & 7);
    }
    for siblings in latest {
        siblings.append_to(&mut merged);
    }
    merged
}

impl Siblings {
    #[inline]
    fn append_to(self, cells: &mut Vec<CellIndex>) {
        let Self { center, mut digits } = self;
        if digits == 0b111_1111 {
            return cells.extend(center.parent());
        }
        while digits != 0 {
            let digit = u64::from(digits.trailing_zeros()) << center.resolution().shift();
            cells.push(CellIndex::from_valid(center.get() | digit));
            digits &= digits - 1;
        }
    }
}
