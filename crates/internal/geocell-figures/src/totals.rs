//! The finished figures, as Arrow columns.

use std::{convert::Infallible, sync::Arc};

use arrow_array::{ArrayRef, Decimal128Array, Float64Array, Int64Array};
use arrow_schema::{DataType, Field};

use crate::{
    Error, Kind, Plan,
    gatherer::Shard,
    numbers::{Nature, Number},
};

/// The most digits of Arrow's decimals of 128 bits.
const DIGITS: u8 = 38;

/// The figures of all cells.
#[derive(Debug)]
pub struct Totals {
    shards: Vec<Shard>,
    figures: Vec<Finished>,
}

#[derive(Debug)]
struct Finished {
    field: Field,
    kind: Kind,
    column: usize,
    nature: Nature,
}

/// A cell of some [`Totals`].
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// Its ID.
    pub cell: u64,
    count: u64,
    shard: u32,
    index: u32,
}

impl Totals {
    pub(crate) fn new(plan: &Plan, shards: Vec<Shard>, natures: &[Nature]) -> Result<Self, Error> {
        let mut totals = Self { shards, figures: Vec::new() };
        for &(ref figure, column) in &plan.figures {
            let (kind, nature) =
                (figure.kind, natures.get(column).copied().unwrap_or(Nature::Whole));
            let largest = || {
                let numbers = totals.rows().filter_map(|row| totals.whole(row, kind, column));
                let largest = numbers.map(i128::unsigned_abs).max().unwrap_or(0);
                let fits = largest < 10_u128.pow(DIGITS.into());
                fits.then_some(largest).ok_or_else(|| Error::Overflow(figure.to_string()))
            };
            let data_type = match (kind, nature) {
                (Kind::Mean, _) | (_, Nature::Real) => DataType::Float64,
                (_, Nature::Decimal(scale)) => {
                    largest().map(|_| DataType::Decimal128(DIGITS, scale))?
                }
                _ if i64::try_from(largest()?).is_ok() => DataType::Int64,
                _ => DataType::Decimal128(DIGITS, 0),
            };
            let field = Field::new(figure.to_string(), data_type, true);
            totals.figures.push(Finished { field, kind, column, nature });
        }
        Ok(totals)
    }

    /// Returns the fields of `count` and of the figures. Those of whole numbers are `Int64` if all fit.
    pub fn fields(&self) -> Vec<Field> {
        let count = Field::new("count", DataType::Int64, false);
        [count].into_iter().chain(self.figures.iter().map(|it| it.field.clone())).collect()
    }

    /// Returns the cells, in no particular order.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        self.shards.iter().zip(0..).flat_map(|(cells, shard)| {
            let row = move |(&(cell, count), index)| Row { cell, count, shard, index };
            cells.cells.iter().zip(0..).map(row)
        })
    }

    /// Returns the cells with the most rows first, and those with as many in the order of their IDs.
    pub fn fullest_first(&self) -> Vec<Row> {
        self.sorted(|row| u128::from(!row.count) << 64 | u128::from(row.cell))
    }

    /// Returns the cells in the order of their IDs.
    pub fn by_cell(&self) -> Vec<Row> {
        self.sorted(|row| row.cell)
    }

    /// Cuts the rows at their medians into a part for each core, and sorts the parts at once.
    fn sorted<K: Ord>(&self, key: impl Fn(&Row) -> K + Sync) -> Vec<Row> {
        let mut rows = Vec::with_capacity(self.shards.iter().map(|it| it.cells.len()).sum());
        self.rows().for_each(|row| rows.push(row));
        let (cores, mut parts) = (geocell_stream::cores(), vec![&mut rows[..]]);
        while parts.len() < cores && parts[0].len() > 1 << 14 {
            let halves = parts.into_iter().flat_map(|part| {
                let (lower, _, upper) = part.select_nth_unstable_by_key(part.len() / 2, &key);
                [lower, upper]
            });
            parts = halves.collect();
        }
        let Ok(_) = geocell_stream::share(parts, cores, &|| false, |part, _| {
            part.sort_unstable_by_key(&key);
            Ok::<_, Infallible>(())
        });
        rows
    }

    /// Returns an array for each of the [`fields`](Self::fields). A cell without values has nulls.
    pub fn columns(&self, rows: &[Row]) -> Vec<ArrayRef> {
        let counts = Int64Array::from_iter_values(rows.iter().map(|row| row.count as i64));
        let array = |figure: &Finished| -> ArrayRef {
            let wholes = || rows.iter().map(|&row| self.whole(row, figure.kind, figure.column));
            match figure.field.data_type() {
                DataType::Int64 => {
                    Arc::new(Int64Array::from_iter(wholes().map(|it| Some(it? as i64))))
                }
                DataType::Float64 => Arc::new(Float64Array::from_iter(
                    rows.iter().map(|&row| self.real(row, figure)),
                )),
                decimal => {
                    Arc::new(Decimal128Array::from_iter(wholes()).with_data_type(decimal.clone()))
                }
            }
        };
        [Arc::new(counts) as _].into_iter().chain(self.figures.iter().map(array)).collect()
    }

    /// A sum, minimum or maximum of whole numbers. A sum that is too large is the largest number.
    #[inline]
    fn whole(&self, row: Row, kind: Kind, column: usize) -> Option<i128> {
        let (states, index) =
            (&self.shards[row.shard as usize].columns[column], row.index as usize);
        let extreme = match kind {
            Kind::Sum | Kind::Mean => {
                let sum = &states.sums[index];
                return (sum.count > 0).then(|| sum.to_whole().unwrap_or(i128::MAX));
            }
            Kind::Min => states.minima[index],
            Kind::Max => states.maxima[index],
        };
        if let Some(Number::Whole(whole)) = extreme { Some(whole) } else { None }
    }

    fn real(&self, row: Row, figure: &Finished) -> Option<f64> {
        let (states, index) =
            (&self.shards[row.shard as usize].columns[figure.column], row.index as usize);
        let sum = || Some(&states.sums[index]).filter(|sum| sum.count > 0);
        let unit = if let Nature::Decimal(scale) = figure.nature {
            libm::exp10(scale.into())
        } else {
            1.0
        };
        match figure.kind {
            Kind::Sum => Some(sum()?.to_f64()),
            Kind::Mean => sum().map(|sum| sum.to_f64() / (sum.count as f64 * unit)),
            Kind::Min => states.minima[index].map(Number::to_f64),
            Kind::Max => states.maxima[index].map(Number::to_f64),
        }
    }
}
