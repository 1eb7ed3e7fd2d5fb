//! Rows of figures, sorted on disk by any key.
//!
//! A record of the external sort has a fixed size, and a row has as many figures as the user asks for. So each
//! figure is sorted by itself, under the row's key, and the sorted lists are read side by side. A null has no record.

use std::{iter::Peekable, sync::Arc};

use arrow_array::{
    Array, ArrayRef, Decimal128Array, Float64Array, Int64Array,
    cast::AsArray,
    types::{Decimal128Type, Float64Type, Int64Type},
};
use arrow_schema::{DataType, Field};
use geocell_sort::{Record, Sorted, Sorter};

use crate::{Budget, Error};

/// Rows on their way to being sorted.
#[derive(Debug)]
pub struct RowSorter<K> {
    keys: Sorter<K>,
    /// The bits of a float, or a whole number.
    figures: Vec<Sorter<(K, u128)>>,
}

/// Sorted rows, which can be read any number of times.
#[derive(Debug)]
pub struct SortedRows<K> {
    keys: Sorted<K>,
    figures: Vec<Sorted<(K, u128)>>,
}

#[expect(clippy::missing_errors_doc, reason = "each fails if a scratch file does")]
impl<K: Record + Ord> RowSorter<K> {
    /// Returns a sorter for rows of so many figures. It may take the budget divided by `divisor`.
    pub fn new(figures: usize, budget: &Budget, divisor: usize) -> Self {
        let scratch = budget.scratch(divisor * (1 + figures));
        Self {
            keys: Sorter::new(&scratch),
            figures: (0..figures).map(|_| Sorter::new(&scratch)).collect(),
        }
    }

    /// Adds a row of some arrays of figures. No other row may have its key.
    pub fn push(&mut self, key: K, figures: &[ArrayRef], row: usize) -> Result<(), Error> {
        self.keys.push(key)?;
        for (sorter, array) in
            self.figures.iter_mut().zip(figures).filter(|(_, array)| array.is_valid(row))
        {
            let bits = match array.data_type() {
                DataType::Float64 => {
                    array.as_primitive::<Float64Type>().value(row).to_bits().into()
                }
                DataType::Int64 => array.as_primitive::<Int64Type>().value(row).into(),
                _ => array.as_primitive::<Decimal128Type>().value(row),
            };
            sorter.push((key, bits.cast_unsigned()))?;
        }
        Ok(())
    }

    /// Sorts the last rows.
    pub fn finish(self) -> Result<SortedRows<K>, Error> {
        let figures = self.figures.into_iter().map(Sorter::finish).collect::<Result<_, _>>()?;
        Ok(SortedRows { keys: self.keys.finish()?, figures })
    }
}

impl<K: Record + Ord> SortedRows<K> {
    pub(crate) const fn len(&self) -> u64 {
        self.keys.len()
    }

    /// Returns the keys of `len` rows at a time, with an array for each of the `figures`. A batch goes on for as
    /// long as the next key `belongs` with its last.
    pub fn batches<'a>(
        &'a self,
        figures: &'a [Field],
        len: usize,
        belongs: fn(&K, &K) -> bool,
    ) -> impl Iterator<Item = Result<(Vec<K>, Vec<ArrayRef>), Error>> {
        let mut keys = self.keys.iter().peekable();
        let mut values = Vec::from_iter(self.figures.iter().map(|sorted| sorted.iter().peekable()));
        let mut next = move || {
            let mut batch = Vec::with_capacity(len);
            while let Some(key) = next_if(&mut keys, |key| {
                batch.len() < len || belongs(&batch[batch.len() - 1], key)
            })? {
                batch.push(key);
            }
            let array = |(values, field): (&mut _, &Field)| {
                let of_row =
                    |key: &K| Ok(next_if(values, |(own, _)| own == key)?.map(|(_, bits)| bits));
                Ok(to_array(
                    batch.iter().map(of_row).collect::<Result<_, Error>>()?,
                    field.data_type(),
                ))
            };
            let arrays = values.iter_mut().zip(figures).map(array).collect::<Result<_, Error>>()?;
            Ok((!batch.is_empty()).then_some((batch, arrays)))
        };
        std::iter::from_fn(move || next().transpose())
    }
}

#[inline]
fn next_if<T>(
    records: &mut Peekable<impl Iterator<Item = Result<T, geocell_sort::Error>>>,
    is_wanted: impl FnOnce(&T) -> bool,
) -> Result<Option<T>, Error> {
    Ok(records.next_if(|record| record.as_ref().map_or(true, is_wanted)).transpose()?)
}

fn to_array(bits: Vec<Option<u128>>, data_type: &DataType) -> ArrayRef {
    let bits = bits.into_iter();
    match data_type {
        DataType::Float64 => {
            Arc::new(Float64Array::from_iter(bits.map(|bits| Some(f64::from_bits(bits? as u64)))))
        }
        DataType::Int64 => Arc::new(Int64Array::from_iter(bits.map(|bits| Some(bits? as i64)))),
        decimal => Arc::new(
            Decimal128Array::from_iter(bits.map(|bits| Some(bits?.cast_signed())))
                .with_data_type(decimal.clone()),
        ),
    }
}
