//! A shard: the running counts, sums, minima and maxima (the *states*) of one share of the cells.
//!
//! Millions of cells are far more than a processor's cache holds, so updating a cell as each row arrives
//! would cost three cache misses a row. Instead, rows wait in a queue until there are as many as the shard
//! has cells. The shard is then read once from end to end, which is quick, and all the rows are applied
//! while it is in the cache. The hash table from cell to index is built for that batch alone, and so can
//! afford to be mostly empty.
//!
//! Once the budget is spent, a shard stops growing, and its queue goes to a scratch file in *blocks*, each of which
//! says where the one before it is. They are applied at the end, when only a few shards at a time need their memory.

use std::{cmp::Ordering, hint::black_box, sync::Arc};

use arrow_array::{ArrayRef, Decimal128Array, Float64Array, Int64Array};

use geocell_sort::{Record, ScratchFile};

use crate::{
    Error, Kind, Numbers, Plan,
    numbers::{self, Nature, Number, Wide},
    sum::Sum,
};

/// The fewest rows to queue before applying them, however few cells the shard has.
const LEAST_QUEUE: usize = 256;

/// The low bits of a coarse cell are all alike, so the product's high half is folded into them.
#[inline]
pub(crate) fn hash(cell: u64) -> u64 {
    let product = u128::from(cell) * 0x9e37_79b9_7f4a_7c15;
    ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(26)
}

#[derive(Debug)]
pub(crate) struct Shard {
    queue: Vec<u64>,
    /// The weight of each waiting row. It stays empty if rows have none.
    weights: Vec<u64>,
    /// Each cell, and its number of points. It has the same index in each list of states.
    cells: Vec<(u64, u64)>,
    columns: Vec<Column>,
    /// The offset and the length of its last block. Without one, the length is 0.
    last_block: (u64, u64),
}

/// What is kept of one column: only the states that some figure needs.
#[derive(Debug)]
struct Column {
    queue: Vec<Option<Number>>,
    sums: Option<Vec<Sum>>,
    /// The sums of each value times its weight, for a mean. Without weights, `sums` serve for that.
    weighted_sums: Option<Vec<Sum>>,
    minima: Option<Vec<Option<Number>>>,
    maxima: Option<Vec<Option<Number>>>,
}

/// A shard's cells with their counts, and an array for each figure.
pub(crate) struct Finished {
    pub(crate) cells: Vec<(u64, u64)>,
    pub(crate) figures: Vec<ArrayRef>,
}

const fn bytes_of<T>(list: &Vec<T>) -> usize {
    list.capacity() * size_of::<T>()
}

/// Gives an empty queue room for so many rows, and not much more.
fn fit<T>(queue: &mut Vec<T>, room: usize) {
    if !(room..=2 * room).contains(&queue.capacity()) {
        *queue = Vec::with_capacity(room);
    }
}

/// Brings a list into the cache. Two items take a cache line at most.
fn warm<T, K>(items: &[T], key: impl Fn(&T) -> K) {
    items.iter().step_by(2).for_each(|it| drop(black_box(key(it))));
}

/// Counts rows into `cells`, and returns the index of each row's cell there.
///
/// A branch on whether a cell is new would often be mispredicted, so there is none. Each row's cell is
/// first written as a sentinel at `cells[len]`, just past the last, and an empty slot of the hash table is
/// read as the index `len`. Probing therefore always ends on a match, and `len` grows by one if the match
/// was the sentinel.
fn count(rows: &[u64], cells: &mut Vec<(u64, u64)>) -> Vec<u32> {
    const EMPTY: u32 = u32::MAX;
    let mut slots = vec![EMPTY; (3 * (cells.len() + rows.len())).next_power_of_two()];
    let (mask, mut len) = (slots.len() - 1, cells.len() as u32);
    for (index, &(cell, _)) in (0..).zip(&*cells) {
        let mut slot = hash(cell) as usize & mask;
        while slots[slot] != EMPTY {
            slot = (slot + 1) & mask;
        }
        slots[slot] = index;
    }

    cells.reserve_exact(rows.len());
    cells.resize(cells.len() + rows.len(), (0, 0));
    let index_of = |&cell: &u64| {
        cells[len as usize].0 = cell;
        let mut slot = hash(cell) as usize & mask;
        while cells[slots[slot].min(len) as usize].0 != cell {
            slot = (slot + 1) & mask;
        }
        let index = slots[slot].min(len);
        (slots[slot], len) = (index, len + u32::from(index == len));
        cells[index as usize].1 += 1;
        index
    };
    let indices = rows.iter().map(index_of).collect();
    cells.truncate(len as usize);
    indices
}

impl Shard {
    pub(crate) fn new(plan: &Plan) -> Self {
        let column = |column| {
            let has = |kind| plan.has(kind, column);
            Column {
                queue: Vec::new(),
                sums: (has(Kind::Sum) || (has(Kind::Mean) && !plan.is_weighted)).then(Vec::new),
                weighted_sums: (has(Kind::Mean) && plan.is_weighted).then(Vec::new),
                minima: has(Kind::Min).then(Vec::new),
                maxima: has(Kind::Max).then(Vec::new),
            }
        };
        let len = plan.columns().len() - usize::from(plan.is_weighted);
        let columns = (0..len).map(column).collect();
        Self {
            queue: Vec::new(),
            weights: Vec::new(),
            cells: Vec::new(),
            columns,
            last_block: (0, 0),
        }
    }

    pub(crate) fn add(
        &mut self,
        rows: &[usize],
        cells: &[u64],
        columns: &[Numbers],
        weights: Option<&[u64]>,
    ) {
        self.queue.extend(rows.iter().map(|&row| cells[row]));
        if let Some(weights) = weights {
            self.weights.extend(rows.iter().map(|&row| weights[row]));
        }
        for (column, numbers) in self.columns.iter_mut().zip(columns) {
            column.queue.extend(rows.iter().map(|&row| numbers.get(row)));
        }
    }

    /// The memory that it takes, but for sums that have moved to the heap.
    pub(crate) fn bytes(&self) -> usize {
        let of_column = |Column { queue, sums, weighted_sums, minima, maxima }: &Column| {
            let sums: usize = sums.iter().chain(weighted_sums).map(bytes_of).sum();
            bytes_of(queue) + sums + minima.iter().chain(maxima).map(bytes_of).sum::<usize>()
        };
        let columns: usize = self.columns.iter().map(of_column).sum();
        bytes_of(&self.queue) + bytes_of(&self.weights) + bytes_of(&self.cells) + columns
    }

    /// Applies the waiting rows if they are enough to be worth it. Where memory `is_tight`, fewer are.
    pub(crate) fn catch_up(&mut self, is_tight: bool) {
        let enough = |cells: usize| (if is_tight { cells / 4 } else { cells }).max(LEAST_QUEUE);
        if self.queue.len() >= enough(self.cells.len()) {
            self.take_queue();
            // Growing by themselves, the queues would get up to twice the room that they need.
            let room = enough(self.cells.len()) + LEAST_QUEUE;
            if self.cells.len() > LEAST_QUEUE {
                fit(&mut self.queue, room);
                self.columns.iter_mut().for_each(|column| fit(&mut column.queue, room));
            }
        }
    }

    /// The most cells that it can have, but for those in its blocks.
    pub(crate) const fn most_cells(&self) -> usize {
        self.cells.len() + self.queue.len()
    }

    /// Takes the waiting rows as a block, if they are enough to be worth it. `append` returns its offset.
    pub(crate) fn spill(
        &mut self,
        append: impl FnOnce(&[u8]) -> Result<u64, Error>,
    ) -> Result<(), Error> {
        if self.queue.len() < LEAST_QUEUE {
            return Ok(());
        }
        let mut block = Vec::new();
        (self.last_block, self.queue.len() as u64, self.weights.len() as u64).put(&mut block);
        for list in [&mut self.queue, &mut self.weights] {
            list.drain(..).for_each(|word| word.put(&mut block));
            list.shrink_to(2 * LEAST_QUEUE);
        }
        for Column { queue, .. } in &mut self.columns {
            queue.drain(..).for_each(|number| numbers::put(number, &mut block));
            queue.shrink_to(2 * LEAST_QUEUE);
        }
        self.last_block = (append(&block)?, block.len() as u64);
        Ok(())
    }

    /// Adds the rows of its blocks.
    pub(crate) fn read_back(&mut self, file: &ScratchFile) -> Result<(), Error> {
        let mut block = Vec::new();
        while let (offset, len @ 1..) = self.last_block {
            block.resize(len as usize, 0);
            file.read_at(&mut block, offset)?;
            let bytes = &mut &block[..];
            let (before, rows, weights): (_, u64, u64) = Record::take(bytes).unwrap_or_default();
            self.last_block = before;
            self.queue.extend((0..rows).filter_map(|_| u64::take(bytes)));
            self.weights.extend((0..weights).filter_map(|_| u64::take(bytes)));
            for column in &mut self.columns {
                column.queue.extend((0..rows).map(|_| numbers::take(bytes)));
            }
            self.catch_up(false);
        }
        Ok(())
    }

    fn take_queue(&mut self) {
        let indices = count(&self.queue, &mut self.cells);
        for (&index, &weight) in indices.iter().zip(&self.weights) {
            // The row has been counted as one point. The cap leaves room to count more rows, and is above
            // `i64::MAX`, so the gatherer refuses a count that reaches it.
            let count = &mut self.cells[index as usize].1;
            *count = (*count - 1).saturating_add(weight).min(3 << 62);
        }
        for column in &mut self.columns {
            column.take_queue(&indices, &self.weights, self.cells.len());
        }
        self.queue.clear();
        self.weights.clear();
    }

    pub(crate) fn finish(mut self, plan: &Plan, natures: &[Nature]) -> Finished {
        self.take_queue();
        let figures = plan
            .figures
            .iter()
            .map(|&(ref figure, column)| self.columns[column].figure(figure.kind, natures[column]));
        Finished { figures: figures.collect(), cells: self.cells }
    }
}

impl Column {
    /// `indices` are those of the waiting rows' cells, of which there are now `len`.
    fn take_queue(&mut self, indices: &[u32], weights: &[u64], len: usize) {
        let values = || {
            indices
                .iter()
                .zip(&self.queue)
                .filter_map(|(&index, &number)| Some((index as usize, number?)))
        };
        if let Some(sums) = &mut self.sums {
            warm(sums, |it| it.count);
            sums.reserve_exact(len - sums.len());
            sums.resize_with(len, Sum::default);
            values().for_each(|(index, number)| sums[index].add(number));
        }
        if let Some(sums) = &mut self.weighted_sums {
            sums.resize_with(len, Sum::default);
            for ((&index, number), &weight) in indices.iter().zip(&self.queue).zip(weights) {
                if let Some(number) = number {
                    sums[index as usize].add_times(*number, weight);
                }
            }
        }
        for (extremes, beyond) in
            [(&mut self.minima, Ordering::Less), (&mut self.maxima, Ordering::Greater)]
        {
            let Some(extremes) = extremes else { continue };
            warm(extremes, Option::is_some);
            extremes.resize(len, None);
            for (index, number) in values() {
                if extremes[index].is_none_or(|it| number.compare(it) == beyond) {
                    extremes[index] = Some(number);
                }
            }
        }
        self.queue.clear();
    }

    /// One figure for every cell. Means, and figures of floats, are floats. The others are whole numbers of
    /// 64 bits if all fit, and else of 128. A sum beyond 128 bits becomes `i128::MAX`, which the gatherer
    /// reports as an overflow.
    fn figure(&self, kind: Kind, nature: Nature) -> ArrayRef {
        let sums =
            self.weighted_sums.as_ref().filter(|_| kind == Kind::Mean).or(self.sums.as_ref());
        let sums = || sums.into_iter().flatten().map(|sum| (sum.count > 0).then_some(sum));
        let extremes =
            || if kind == Kind::Min { &self.minima } else { &self.maxima }.iter().flatten();
        let unit =
            if let Nature::Decimal(scale) = nature { libm::exp10(scale.into()) } else { 1.0 };
        let floats = |floats: &mut dyn Iterator<Item = Option<f64>>| {
            Arc::new(Float64Array::from(Vec::from_iter(floats)))
        };
        let whole = |number: &Option<Number>| {
            if let Some(Number::Whole(Wide(it))) = *number { Some(it) } else { None }
        };
        let wholes: Vec<_> = match (kind, nature) {
            (Kind::Mean, _) => {
                return floats(&mut sums().map(|it| it.map(|it| it.over(it.count as f64 * unit))));
            }
            (Kind::Sum, Nature::Real) => {
                return floats(&mut sums().map(|it| it.map(|it| it.over(1.0))));
            }
            (_, Nature::Real) => return floats(&mut extremes().map(|it| it.map(Number::to_f64))),
            (Kind::Sum, _) => sums().map(|it| Some(it?.to_whole().unwrap_or(i128::MAX))).collect(),
            _ => extremes().map(whole).collect(),
        };
        if wholes.iter().flatten().all(|&it| i64::try_from(it).is_ok()) {
            Arc::new(Int64Array::from_iter(wholes.iter().map(|it| it.map(|it| it as i64))))
        } else {
            Arc::new(Decimal128Array::from(wholes))
        }
    }
}
