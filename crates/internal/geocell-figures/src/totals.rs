//! The finished figures, as Arrow columns.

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

use crate::{Error, Plan, numbers::Nature, shard::Finished};

/// The most digits of Arrow's decimals of 128 bits.
const DIGITS: u8 = 38;

/// The figures of all cells.
#[derive(Debug)]
pub struct Totals {
    rows: Vec<Row>,
    /// The counts, and each figure's name and values, in the order that the rows first had.
    counts: Int64Array,
    figures: Vec<(String, ArrayRef)>,
}

/// A cell of some [`Totals`].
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
        .map(|nulls| NullBuffer::from_iter(rows.iter().map(|row| nulls.is_valid(row.index()))));
    Arc::new(PrimitiveArray::<T>::new(values, nulls).with_data_type(array.data_type().clone()))
}

impl Totals {
    pub(crate) fn new(
        plan: &Plan,
        natures: &[Nature],
        shards: Vec<Finished>,
    ) -> Result<Self, Error> {
        let (len, mut figures) = (shards.iter().map(|it| it.0.len()).sum(), Vec::new());
        u32::try_from(len).map_err(|_| Error::TooManyCells)?;
        for (at, &(ref figure, column)) in plan.figures.iter().enumerate() {
            let parts = || shards.iter().map(|it| &it.1[at]);
            let are_all = |data_type| parts().all(|it| *it.data_type() == data_type);
            let scale = if let Nature::Decimal(scale) = natures[column] { scale } else { 0 };
            let array: ArrayRef = if are_all(DataType::Float64) {
                Arc::new(joined::<Float64Type>(parts().map(|it| it.as_primitive().clone()), len))
            } else if are_all(DataType::Int64) && scale == 0 {
                Arc::new(joined::<Int64Type>(parts().map(|it| it.as_primitive().clone()), len))
            } else {
                let widened = |part: &ArrayRef| match part.as_primitive_opt::<Int64Type>() {
                    Some(narrow) => narrow.unary(i128::from),
                    None => part.as_primitive().clone(),
                };
                let all = joined::<Decimal128Type>(parts().map(widened), len);
                all.validate_decimal_precision(DIGITS)
                    .map_err(|_| Error::Overflow(figure.to_string()))?;
                Arc::new(all.with_data_type(DataType::Decimal128(DIGITS, scale)))
            };
            figures.push((figure.to_string(), array));
        }
        let (mut rows, mut counts) = (Vec::with_capacity(len), Vec::with_capacity(len));
        for (cells, _) in shards {
            rows.extend(
                (counts.len()..)
                    .zip(&cells)
                    .map(|(index, &(cell, count))| Row::new(cell, count, index)),
            );
            for &(_, count) in &cells {
                counts.push(i64::try_from(count).map_err(|_| Error::Count)?);
            }
        }
        Ok(Self { rows, counts: counts.into(), figures })
    }

    /// Returns the fields of `count` and of the figures. Those of whole numbers are `Int64` if all fit.
    pub fn fields(&self) -> Vec<Field> {
        let figures = self
            .figures
            .iter()
            .map(|(name, array)| Field::new(name, array.data_type().clone(), true));
        [Field::new("count", DataType::Int64, false)].into_iter().chain(figures).collect()
    }

    /// Returns the cells. Until they are sorted, their order is arbitrary.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Puts the cells with the most rows first, and those with as many in the order of their IDs.
    pub fn fullest_first(mut self) -> Self {
        sort_by_key(&mut self.rows, |row| row.0);
        let huge = self.rows.partition_point(|row| row.count().is_none());
        self.rows[..huge].sort_by_key(|row| Reverse(self.counts.value(row.index())));
        self
    }

    /// Puts the cells in the order of their IDs.
    pub fn by_cell(mut self) -> Self {
        sort_by_key(&mut self.rows, |row| row.cell());
        self
    }

    /// Returns an array for each of the [`fields`](Self::fields). A cell without values has nulls.
    pub fn columns(&self, rows: &[Row]) -> Vec<ArrayRef> {
        let count =
            |row: &Row| row.count().map_or_else(|| self.counts.value(row.index()), i64::from);
        let counts = Int64Array::from_iter_values(rows.iter().map(count));
        let figures = self.figures.iter().map(|(_, array)| match array.data_type() {
            DataType::Int64 => taken::<Int64Type>(array.as_primitive(), rows),
            DataType::Float64 => taken::<Float64Type>(array.as_primitive(), rows),
            _ => taken::<Decimal128Type>(array.as_primitive(), rows),
        });
        [Arc::new(counts) as _].into_iter().chain(figures).collect()
    }
}
