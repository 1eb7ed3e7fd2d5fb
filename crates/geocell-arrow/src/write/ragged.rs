//! Results of differing lengths: lists, text and bytes.

use std::sync::Arc;

use arrow_array::{Array, ArrayRef, LargeListArray};
use arrow_buffer::{NullBuffer, OffsetBuffer};
use arrow_schema::Field;

use crate::{
    block::Block,
    error::Result,
    job::{Job, Results},
};

/// How many items of one row are made between two checks whether to stop.
pub(crate) const STRIDE: usize = 1 << 16;

/// The items of a block's rows, one row after another.
pub(crate) struct Part<T> {
    pub(crate) items: Vec<T>,
    /// Where each row's items end.
    pub(crate) ends: Vec<usize>,
}

impl<T> Part<T> {
    /// Has `append` add the items of each row that is not null. `room` is for about all of them.
    pub(crate) fn of<A>(
        rows: Vec<Option<A>>,
        room: usize,
        mut append: impl FnMut(A, &mut Vec<T>) -> Result<()>,
    ) -> Result<Self> {
        let mut part =
            Self { items: Vec::with_capacity(room), ends: Vec::with_capacity(rows.len()) };
        for row in rows {
            row.map_or(Ok(()), |row| append(row, &mut part.items))?;
            part.ends.push(part.items.len());
        }
        Ok(part)
    }
}

/// The items of all rows.
pub(crate) struct Ragged<T> {
    pub(crate) items: Vec<T>,
    pub(crate) offsets: OffsetBuffer<i64>,
    pub(crate) nulls: Option<NullBuffer>,
}

impl<T: Copy + Default + Send> Ragged<T> {
    /// Copies the parts to their places, on the job's threads. Each is freed once it is there.
    pub(crate) fn join(job: &Job<'_>, (parts, nulls): Results<Vec<Part<T>>>) -> Result<Self> {
        let mut items = vec![T::default(); parts.iter().map(|it| it.items.len()).sum()];
        let mut offsets = vec![0; job.len + 1];
        let (mut items_left, mut ends_left, mut start) = (&mut items[..], &mut offsets[1..], 0);
        let task = |part: Part<T>| {
            let items = items_left.split_off_mut(..part.items.len()).unwrap_or_default();
            let ends = ends_left.split_off_mut(..part.ends.len()).unwrap_or_default();
            start += items.len();
            (start - items.len(), part, items, ends)
        };
        job.share(parts.into_iter().map(task).collect(), |(start, part, items, ends), _| {
            items.copy_from_slice(&part.items);
            for (end, &within) in ends.iter_mut().zip(&part.ends) {
                *end = (start + within) as i64;
            }
            Ok(())
        })?;
        Ok(Self { items, offsets: OffsetBuffer::new(offsets.into()), nulls })
    }

    /// Calls `work` to write each block's items straight into the result, and to return where each of its
    /// rows ends. `rooms` has an upper bound on the items of each block. If a block writes fewer, the later
    /// items are moved to close the gap.
    pub(crate) fn fill(
        job: &Job<'_>,
        rooms: &[usize],
        work: impl Fn(&mut Block<'_>, &mut [T]) -> Result<Vec<usize>> + Sync,
    ) -> Result<Self> {
        let mut items = vec![T::default(); rooms.iter().sum()];
        let mut left = &mut items[..];
        let slices = rooms.iter().map(|&room| left.split_off_mut(..room).unwrap_or_default());
        let (ends, nulls) = job.blocks_with(slices, work)?;

        let (mut offsets, mut written, mut start) = (Vec::with_capacity(job.len + 1), 0, 0);
        offsets.push(0);
        for (ends, room) in ends.into_iter().zip(rooms) {
            let len = ends.last().copied().unwrap_or(0);
            if written > start {
                items.copy_within(written..written + len, start);
            }
            offsets.extend(ends.into_iter().map(|end| (start + end) as i64));
            (written, start) = (written + room, start + len);
        }
        items.truncate(start);
        Ok(Self { items, offsets: OffsetBuffer::new(offsets.into()), nulls })
    }
}

impl<T> Ragged<T> {
    /// Lists of what `array` makes of the items.
    pub(crate) fn lists(self, array: impl FnOnce(Vec<T>) -> Result<ArrayRef>) -> Result<ArrayRef> {
        let items = array(self.items)?;
        let field = Field::new_list_field(items.data_type().clone(), true);
        Ok(Arc::new(LargeListArray::new(field.into(), self.offsets, items, self.nulls)))
    }
}
