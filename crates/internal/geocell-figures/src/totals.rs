//! The finished figures, in memory or on disk, as Arrow columns.

use std::sync::Arc;

use arrow_array::{ArrayRef, Int64Array};
use arrow_schema::Field;

use crate::{Error, Held, Row, SortedRows};

/// The order of the cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Those with the most points first, and those with as many by their IDs.
    FullestFirst,
    /// By their IDs.
    ByCell,
}

impl Order {
    /// A cell and its count as one number, which sorts in this order.
    pub(crate) fn key(self, cell: u64, count: u64) -> u128 {
        let [high, low] = if self == Self::ByCell { [cell, count] } else { [!count, cell] };
        u128::from(high) << 64 | u128::from(low)
    }

    fn cell_and_count(self, key: u128) -> (u64, i64) {
        let [high, low] = [(key >> 64) as u64, key as u64];
        let [cell, count] = if self == Self::ByCell { [high, low] } else { [low, !high] };
        (cell, count.cast_signed())
    }
}

/// The figures of all cells.
#[derive(Debug)]
pub struct Totals {
    pub(crate) fields: Vec<Field>,
    pub(crate) rows: Rows,
}

#[derive(Debug)]
pub(crate) enum Rows {
    Held(Held),
    Spilled(SortedRows<u128>, Order),
}

/// Some cells of [`Totals`]. Figures in memory are looked up by the thread that takes them.
#[derive(Debug)]
pub enum Batch<'a> {
    /// They are in memory.
    Held(&'a Held, &'a [Row]),
    /// They have been read from disk, with their columns.
    Read(Vec<u64>, Vec<ArrayRef>),
}

impl Batch<'_> {
    /// Returns the cells.
    pub fn into_cells(self) -> Vec<u64> {
        match self {
            Self::Held(_, rows) => rows.iter().map(|row| row.cell()).collect(),
            Self::Read(cells, _) => cells,
        }
    }

    /// Returns the cells, and an array for each of the [fields](Totals::fields). A cell without values has nulls.
    pub fn into_arrays(self) -> (Vec<u64>, Vec<ArrayRef>) {
        match self {
            Self::Held(held, rows) => (self.into_cells(), held.columns(rows)),
            Self::Read(cells, columns) => (cells, columns),
        }
    }
}

impl Totals {
    /// Returns the fields of `count` and of the figures. Those of whole numbers are `Int64` if all fit.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Returns the number of cells.
    pub fn cells(&self) -> u64 {
        match &self.rows {
            Rows::Held(held) => held.rows().len() as u64,
            Rows::Spilled(rows, _) => rows.len(),
        }
    }

    /// Returns the figures, if they are in memory.
    pub const fn held(&self) -> Option<&Held> {
        if let Rows::Held(held) = &self.rows { Some(held) } else { None }
    }

    /// Returns all cells in their order, `len` at a time. It fails if a scratch file cannot be read.
    pub fn batches(&self, len: usize) -> Box<dyn Iterator<Item = Result<Batch<'_>, Error>> + '_> {
        match self.rows {
            Rows::Held(ref held) => {
                Box::new(held.rows().chunks(len).map(|rows| Ok(Batch::Held(held, rows))))
            }
            Rows::Spilled(ref rows, order) => {
                Box::new(rows.batches(&self.fields[1..], len, |_, _| false).map(move |batch| {
                    let (keys, mut columns) = batch?;
                    let (cells, counts): (_, Vec<_>) =
                        keys.into_iter().map(|key| order.cell_and_count(key)).unzip();
                    columns.insert(0, Arc::new(Int64Array::from(counts)));
                    Ok(Batch::Read(cells, columns))
                }))
            }
        }
    }
}
