use std::ops::Range;

use geocell_sort::{Pages, ScratchFile};

use crate::{ContentId, SortedTiles, WriteError};

/// Lays the contents of sorted tiles end to end, each at its first use, so that equal tiles can point to
/// the same bytes. The tiles may come in any order.
#[derive(Debug)]
pub struct Packer<'a> {
    tiles: &'a SortedTiles,
    /// Each content has a slot of 8 bytes, which holds its offset plus 1, or 0 if it has none yet.
    offsets: Pages<1024>,
    stored: Vec<u8>,
    len: u64,
    count: u64,
}

impl<'a> Packer<'a> {
    /// Starts at offset 0.
    pub fn new(tiles: &'a SortedTiles) -> Self {
        let offsets = Pages::new(ScratchFile::new(tiles.scratch()), tiles.scratch().share());
        Self { tiles, offsets, stored: Vec::new(), len: 0, count: 0 }
    }

    /// Returns where a content lies. At its first use, `append` gets its bytes.
    ///
    /// # Errors
    ///
    /// If the scratch space or `append` fails.
    #[inline]
    pub fn place<E: From<WriteError>>(
        &mut self,
        content: ContentId,
        append: impl FnOnce(&[u8]) -> Result<(), E>,
    ) -> Result<Range<u64>, E> {
        let len = u64::from(content.len);
        if let Some(offset) = self.earlier_offset(content)? {
            return Ok(offset..offset + len);
        }
        self.tiles.read(content, &mut self.stored)?;
        append(&self.stored)?;
        self.count += 1;
        self.len += len;
        Ok(self.len - len..self.len)
    }

    /// Returns the number of contents so far.
    pub const fn count(&self) -> u64 {
        self.count
    }

    /// Returns the bytes that they take.
    pub const fn byte_len(&self) -> u64 {
        self.len
    }

    /// A content that has no offset yet gets the next one.
    fn earlier_offset(&mut self, content: ContentId) -> Result<Option<u64>, WriteError> {
        if content.is_single() {
            return Ok(None);
        }
        let slot = 8 * u64::from(content.index);
        let earlier = u64::from_ne_bytes(self.offsets.read(slot)?.as_chunks().0[0]).checked_sub(1);
        if earlier.is_none() {
            self.offsets.write(&(self.len + 1).to_ne_bytes(), slot)?;
        }
        Ok(earlier)
    }
}
