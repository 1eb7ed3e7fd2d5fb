//! One call of a function, as blocks of rows that threads share.
//!
//! ```text
//! lat     ├────────── chunk ──────────┼──── chunk ────┤
//! lng     ├─── chunk ───┼─────────── chunk ───────────┤
//! blocks  ├──────┼──────┼──────┼──────┼──────┼──────┼─┤
//! ```
//!
//! A block lies within one chunk of each column, so no input is joined or copied. It is small enough
//! for the processor's cache, so a function may pass over it several times.

use std::ops::Range;

use arrow_buffer::{NullBuffer, NullBufferBuilder};
use geocell_stream::Pulse;

use crate::{Column, Error, Options, block::Block, error::Result};

/// The rows of a block, if each is little work.
const BLOCK_LEN: usize = 8192;

#[derive(Clone)]
pub(crate) struct Job<'a> {
    pub(crate) options: &'a Options,
    pub(crate) len: usize,
    /// The rows at which a chunk starts, in order, and then the end.
    cuts: Vec<usize>,
    block_len: usize,
}

/// A result for each block or row, and which rows are null.
pub(crate) type Results<R> = (R, Option<NullBuffer>);

impl<'a> Job<'a> {
    /// Scalars alone make one row.
    pub(crate) fn new<'c>(
        options: &'a Options,
        columns: impl IntoIterator<Item = &'c Column>,
    ) -> Result<Self> {
        let (mut len, mut cuts) = (None, vec![0]);
        for column in columns {
            match (len, column.len()) {
                (Some(len), Some(other)) if len != other => return Err(Error::Lengths(len, other)),
                (_, other) => len = len.or(other),
            }
            cuts.extend(column.starts());
        }
        let len = len.unwrap_or(1);
        cuts.push(len);
        cuts.sort_unstable();
        cuts.dedup();
        Ok(Self { options, len, cuts, block_len: BLOCK_LEN })
    }

    /// Shortens the blocks when each row makes many cells, so that no block takes long. `work` is the
    /// number of cells that all rows make together, and a block gets about `64 * BLOCK_LEN` of them at
    /// most, unless it is a single row.
    pub(crate) fn weighing(self, work: u64) -> Self {
        let rows = (64 * BLOCK_LEN as u64).saturating_mul(self.len as u64) / work.max(1);
        Self { block_len: rows.clamp(1, BLOCK_LEN as u64) as usize, ..self }
    }

    pub(crate) const fn has_the_blocks_of(&self, other: &Self) -> bool {
        self.block_len == other.block_len
    }

    /// Returns what `work` makes of each block.
    pub(crate) fn blocks<R: Send>(
        &self,
        work: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<Results<Vec<R>>> {
        self.blocks_with(std::iter::repeat(()), |block, ()| work(block))
    }

    /// Returns `N` values for each row, which `work` writes in place.
    pub(crate) fn values<T: Clone + Default + Send, const N: usize>(
        &self,
        work: impl Fn(&mut Block<'_>, [&mut [T]; N]) -> Result<()> + Sync,
    ) -> Result<Results<[Vec<T>; N]>> {
        let mut columns = std::array::from_fn(|_| vec![T::default(); self.len]);
        let mut cuts = columns.each_mut().map(|column| self.cut(column));
        let tasks = std::iter::repeat_with(move || {
            cuts.each_mut().map(|cut| cut.next().unwrap_or_default())
        });
        let (_, nulls) = self.blocks_with(tasks, work)?;
        Ok((columns, nulls))
    }

    /// Cuts a slice with a value for each row into one slice for each block.
    pub(crate) fn cut<'v, T>(&self, mut values: &'v mut [T]) -> impl Iterator<Item = &'v mut [T]> {
        self.ranges().map(move |rows| values.split_off_mut(..rows.len()).unwrap_or_default())
    }

    /// Has `work` take one of `tasks` with each block, in their order.
    pub(crate) fn blocks_with<T: Send, R: Send>(
        &self,
        tasks: impl Iterator<Item = T>,
        work: impl Fn(&mut Block<'_>, T) -> Result<R> + Sync,
    ) -> Result<Results<Vec<R>>> {
        self.run(self.ranges().zip(tasks).collect(), &work)
    }

    /// Runs any tasks on the job's threads.
    pub(crate) fn share<T: Send, R: Send>(
        &self,
        tasks: Vec<T>,
        work: impl Fn(T, &Pulse<'_>) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let should_stop = || self.options.should_stop.as_ref().is_some_and(|ask| ask());
        geocell_stream::share(tasks, self.options.threads.get(), &should_stop, |task, pulse| {
            if pulse.is_stopped() { Err(Error::Stopped) } else { work(task, pulse) }
        })
    }

    /// A column without rows has one empty block, so that its type is checked.
    fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        let within = move |&[start, end]: &[usize; 2]| {
            (start..end).step_by(self.block_len).map(move |row| row..end.min(row + self.block_len))
        };
        self.cuts.array_windows().flat_map(within).chain((self.len == 0).then_some(0..0))
    }

    /// `work` is a trait object, so that the code for threads is not compiled again for every function.
    fn run<T: Send, R: Send>(
        &self,
        tasks: Vec<(Range<usize>, T)>,
        work: &(dyn Fn(&mut Block<'_>, T) -> Result<R> + Sync),
    ) -> Result<Results<Vec<R>>> {
        let done = self.share(tasks, |(rows, task), pulse| {
            let mut block = Block::new(rows, self.options.on_invalid, pulse);
            Ok((work(&mut block, task)?, block.len(), block.into_nulls()))
        })?;
        let (mut results, mut all_nulls) = (Vec::new(), NullBufferBuilder::new(self.len));
        for (result, len, nulls) in done {
            results.push(result);
            match nulls {
                Some(nulls) => all_nulls.append_buffer(&nulls),
                None => all_nulls.append_n_non_nulls(len),
            }
        }
        Ok((results, all_nulls.finish()))
    }
}
