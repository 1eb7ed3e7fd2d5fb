//! The Hilbert curve at all levels at once, by prefix scans over bits.
//!
//! A level's digit depends on the orientation that the levels above it leave, which is why the
//! tables go down one block after another. But the changes of orientation compose, and anything
//! that composes can be accumulated over 32 levels in five doubling steps, with a level in each bit.
//!
//! Here the first level is in the top bit, and the curve starts in the plain orientation.

use fearless_simd::prelude::*;

/// The positions of the points with the 32-bit coordinates `i` and `j`, for the low and the high
/// half of the lanes.
///
/// Going down a level maps the orientation `(swap, invert)` to `(invert ^ i, swap ^ i)` if `i` and
/// `j` differ there, and to `(swap ^ invert ^ !i, invert)` if they do not. Keep the two bits
/// exchanged at every second level and read them as an element `x` of the field of four elements,
/// and both maps become `x ↦ scale · x + offset`.
#[inline(always)]
pub(super) fn positions<S: Simd>(i: S::u32s, j: S::u32s) -> (S::u64s, S::u64s) {
    const SECOND: u32 = 0x5555_5555;
    let (differ, only_i, neither) = (i ^ j, i & !j, !(i | j));
    let mut scale = [differ | SECOND, !differ];
    let mut offset = [only_i | (neither & SECOND), only_i | (neither & !SECOND)];
    for span in [1, 2, 4, 8, 16] {
        let carried = multiply::<S>(scale, [offset[0] >> span, offset[1] >> span]);
        offset = [offset[0] ^ carried[0], offset[1] ^ carried[1]];
        scale = multiply::<S>(scale, [scale[0] >> span, scale[1] >> span]);
    }

    // A digit's low bit is `differ`. Its high bit is `i`, or `j` if swapped, and then inverted.
    let (a, b) = (offset[0] >> 1, offset[1] >> 1);
    let high = i ^ (a & (differ | SECOND)) ^ (b & (differ | !SECOND));
    interleave::<S>(high, differ)
}

/// `(a + bω)(c + dω)` in each bit, where `ω² = ω + 1`.
#[inline(always)]
fn multiply<S: Simd>([a, b]: [S::u32s; 2], [c, d]: [S::u32s; 2]) -> [S::u32s; 2] {
    [(a & c) ^ (b & d), (b & c) ^ ((a ^ b) & d)]
}

/// The coordinates of a position, as `ijij…`.
///
/// This way round, the digits alone say how the orientation changes: 0 and 3 swap, and 3 inverts.
/// Both are running parities, and one word holds them side by side.
#[inline(always)]
pub(super) fn interleaved_ij<S: Simd>(position: S::u64s) -> S::u64s {
    const LOW: u64 = 0x5555_5555_5555_5555;
    let (high, low) = ((position >> 1) & LOW, position & LOW);
    let mut orientation = (((high & low) << 1) | (high ^ low ^ LOW)) >> 2;
    for span in [2, 4, 8, 16, 32] {
        orientation ^= orientation >> span;
    }
    let i = high ^ ((orientation >> 1) & LOW) ^ (orientation & low);
    (i << 1) | (i ^ low)
}

/// Turns `aa…` and `bb…` into `abab…`: within bytes by exchanging ever larger groups of bits between
/// the two, and then by taking their bytes in turn.
#[inline(always)]
fn interleave<S: Simd>(mut high: S::u32s, mut low: S::u32s) -> (S::u64s, S::u64s) {
    for (width, lower) in [(1, 0x5555_5555), (2, 0x3333_3333), (4, 0x0f0f_0f0f)] {
        (high, low) = (
            (high & !lower) | ((low >> width) & lower),
            ((high << width) & !lower) | (low & lower),
        );
    }
    let (first, second) = if cfg!(target_endian = "little") { (low, high) } else { (high, low) };
    let (front, back) = first.to_bytes().interleave(second.to_bytes());
    (Bytes::from_bytes(front), Bytes::from_bytes(back))
}

/// Each step exchanges the middle two quarters of every group of bits, for ever larger groups.
const SHUFFLE: [(u32, u64); 5] = [
    (1, 0x2222_2222_2222_2222),
    (2, 0x0c0c_0c0c_0c0c_0c0c),
    (4, 0x00f0_00f0_00f0_00f0),
    (8, 0x0000_ff00_0000_ff00),
    (16, 0x0000_0000_ffff_0000),
];

/// Turns `abab…` into `aa…bb…`.
#[inline(always)]
pub(super) fn deinterleave<S: Simd>(mut bits: S::u64s) -> S::u64s {
    for (distance, mask) in SHUFFLE {
        let differences = (bits ^ (bits >> distance)) & mask;
        bits ^= differences ^ (differences << distance);
    }
    bits
}
