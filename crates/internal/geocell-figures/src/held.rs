//! Finished figures that are all in memory.

use std::{cmp::Reverse, sync::Arc};

use arrow_array::{
    Array, ArrayRef, ArrowPrimitiveType, Int64Array, PrimitiveArray,
    builder::PrimitiveBuilder,
    cast::AsArray,
    types::{Decimal128Type, Float64Type, Int64Type},
};
use arrow_buffer::NullBuffer;
use arrow_schema::{DataType, Field};
use geocell_stream::sort_by_key;

use crate::{Order, shard::Finished};

/// The figures of all cells, any of which can be looked up.
#[derive(Debug)]
pub struct Held {
    rows: Vec<Row>,
    /// The counts and each figure's values, in the order that the rows first had.
    counts: Int64Array,
    figures: Vec<ArrayRef>,
}

/// A cell of some [`Held`] figures.
#[derive(Clone, Copy, Debug)]
pub struct Row(
    /// From the top: 32 bits that fall as the count rises, the cell, and 32 bits of index. Plain numbers sort fastest.
    u128,
);

impl Row {
    fn new(cell: u64, count: u64, index: usize) -> Self {
        let rank = !u32::try_from(count).unwrap_or(u32::MAX);
        Self(u128::from(rank) << 96 | u128::from(cell) << 32 | index as u128)
    }

    /// Returns its ID.
    pub const fn cell(self) -> u64 {
        (self.0 >> 32) as u64
    }

    /// Its count, unless that is too large for 32 bits.
    fn count(self) -> Option<u32> {
        Some(!(self.0 >> 96) as u32).filter(|&count| count < u32::MAX)
    }

    const fn index(self) -> usize {
        self.0 as u32 as usize
    }
}

fn joined<T: ArrowPrimitiveType>(
    parts: impl Iterator<Item = PrimitiveArray<T>>,
    len: usize,
) -> PrimitiveArray<T> {
    let mut all = PrimitiveBuilder::with_capacity(len);
    parts.for_each(|part| all.append_array(&part));
    all.finish()
}

/// The values of `array` for `rows`. Values and nulls are gathered in separate loops, so that the first has
/// no branch on nulls and the processor can overlap its scattered loads.
fn taken<T: ArrowPrimitiveType>(array: &PrimitiveArray<T>, rows: &[Row]) -> ArrayRef {
    let values = rows.iter().map(|row| array.values()[row.index()]).collect();
    let nulls = array
        .nulls()
        .map(|nulls| NullBuffer::from_iter(rows.iter().map(|row| nulls.is_valid(row.index()))))
        .filter(|nulls| nulls.null_count() > 0);
    Arc::new(PrimitiveArray::<T>::new(values, nulls).with_data_type(array.data_type().clone()))
}

impl Held {
    /// Takes shards that have been checked, with fewer than 2³² cells, and the fields of their figures.
    pub(crate) fn new(shards: Vec<Finished>, figures: &[Field], order: Order) -> Self {
        let len = shards.iter().map(|shard| shard.cells.len()).sum();
        let figure = |(at, field): (usize, &Field)| -> ArrayRef {
            let parts = shards.iter().map(|shard| &shard.figures[at]);
            let widened = |part: &ArrayRef| match part.as_primitive_opt::<Int64Type>() {
                Some(narrow) => narrow.unary(i128::from),
                None => part.as_primitive().clone(),
            };
            match field.data_type() {
                DataType::Float64 => Arc::new(joined::<Float64Type>(
                    parts.map(|part| part.as_primitive().clone()),
                    len,
                )),
                DataType::Int64 => Arc::new(joined::<Int64Type>(
                    parts.map(|part| part.as_primitive().clone()),
                    len,
                )),
                decimal => Arc::new(
                    joined::<Decimal128Type>(parts.map(widened), len)
                        .with_data_type(decimal.clone()),
                ),
            }
        };
        let figures = figures.iter().enumerate().map(figure).collect();
        let mut rows = Vec::with_capacity(len);
        let mut counts = Vec::with_capacity(len);
        for Finished { cells, .. } in shards {
            let indexed = (counts.len()..).zip(&cells);
            rows.extend(indexed.map(|(index, &(cell, count))| Row::new(cell, count, index)));
            counts.extend(cells.iter().map(|&(_, count)| count.cast_signed()));
        }
        match order {
            Order::ByCell => sort_by_key(&mut rows, |row| row.cell()),
            Order::FullestFirst => {
                sort_by_key(&mut rows, |row| row.0);
                let huge = rows.partition_point(|row| row.count().is_none());
                rows[..huge].sort_by_key(|row| Reverse(counts[row.index()]));
            }
        }
        Self { rows, counts: counts.into(), figures }
    }

    pub(crate) const fn bytes_of_a_cell(figures: usize) -> usize {
        size_of::<Row>() + 8 * (1 + figures)
    }

    /// Returns about the memory that it takes.
    pub const fn bytes(&self) -> usize {
        self.rows.len() * Self::bytes_of_a_cell(self.figures.len())
    }

    /// Returns the cells, in their order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Returns the counts of some cells, and an array for each figure.
    pub fn columns(&self, rows: &[Row]) -> Vec<ArrayRef> {
        let count =
            |row: &Row| row.count().map_or_else(|| self.counts.value(row.index()), i64::from);
        let counts = Int64Array::from_iter_values(rows.iter().map(count));
        let figures = self.figures.iter().map(|array| match array.data_type() {
            DataType::Int64 => taken::<Int64Type>(array.as_primitive(), rows),
            DataType::Float64 => taken::<Float64Type>(array.as_primitive(), rows),
            _ => taken::<Decimal128Type>(array.as_primitive(), rows),
        });
        [Arc::new(counts) as _].into_iter().chain(figures).collect()
    }
}
