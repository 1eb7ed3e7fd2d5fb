//! The parts of a file that were fetched and may be needed again.

use std::{
    collections::BTreeMap,
    io::{self, Read, Seek, SeekFrom, Write},
    ops::Range,
};

use tempfile::SpooledTempFile;

/// Beyond this, the bytes move from memory to a nameless file in the system's temporary folder.
const MEMORY_LIMIT: usize = 32 << 20;

#[derive(Debug)]
pub(crate) struct Kept {
    /// By where it starts in the file. No two overlap.
    pieces: BTreeMap<u64, Piece>,
    scratch: SpooledTempFile,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    /// Where it ends in the file.
    end: u64,
    /// Where it starts in the scratch file.
    position: u64,
}

impl Kept {
    pub(crate) fn new() -> Self {
        Self { pieces: BTreeMap::new(), scratch: SpooledTempFile::new(MEMORY_LIMIT) }
    }

    /// The pieces that reach into `range`, each cut to it, with their positions in the scratch file.
    fn within(&self, range: &Range<u64>) -> Vec<(Range<u64>, u64)> {
        let first = self.pieces.range(..=range.start).next_back().map_or(0, |(&start, _)| start);
        let cut = |(&start, piece): (&u64, &Piece)| {
            let part = start.max(range.start)..piece.end.min(range.end);
            let position = piece.position + (part.start - start);
            (!part.is_empty()).then_some((part, position))
        };
        self.pieces.range(first..range.end.max(first)).filter_map(cut).collect()
    }

    /// Returns the parts of `range` that are not kept.
    pub(crate) fn holes(&self, range: &Range<u64>) -> Vec<Range<u64>> {
        let (mut holes, mut reach) = (Vec::new(), range.start);
        for (part, _) in self.within(range) {
            holes.push(reach..part.start);
            reach = part.end;
        }
        holes.push(reach..range.end);
        holes.retain(|hole| !hole.is_empty());
        holes
    }

    /// Copies what is kept of `range` to its place in `bytes`, which stand for that range.
    pub(crate) fn fill(&mut self, range: &Range<u64>, bytes: &mut [u8]) -> io::Result<()> {
        for (part, position) in self.within(range) {
            self.scratch.seek(SeekFrom::Start(position))?;
            self.scratch.read_exact(&mut bytes[relative(&part, range.start)])?;
        }
        Ok(())
    }

    /// Keeps the bytes of the file from `start` on, as far as they are not kept already.
    pub(crate) fn insert(&mut self, start: u64, bytes: &[u8]) -> io::Result<()> {
        for hole in self.holes(&(start..start + bytes.len() as u64)) {
            let position = self.scratch.seek(SeekFrom::End(0))?;
            self.scratch.write_all(&bytes[relative(&hole, start)])?;
            self.pieces.insert(hole.start, Piece { end: hole.end, position });
        }
        Ok(())
    }
}

/// Where `part` of the file lies in bytes that begin at `start`.
pub(crate) const fn relative(part: &Range<u64>, start: u64) -> Range<usize> {
    (part.start - start) as usize..(part.end - start) as usize
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*};

    use super::*;

    fn ranges() -> impl Strategy<Value = Range<u64>> {
        (0..200_u64, 0..50_u64).prop_map(|(start, len)| start..start + len)
    }

    proptest! {
        /// Each byte of the file is its position plus one.
        #[test]
        fn a_byte_is_either_kept_or_in_a_hole(inserted in vec(ranges(), 0..8), asked in ranges()) {
            let mut kept = Kept::new();
            for range in &inserted {
                kept.insert(range.start, &Vec::from_iter(range.clone().map(|at| at as u8 + 1)))?;
            }
            let mut bytes = vec![0; asked.clone().count()];
            kept.fill(&asked, &mut bytes)?;
            let holes = kept.holes(&asked);
            for (at, byte) in asked.zip(bytes) {
                let is_kept = inserted.iter().any(|range| range.contains(&at));
                prop_assert_eq!(byte, if is_kept { at as u8 + 1 } else { 0 });
                prop_assert_eq!(holes.iter().filter(|hole| hole.contains(&at)).count(), usize::from(!is_kept));
            }
        }
    }
}
