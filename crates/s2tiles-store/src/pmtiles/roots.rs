//! Where the roots lie in the file.
//!
//! The crate `s2-pmtiles` 1.0 has the offset and the length of face 2's root the other way round than
//! the specification and the TypeScript library. We read both orders, and write a root whose offset
//! *is* its length, which every reader finds:
//!
//! ```text
//! 0          n                   2n
//! │ header … │ face 2's root … 0 │ the other roots      n is at least the header's length
//! ```

use super::header::{Header, Section};
use crate::{Compression, Surface};

const SECOND: Section = Section::Root(Surface::Face2);

/// Gives each stored root its place in the header, and returns all that follows the header up to the
/// end of the last root.
pub(super) fn arrange(header: &mut Header, mut roots: Vec<(Surface, Vec<u8>)>) -> Vec<u8> {
    let mut start = vec![0; header.bytes.len()];
    // Zeros after the entries do no harm. After a compressed stream they would.
    if header.is_s2() && header.compressions()[0] == Compression::None {
        roots.sort_by_key(|&(surface, _)| surface != Surface::Face2);
        let len = roots[0].1.len().max(start.len());
        roots[0].1.resize(len, 0);
        start.resize(len, 0);
    }
    for (surface, root) in roots {
        let offset = start.len() as u64;
        start.extend(root);
        header.set_section(Section::Root(surface), &(offset..start.len() as u64));
    }
    start.split_off(header.bytes.len())
}

/// Puts right a header that the crate wrote, and returns whether it was one. It is known by its roots:
/// with the two numbers swapped, face 2's fills the space between its neighbours exactly.
pub(super) fn unswap(header: &mut Header) -> bool {
    if !header.is_s2() {
        return false;
    }
    let [before, after] =
        [Surface::Face1, Surface::Face3].map(|it| header.section(Section::Root(it)));
    let (stated, between) = (header.section(SECOND), before.end..after.start);
    let swapped = stated.end - stated.start..stated.end;
    let is_swapped = swapped == between && stated != between;
    if is_swapped {
        header.set_section(SECOND, &swapped);
    }
    is_swapped
}
