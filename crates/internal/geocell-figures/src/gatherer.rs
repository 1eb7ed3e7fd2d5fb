//! Rows from many threads into one state for each cell.
//!
//! The cells are spread by their hash over shards, each behind a lock. A thread sorts its rows by
//! shard, and then visits each shard once. So threads seldom meet, and a cell is in memory only once.

use std::sync::{
    Mutex, MutexGuard, PoisonError,
    atomic::{AtomicBool, Ordering::Relaxed},
};

use arrow_array::{Array, UInt64Array, cast::AsArray, types::Decimal128Type};
use arrow_schema::{DataType, Field};
use geocell_sort::ScratchFile;

use crate::{
    Budget, Error, Held, Kind, Numbers, Order, Plan, RowSorter, Totals,
    numbers::Nature,
    shard::{Finished, Shard, hash},
    totals::Rows,
};

/// The most digits of Arrow's decimals of 128 bits.
const DIGITS: u8 = 38;

/// With two million cells, one shard fits a core's cache.
const SHARDS: usize = 256;

/// Takes rows, from any number of threads.
#[derive(Debug)]
pub struct Gatherer {
    plan: Plan,
    shards: Vec<Mutex<Shard>>,
    /// The kind of number in each column. Empty until the first rows arrive.
    natures: Mutex<Vec<Nature>>,
    budget: Budget,
    /// The rows that have come since the budget was spent.
    spilled: Mutex<ScratchFile>,
}

/// Takes high bits of the hash, because the hash table within a shard uses the lowest.
#[inline]
fn shard_of(cell: u64) -> u8 {
    (hash(cell) >> 48) as u8
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Gatherer {
    /// Starts with no cells.
    pub fn new(plan: Plan, budget: &Budget) -> Self {
        let shards = (0..SHARDS).map(|_| Mutex::new(Shard::new(&plan))).collect();
        let spilled = Mutex::new(ScratchFile::new(&budget.scratch(1)));
        Self { shards, plan, natures: Mutex::default(), budget: budget.clone(), spilled }
    }

    /// Adds the rows that have a cell. `columns` are those of the [`Plan`], and as long as `cells`.
    ///
    /// # Errors
    ///
    /// If a column had decimals of another scale before, a weight is not a number of points, or the scratch file
    /// cannot be written.
    pub fn add(&self, cells: &UInt64Array, columns: &[Numbers]) -> Result<(), Error> {
        self.note_natures(columns)?;
        let weights = self.weights(cells, columns)?;
        let shards = Vec::from_iter(cells.values().iter().map(|&cell| shard_of(cell)));
        let valid = || shards.iter().enumerate().filter(|it| cells.is_valid(it.0));

        // A counting sort, after which each shard's `next` is where its rows end.
        let mut starts = [0; SHARDS + 1];
        valid().for_each(|(_, &shard)| starts[usize::from(shard) + 1] += 1);
        (0..SHARDS).for_each(|shard| starts[shard + 1] += starts[shard]);
        let (mut rows, mut next) = (vec![0; starts[SHARDS]], starts);
        for (row, &shard) in valid() {
            rows[next[usize::from(shard)]] = row;
            next[usize::from(shard)] += 1;
        }

        let is_tight = self.budget.is_tight();
        // Threads that started at the same shard would follow each other from lock to lock.
        let first = shards.first().map_or(0, |&it| it.into());
        for shard in (first..SHARDS).chain(0..first).filter(|&it| starts[it] < next[it]) {
            let rows = &rows[starts[shard]..next[shard]];
            let mut shard = lock(&self.shards[shard]);
            let before = shard.bytes();
            shard.add(rows, cells.values(), columns, weights.as_deref());
            if self.budget.is_spent() && before > self.allowance() {
                shard.spill(|block| self.append(block))?;
            } else {
                shard.catch_up(is_tight);
            }
            self.budget.resize(before, shard.bytes());
        }
        Ok(())
    }

    /// The bytes that a shard may take even if the budget is spent. So a size with few cells stays in memory,
    /// whatever the other sizes of a map take.
    fn allowance(&self) -> usize {
        self.budget.memory() / 8 / self.budget.gatherers() / SHARDS
    }

    /// Returns the offset of a block in the scratch file.
    fn append(&self, block: &[u8]) -> Result<u64, Error> {
        let mut file = lock(&self.spilled);
        let offset = file.size();
        Ok(file.append(block).map(|()| offset)?)
    }

    /// The weight of each row, if the plan has weights.
    fn weights(&self, cells: &UInt64Array, columns: &[Numbers]) -> Result<Option<Vec<u64>>, Error> {
        let last = self.plan.columns().iter().zip(columns).next_back();
        let Some((name, numbers)) = last.filter(|_| self.plan.is_weighted) else { return Ok(None) };
        let weight = |row| if cells.is_valid(row) { numbers.weight(row) } else { Some(0) };
        let weights: Option<_> = (0..cells.len()).map(weight).collect();
        weights.map(Some).ok_or_else(|| Error::Weight(name.clone()))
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

    /// Ends the gathering, on all cores.
    ///
    /// # Errors
    ///
    /// If a figure of whole numbers or decimals has more than 38 digits, or a scratch file fails.
    pub fn finish(self, order: Order) -> Result<Totals, Error> {
        let Self { plan, shards, budget, .. } = self;
        let mut natures = into_inner(self.natures);
        natures.resize(plan.columns().len(), Nature::Whole);
        let spilled = into_inner(self.spilled);
        let shards = Vec::from_iter(shards.into_iter().map(into_inner));
        let are_wide = Vec::from_iter(plan.figures.iter().map(|_| AtomicBool::new(false)));
        let finish = |mut shard: Shard| {
            shard.read_back(&spilled)?;
            let finished = shard.finish(&plan, &natures);
            check(&finished, &plan, &are_wide).map(|()| finished)
        };

        // Cells in memory are numbered in 32 bits, and take some more while the shards are joined.
        let cells: usize = shards.iter().map(Shard::most_cells).sum();
        let bytes = cells.saturating_mul(Held::bytes_of_a_cell(plan.figures.len()) + 8);
        if spilled.size() == 0 && u32::try_from(cells).is_ok() && bytes <= budget.for_cells() {
            let shards =
                geocell_stream::share(shards, geocell_stream::cores(), &|| false, |shard, _| {
                    finish(shard)
                })?;
            let fields = fields(&plan, &natures, &are_wide);
            return Ok(Totals { rows: Rows::Held(Held::new(shards, &fields[1..], order)), fields });
        }

        // A shard takes up to ten times the bytes of its blocks.
        let shard_bytes = (10 * spilled.size() / SHARDS as u64).max(1);
        let threads =
            (budget.memory() as u64 / 8 / shard_bytes).clamp(1, geocell_stream::cores() as u64);
        let sorter =
            Mutex::new(RowSorter::new(plan.figures.len(), &budget, 16 * budget.gatherers()));
        geocell_stream::share(shards, threads as usize, &|| false, |shard, _| {
            let Finished { cells, figures } = finish(shard)?;
            let mut sorter = lock(&sorter);
            let mut rows = cells.into_iter().enumerate();
            rows.try_for_each(|(row, (cell, count))| {
                sorter.push(order.key(cell, count), &figures, row)
            })
        })?;
        let rows = Rows::Spilled(into_inner(sorter).finish()?, order);
        Ok(Totals { fields: fields(&plan, &natures, &are_wide), rows })
    }
}

fn into_inner<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// Checks that a shard's figures fit their types, and marks those that need more than 64 bits.
fn check(shard: &Finished, plan: &Plan, are_wide: &[AtomicBool]) -> Result<(), Error> {
    if shard.cells.iter().any(|&(_, count)| i64::try_from(count).is_err()) {
        return Err(Error::Count);
    }
    for ((array, (figure, _)), is_wide) in shard.figures.iter().zip(&plan.figures).zip(are_wide) {
        if let Some(wide) = array.as_primitive_opt::<Decimal128Type>() {
            wide.validate_decimal_precision(DIGITS)
                .map_err(|_| Error::Overflow(figure.to_string()))?;
            is_wide.store(true, Relaxed);
        }
    }
    Ok(())
}

/// The fields of the count and of each figure.
fn fields(plan: &Plan, natures: &[Nature], are_wide: &[AtomicBool]) -> Vec<Field> {
    let figures = plan.figures.iter().zip(are_wide).map(|(&(ref figure, column), is_wide)| {
        let data_type = match (figure.kind, natures[column]) {
            (Kind::Mean, _) | (_, Nature::Real) => DataType::Float64,
            (_, Nature::Decimal(scale)) => DataType::Decimal128(DIGITS, scale),
            _ if is_wide.load(Relaxed) => DataType::Decimal128(DIGITS, 0),
            _ => DataType::Int64,
        };
        Field::new(figure.to_string(), data_type, true)
    });
    [Field::new("count", DataType::Int64, false)].into_iter().chain(figures).collect()
}
