use std::{io, ops::Range};

use crate::{Error, Record, Scratch, ScratchFile};

/// The most bytes that are read or written at once.
pub(crate) const BLOCK: usize = 1 << 18;

/// Records in the order in which they came. The latest are in memory, and the others in a file.
#[derive(Debug)]
pub struct List<T> {
    file: ScratchFile,
    pub(crate) latest: Vec<T>,
    /// The most records to keep in memory.
    pub(crate) room: usize,
}

impl<T: Record> List<T> {
    /// Returns an empty list, which takes one share of the memory.
    pub fn new(scratch: &Scratch) -> Self {
        let room = (scratch.share() / size_of::<T>()).max(1);
        Self { file: ScratchFile::new(scratch), latest: Vec::new(), room }
    }

    /// Returns the number of records.
    pub const fn len(&self) -> u64 {
        self.spilled() + self.latest.len() as u64
    }

    /// Returns whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) const fn scratch(&self) -> &Scratch {
        self.file.scratch()
    }

    const fn spilled(&self) -> u64 {
        self.file.size() / T::LEN as u64
    }

    /// Adds a record.
    ///
    /// # Errors
    ///
    /// If the system has less memory than the budget, or the file cannot be written.
    #[inline]
    pub fn push(&mut self, record: T) -> Result<(), Error> {
        if self.latest.len() == self.latest.capacity().min(self.room) {
            self.make_room()?;
        }
        self.latest.push(record);
        Ok(())
    }

    #[cold]
    fn make_room(&mut self) -> Result<(), Error> {
        let len = self.latest.len();
        if len == self.room {
            return self.spill();
        }
        let more = len.max(64).min(self.room - len);
        self.latest.try_reserve_exact(more).map_err(|_| Error::OutOfMemory(self.len()))
    }

    fn spill(&mut self) -> Result<(), Error> {
        let mut bytes = Vec::new();
        for records in self.latest.chunks(BLOCK / T::LEN) {
            bytes.clear();
            for record in records {
                record.put(&mut bytes);
            }
            self.file.append(&bytes)?;
        }
        self.latest.clear();
        Ok(())
    }

    /// Gives back the memory of a list that is on disk anyway.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn finish(mut self) -> Result<Self, Error> {
        if self.spilled() > 0 {
            self.spill()?;
        }
        self.latest.shrink_to_fit();
        Ok(self)
    }

    /// Returns all records. An error is the last item.
    pub fn iter(&self) -> impl Iterator<Item = Result<T, Error>> {
        self.range(0..self.len())
    }

    /// Returns the records with some of the numbers below [`len`](Self::len).
    pub fn range(&self, numbers: Range<u64>) -> impl Iterator<Item = Result<T, Error>> {
        self.cursor(numbers, BLOCK)
    }

    /// The same, reading about `block` bytes at a time.
    pub(crate) fn cursor(&self, left: Range<u64>, block: usize) -> Cursor<'_, T> {
        Cursor { list: self, left, bytes: Vec::new(), used: 0, per_read: block.div_ceil(T::LEN) }
    }
}

pub(crate) struct Cursor<'a, T> {
    list: &'a List<T>,
    left: Range<u64>,
    bytes: Vec<u8>,
    used: usize,
    per_read: usize,
}

impl<T: Record> Cursor<'_, T> {
    fn read(&mut self, number: u64) -> Result<T, Error> {
        let (list, spilled) = (self.list, self.list.spilled());
        if self.used == self.bytes.len() {
            let count = (self.left.end.min(spilled) - number).min(self.per_read as u64);
            self.bytes.resize(count as usize * T::LEN, 0);
            self.used = 0;
            list.file.read_at(&mut self.bytes, number * T::LEN as u64)?;
        }
        let record = T::take(&mut &self.bytes[self.used..]);
        self.used += T::LEN;
        record.ok_or_else(|| list.file.unread(io::ErrorKind::InvalidData.into()))
    }
}

impl<T: Record> Iterator for Cursor<'_, T> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let number = self.left.next()?;
        Some(match number.checked_sub(self.list.spilled()) {
            Some(index) => Ok(self.list.latest[index as usize]),
            None => self.read(number).inspect_err(|_| self.left = 0..0),
        })
    }
}
