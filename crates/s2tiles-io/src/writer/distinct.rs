//! Finding the tiles that have equal bytes, in bounded memory.
//!
//! A *content* is the bytes of a tile, and is known by its digest. The first distinct contents go in a hash
//! table, and are never evicted. Once the table is full, a tile whose content is not in it is *put off*:
//! such tiles are sorted by digest at the end, which brings the equal ones together. A content is either
//! always in the table or never, so the two methods cannot disagree.

use geocell_sort::{Error, Scratch, Sorted, Sorter};
use hashbrown::HashTable;

use super::content::{ContentId, ContentWriter, Contents};
use crate::records::PackedAddress;

/// 128 bits of a content's BLAKE3 hash. Contents with the same digest are taken to be equal.
type Digest = u128;

/// A tile's address, the number of tiles that came before it, and its content.
pub(super) type Arrival = (PackedAddress, u32, ContentId);

/// The memory for a content in the table: its entry, and an index that may be half empty.
const BYTES_PER_CONTENT: usize = size_of::<(Digest, ContentId)>() + 12;

#[derive(Debug)]
pub(super) struct Distinct {
    contents: ContentWriter,
    /// The first contents, by their numbers.
    table: Vec<(Digest, ContentId)>,
    by_digest: HashTable<u32>,
    room: usize,
    /// Some later contents, each in the slot that its digest picks. They only save writing them again.
    recent: Vec<Option<(Digest, ContentId)>>,
    /// The latest content, if it is small: open sea and bare land come in long runs.
    latest: (Vec<u8>, Option<Found>),
    settled: Sorter<Arrival>,
    put_off: Sorter<(Digest, PackedAddress, u32, ContentId)>,
    count: u64,
}

#[derive(Clone, Copy, Debug)]
enum Found {
    InTable(ContentId),
    /// Not in the table. Equal contents may have different IDs, until `finish` gives them one.
    Beyond(Digest, ContentId),
}

impl Distinct {
    pub(super) fn new(scratch: &Scratch) -> Result<Self, Error> {
        Ok(Self {
            contents: ContentWriter::new(scratch)?,
            table: Vec::new(),
            by_digest: HashTable::new(),
            room: scratch.share() / BYTES_PER_CONTENT,
            recent: Vec::new(),
            latest: (Vec::new(), None),
            settled: Sorter::new(scratch),
            put_off: Sorter::new(scratch),
            count: 0,
        })
    }

    /// The number of tiles so far.
    pub(super) const fn count(&self) -> u64 {
        self.count
    }

    /// Takes up to 2³² tiles.
    pub(super) fn add(&mut self, address: PackedAddress, content: &[u8]) -> Result<(), Error> {
        let found = match self.latest.1.filter(|_| self.latest.0 == content) {
            Some(found) => found,
            None => self.find_or_write(content)?,
        };
        match found {
            Found::InTable(id) => self.settled.push((address, self.count as u32, id)),
            Found::Beyond(digest, id) => {
                self.put_off.push((digest, address, self.count as u32, id))
            }
        }?;
        self.count += 1;
        Ok(())
    }

    fn find_or_write(&mut self, content: &[u8]) -> Result<Found, Error> {
        let digest = Digest::from_le_bytes(blake3::hash(content).as_bytes().as_chunks().0[0]);
        let found = match self
            .by_digest
            .find(digest as u64, |&it| self.table[it as usize].0 == digest)
        {
            Some(&index) => Found::InTable(self.table[index as usize].1),
            None if self.table.len() < self.room => Found::InTable(self.enter(digest, content)?),
            None => Found::Beyond(digest, self.recent_or_write(digest, content)?),
        };
        if content.len() <= 512 {
            content.clone_into(&mut self.latest.0);
            self.latest.1 = Some(found);
        }
        Ok(found)
    }

    fn enter(&mut self, digest: Digest, content: &[u8]) -> Result<ContentId, Error> {
        let Self { table, by_digest, .. } = self;
        if table.try_reserve(1).is_err()
            || by_digest.try_reserve(1, |&it| table[it as usize].0 as u64).is_err()
        {
            return Err(Error::OutOfMemory(self.count));
        }
        let id = self.contents.add(content)?;
        table.push((digest, id));
        by_digest.insert_unique(digest as u64, id.index, |&it| table[it as usize].0 as u64);
        Ok(id)
    }

    fn recent_or_write(&mut self, digest: Digest, content: &[u8]) -> Result<ContentId, Error> {
        const SLOTS: usize = 1 << 12;
        self.recent.resize(SLOTS, None);
        let slot = &mut self.recent[digest as usize % SLOTS];
        match *slot {
            Some((known, id)) if known == digest => Ok(id),
            _ => Ok(slot.insert((digest, self.contents.add(content)?)).1),
        }
    }

    /// Returns the tiles by address and then by arrival. Equal contents have equal IDs.
    pub(super) fn finish(self) -> Result<(Sorted<Arrival>, Contents), Error> {
        let Self { contents, table, by_digest, mut settled, put_off, .. } = self;
        drop((table, by_digest));
        let (contents, put_off) = (contents.finish()?, put_off.finish()?);
        let (mut tiles, mut shared) = (put_off.iter().peekable(), None);
        while let Some((digest, address, arrival, id)) = tiles.next().transpose()? {
            let has_twin = matches!(tiles.peek(), Some(Ok(next)) if next.0 == digest);
            let id = shared.unwrap_or(if has_twin { id } else { id.single() });
            shared = has_twin.then_some(id);
            settled.push((address, arrival, id))?;
        }
        Ok((settled.finish()?, contents))
    }
}
