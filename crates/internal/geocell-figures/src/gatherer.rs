//! Rows from many threads into one state for each cell.
//!
//! The cells are spread by their hash over shards, each behind a lock. A thread sorts its rows by
//! shard, and then visits each shard once. So threads seldom meet, and a cell is in memory only once.

use std::{
    convert::Infallible,
    sync::{Mutex, MutexGuard, PoisonError},
};

use arrow_array::{Array, UInt64Array};

use crate::{
    Error, Numbers, Plan, Totals,
    numbers::Nature,
    shard::{Shard, hash},
};

/// With two million cells, one shard fits a core's cache.
const SHARDS: usize = 256;

/// Takes rows, from any number of threads.
#[derive(Debug)]
pub struct Gatherer {
    plan: Plan,
    shards: Vec<Mutex<Shard>>,
    /// The kind of number in each column. Empty until the first rows arrive.
    natures: Mutex<Vec<Nature>>,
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
    pub fn new(plan: Plan) -> Self {
        let shards = (0..SHARDS).map(|_| Mutex::new(Shard::new(&plan))).collect();
        Self { shards, plan, natures: Mutex::default() }
    }

    /// Adds the rows that have a cell. `columns` are those of the [`Plan`], and as long as `cells`.
    ///
    /// # Errors
    ///
    /// If a column had decimals of another scale before, or a weight is not a number of points.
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

        // Threads that started at the same shard would follow each other from lock to lock.
        let first = shards.first().map_or(0, |&it| it.into());
        for shard in (first..SHARDS).chain(0..first).filter(|&it| starts[it] < next[it]) {
            lock(&self.shards[shard]).add(
                &rows[starts[shard]..next[shard]],
                cells.values(),
                columns,
                weights.as_deref(),
            );
        }
        Ok(())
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
    /// If a figure of whole numbers or decimals has more than 38 digits.
    pub fn finish(self) -> Result<Totals, Error> {
        let mut natures = lock(&self.natures).clone();
        natures.resize(self.plan.columns().len(), Nature::Whole);
        let Ok(shards) =
            geocell_stream::share(self.shards, geocell_stream::cores(), &|| false, |shard, _| {
                let shard = shard.into_inner().unwrap_or_else(PoisonError::into_inner);
                Ok::<_, Infallible>(shard.finish(&self.plan, &natures))
            });
        Totals::new(&self.plan, &natures, shards)
    }
}
