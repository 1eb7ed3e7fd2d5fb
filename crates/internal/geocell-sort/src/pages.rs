use crate::{Error, ScratchFile};

/// A scratch file behind a direct-mapped cache: each page has one slot, which it shares with others.
///
/// Bytes that were never written are zeros. A page goes to the file only when it loses its slot.
#[derive(Debug)]
pub struct Pages<const LEN: usize> {
    /// The file behind the cache.
    pub file: ScratchFile,
    slots: Vec<Option<Page<LEN>>>,
    slot_count: u64,
}

#[derive(Debug)]
struct Page<const LEN: usize> {
    number: u64,
    bytes: Box<[u8; LEN]>,
    is_changed: bool,
}

#[expect(clippy::missing_errors_doc, reason = "each fails if the file does")]
impl<const LEN: usize> Pages<LEN> {
    /// Returns a cache of about `memory` bytes.
    pub fn new(file: ScratchFile, memory: usize) -> Self {
        // Columns of tiles are often a power of two apart, and an odd count keeps them from colliding.
        Self { file, slots: Vec::new(), slot_count: (memory / LEN) as u64 | 1 }
    }

    /// Returns the bytes from `offset` to the end of its page.
    #[inline]
    pub fn read(&mut self, offset: u64) -> Result<&[u8], Error> {
        Ok(&self.page(offset / LEN as u64)?.bytes[(offset % LEN as u64) as usize..])
    }

    /// Writes bytes that lie within one page.
    #[inline]
    pub fn write(&mut self, bytes: &[u8], offset: u64) -> Result<(), Error> {
        let page = self.page(offset / LEN as u64)?;
        page.bytes[(offset % LEN as u64) as usize..][..bytes.len()].copy_from_slice(bytes);
        page.is_changed = true;
        Ok(())
    }

    #[inline]
    fn page(&mut self, number: u64) -> Result<&mut Page<LEN>, Error> {
        let index = (number % self.slot_count) as usize;
        if index >= self.slots.len() {
            self.slots.resize_with(index + 1, || None);
        }
        // The slot is empty until its page is whole, so that a failed read leaves no stale bytes.
        let page = match self.slots[index].take() {
            Some(page) if page.number == number => page,
            old => self.load(number, old)?,
        };
        Ok(self.slots[index].insert(page))
    }

    fn load(&mut self, number: u64, old: Option<Page<LEN>>) -> Result<Page<LEN>, Error> {
        if let Some(Page { number, bytes, is_changed: true }) = &old {
            self.file.write_at(&**bytes, number * LEN as u64)?;
        }
        let mut bytes = old.map_or_else(|| Box::new([0; LEN]), |page| page.bytes);
        let start = number * LEN as u64;
        let (written, rest) =
            bytes.split_at_mut(self.file.size().saturating_sub(start).min(LEN as u64) as usize);
        if !written.is_empty() {
            self.file.read_at(written, start)?;
        }
        rest.fill(0);
        Ok(Page { number, bytes, is_changed: false })
    }
}
