//! Sorting more records than memory holds.
//!
//! Each time its memory is full, a sorter sorts it and writes it out as a *run*. Reading takes the
//! least of the runs' first records, over and over.
//!
//! ```text
//! pushed   7 2 9 4 │ 8 1 6 3 │ 5 0
//! runs     2 4 7 9 │ 1 3 6 8 │ 0 5     one after another in one file
//! read     0 1 2 3 4 5 6 7 8 9
//! ```
//!
//! Each run needs a buffer for that. If there are too many, groups of them are first merged into longer
//! runs. At the default budget no archive has so many.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, binary_heap::PeekMut},
    ops::Range,
};

use crate::{
    Error, List, Record, Scratch,
    list::{BLOCK, Cursor},
};

/// The fewest bytes to read from a run at once, whatever the budget.
const LEAST_BLOCK: usize = 1 << 12;
/// The fewest runs to merge at once, whatever the budget.
const LEAST_RUNS: usize = 16;

/// Records on their way to being sorted.
#[derive(Debug)]
pub struct Sorter<T>(List<T>);

impl<T: Record + Ord> Sorter<T> {
    /// Returns an empty sorter, which takes one share of the memory.
    pub fn new(scratch: &Scratch) -> Self {
        Self(List::new(scratch))
    }

    /// Adds a record.
    ///
    /// # Errors
    ///
    /// As [`List::push`].
    #[inline]
    pub fn push(&mut self, record: T) -> Result<(), Error> {
        if self.0.latest.len() == self.0.room {
            self.sort_run();
        }
        self.0.push(record)
    }

    /// Ends the last run.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn finish(mut self) -> Result<Sorted<T>, Error> {
        self.sort_run();
        let mut sorted = Sorted { run_len: self.0.room as u64, runs: self.0.finish()? };
        let at_once = (sorted.runs.scratch().share() / LEAST_BLOCK).max(LEAST_RUNS) as u64;
        while sorted.len().div_ceil(sorted.run_len) > at_once {
            let (mut longer, run_len) =
                (List::new(sorted.runs.scratch()), sorted.run_len * at_once);
            for group in pieces(0..sorted.len(), run_len) {
                sorted.merge(group).try_for_each(|record| longer.push(record?))?;
            }
            sorted = Sorted { runs: longer.finish()?, run_len };
        }
        Ok(sorted)
    }

    fn sort_run(&mut self) {
        if !self.0.latest.is_sorted() {
            geocell_stream::sort_by_key(&mut self.0.latest, |&record| record);
        }
    }
}

/// Sorted runs, which can be read any number of times.
#[derive(Debug)]
pub struct Sorted<T> {
    runs: List<T>,
    /// The records in each run but the last.
    run_len: u64,
}

impl<T: Record + Ord> Sorted<T> {
    /// Returns the number of records.
    pub const fn len(&self) -> u64 {
        self.runs.len()
    }

    /// Returns whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Returns the records in order. An error is the last item.
    pub fn iter(&self) -> impl Iterator<Item = Result<T, Error>> {
        self.merge(0..self.len())
    }

    /// Returns the first of each group of consecutive records that have the same `key`.
    pub fn first_of_each<K: PartialEq>(
        &self,
        key: impl Fn(&T) -> K,
    ) -> impl Iterator<Item = Result<T, Error>> {
        let mut last = None;
        self.iter().filter(move |record| {
            !matches!(record, Ok(it) if last.replace(key(it)).is_some_and(|last| last == key(it)))
        })
    }

    /// Merges the runs that make up some of the records.
    fn merge(&self, records: Range<u64>) -> impl Iterator<Item = Result<T, Error>> {
        let count = (records.end - records.start).div_ceil(self.run_len).max(1);
        let block = (self.runs.scratch().share() / count as usize).clamp(LEAST_BLOCK, BLOCK);
        let runs = pieces(records, self.run_len).map(|run| self.runs.cursor(run, block)).collect();
        Merge { runs, heads: BinaryHeap::new(), started: 0 }
    }
}

/// Cuts a range into pieces of `len`, and a shorter last one.
fn pieces(Range { start, end }: Range<u64>, len: u64) -> impl Iterator<Item = Range<u64>> {
    (0..(end - start).div_ceil(len))
        .map(move |index| start + index * len..end.min(start + (index + 1) * len))
}

struct Merge<'a, T> {
    runs: Vec<Cursor<'a, T>>,
    /// The first record of each run that has one left, with the run's index.
    heads: BinaryHeap<Reverse<(T, usize)>>,
    /// How many runs have been read from.
    started: usize,
}

impl<T: Record + Ord> Iterator for Merge<'_, T> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.runs[..] {
            [only] => only.next(),
            _ => self.least().inspect_err(|_| self.heads.clear()).transpose(),
        }
    }
}

impl<T: Record + Ord> Merge<'_, T> {
    fn least(&mut self) -> Result<Option<T>, Error> {
        for index in std::mem::replace(&mut self.started, self.runs.len())..self.runs.len() {
            self.heads.extend(self.runs[index].next().transpose()?.map(|it| Reverse((it, index))));
        }
        let Some(mut head) = self.heads.peek_mut() else { return Ok(None) };
        let Reverse((least, index)) = *head;
        match self.runs[index].next().transpose()? {
            Some(next) => *head = Reverse((next, index)),
            None => drop(PeekMut::pop(head)),
        }
        Ok(Some(least))
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*};

    use super::*;

    proptest! {
        #[test]
        fn any_budget_sorts_as_the_standard_library_does(
            mut records in vec((0..40_u32, any::<u64>()), 0..400),
            memory in prop_oneof![0..200_usize, 0..30_000_usize],
        ) {
            let mut sorter = Sorter::new(&Scratch::default().with_memory(memory));
            records.iter().try_for_each(|&record| sorter.push(record))?;
            let sorted = sorter.finish()?;
            records.sort_unstable();
            for _ in 0..2 {
                prop_assert_eq!(&sorted.iter().collect::<Result<Vec<_>, _>>()?, &records);
            }
        }
    }
}
