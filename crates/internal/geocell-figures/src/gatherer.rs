//! Rows from many threads into one state for each cell.
//!
//! The cells are spread by their hash over shards, each behind a lock. A thread sorts its rows by
//! shard, and then visits each shard once. So threads seldom meet, and a cell is in memory only once.

use std::{
    cmp::Ordering,
    sync::{Mutex, MutexGuard, PoisonError},
};

use arrow_array::{Array, UInt64Array};
use hashbrown::HashTable;

use crate::{
    Error, Kind, Numbers, Plan, Totals,
    numbers::{Nature, Number},
    sum::Sum,
};

const SHARDS: usize = 64;

/// Takes rows, from any number of threads.
#[derive(Debug)]
pub struct Gatherer {
    plan: Plan,
    shards: Vec<Mutex<Shard>>,
    /// That of each column, once rows have come.
    natures: Mutex<Vec<Nature>>,
}

/// A cell has the same index in each of these lists.
#[derive(Debug, Default)]
pub(crate) struct Shard {
    indices: HashTable<u32>,
    /// Each cell, and its number of rows.
    pub(crate) cells: Vec<(u64, u64)>,
    pub(crate) columns: Vec<States>,
}

/// What is kept of one column. A list that no figure needs stays empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct States {
    pub(crate) sums: Vec<Sum>,
    pub(crate) minima: Vec<Option<Number>>,
    pub(crate) maxima: Vec<Option<Number>>,
}

/// The low bits of a coarse cell are all alike, so the product's high half is folded into them.
#[inline]
fn hash(cell: u64) -> u64 {
    let product = u128::from(cell) * 0x9e37_79b9_7f4a_7c15;
    ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(26)
}

/// The hash table uses the lowest and the highest bits.
#[inline]
fn shard_of(cell: u64) -> usize {
    (hash(cell) >> 48) as usize % SHARDS
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Gatherer {
    /// Starts with no cells.
    pub fn new(plan: Plan) -> Self {
        let columns = vec![States::default(); plan.columns().len()];
        let shard = |_| Mutex::new(Shard { columns: columns.clone(), ..Shard::default() });
        Self { shards: (0..SHARDS).map(shard).collect(), plan, natures: Mutex::default() }
    }

    /// Adds the rows that have a cell. `columns` are those of the [`Plan`], and as long as `cells`.
    ///
    /// # Errors
    ///
    /// If a column had decimals of another scale before.
    pub fn add(&self, cells: &UInt64Array, columns: &[Numbers]) -> Result<(), Error> {
        self.note_natures(columns)?;
        let room = cells.len() / SHARDS * 3 / 2;
        let mut rows: [Vec<u32>; SHARDS] = std::array::from_fn(|_| Vec::with_capacity(room));
        for (row, &cell) in cells.values().iter().enumerate().filter(|it| cells.is_valid(it.0)) {
            rows[shard_of(cell)].push(row as u32);
        }

        // Threads that started at the same shard would follow each other from lock to lock.
        let first = cells.values().first().map_or(0, |&cell| shard_of(cell));
        let mut indices = Vec::new();
        for number in (first..SHARDS).chain(0..first).filter(|&it| !rows[it].is_empty()) {
            let (shard, rows) = (&mut *lock(&self.shards[number]), &rows[number]);
            indices.clear();
            indices.extend(rows.iter().map(|&row| shard.count(cells.value(row as usize))));
            for (column, (states, numbers)) in shard.columns.iter_mut().zip(columns).enumerate() {
                let values = || {
                    let value = |(&index, &row)| Some((index, numbers.get(row as usize)?));
                    indices.iter().zip(rows).filter_map(value)
                };
                states.add(|kind| self.plan.has(kind, column), shard.cells.len(), values);
            }
        }
        Ok(())
    }

    fn note_natures(&self, columns: &[Numbers]) -> Result<(), Error> {
        let mut natures = lock(&self.natures);
        if natures.is_empty() {
            natures.extend(columns.iter().map(|it| it.nature));
        }
        for ((nature, numbers), name) in natures.iter_mut().zip(columns).zip(self.plan.columns()) {
            *nature = nature.join(numbers.nature).ok_or_else(|| Error::Scales(name.clone()))?;
        }
        Ok(())
    }

    /// Ends the gathering.
    ///
    /// # Errors
    ///
    /// If a figure of whole numbers or decimals has more than 38 digits.
    pub fn finish(self) -> Result<Totals, Error> {
        let take = |shard| Shard { indices: HashTable::new(), ..std::mem::take(&mut *lock(shard)) };
        Totals::new(&self.plan, self.shards.iter().map(take).collect(), &lock(&self.natures))
    }
}

impl Shard {
    /// Counts a row, and returns the index of its cell.
    #[inline]
    fn count(&mut self, cell: u64) -> usize {
        let cells = &mut self.cells;
        let is_it = |&index: &u32| cells[index as usize].0 == cell;
        if let Some(&index) = self.indices.find(hash(cell), is_it) {
            cells[index as usize].1 += 1;
            return index as usize;
        }
        let index = cells.len();
        cells.push((cell, 1));
        self.indices.insert_unique(hash(cell), index as u32, |&it| hash(cells[it as usize].0));
        index
    }
}

impl States {
    /// `values` gives each value with the index of its cell, of which there are now `len`.
    fn add<I: Iterator<Item = (usize, Number)>>(
        &mut self,
        is_wanted: impl Fn(Kind) -> bool,
        len: usize,
        values: impl Fn() -> I,
    ) {
        if is_wanted(Kind::Sum) || is_wanted(Kind::Mean) {
            self.sums.resize_with(len, Sum::default);
            values().for_each(|(index, number)| self.sums[index].add(number));
        }
        let extremes = [
            (Kind::Min, &mut self.minima, Ordering::Less),
            (Kind::Max, &mut self.maxima, Ordering::Greater),
        ];
        for (_, extremes, beyond) in extremes.into_iter().filter(|it| is_wanted(it.0)) {
            extremes.resize(len, None);
            for (index, number) in values() {
                if extremes[index].is_none_or(|it| number.compare(it) == beyond) {
                    extremes[index] = Some(number);
                }
            }
        }
    }
}
