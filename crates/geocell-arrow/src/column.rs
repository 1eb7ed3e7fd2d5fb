use std::{ops::Range, sync::Arc};

use arrow_array::{
    Array, ArrayRef, Datum, Float64Array, Scalar, UInt64Array,
    cast::AsArray,
    make_array, new_empty_array, new_null_array,
    types::{Float64Type, UInt64Type},
};
use arrow_data::transform::MutableArrayData;
use arrow_schema::DataType;

use crate::{CellId, CellIndex, Error, Level, Resolution, error::Result};

/// An argument: an array, several chunks in a row, or one value for all rows. [`From`] makes one of a
/// reference to any array, and of a `Scalar`, a number, a resolution, a level or a cell. It shares the
/// arrays' memory.
#[derive(Clone, Debug)]
pub struct Column {
    /// Each with the row that it starts at. There is at least one.
    chunks: Vec<(usize, ArrayRef)>,
    /// The number of rows, or `None` for a scalar.
    len: Option<usize>,
    pub(crate) zero_is_null: bool,
}

impl Column {
    /// Returns the rows of several arrays, one after another.
    pub fn chunked(arrays: impl IntoIterator<Item = ArrayRef>) -> Self {
        let mut len = 0;
        let mut chunks = Vec::from_iter(arrays.into_iter().map(|array| {
            len += array.len();
            (len - array.len(), array)
        }));
        if chunks.is_empty() {
            chunks.push((0, new_empty_array(&DataType::Null)));
        }
        Self { chunks, len: Some(len), zero_is_null: false }
    }

    /// Takes a cell of 0 for a null, and not for an invalid cell. It is for data that has no other way
    /// to say so.
    pub fn with_zero_as_null(self) -> Self {
        Self { zero_is_null: true, ..self }
    }

    /// Returns about the bytes of its values.
    pub fn bytes(&self) -> usize {
        self.chunks
            .iter()
            .filter_map(|(_, chunk)| chunk.to_data().get_slice_memory_size().ok())
            .sum()
    }

    pub(crate) const fn len(&self) -> Option<usize> {
        self.len
    }

    /// The type of the values, whether or not they are in a dictionary.
    pub(crate) fn value_type(&self) -> &DataType {
        match self.chunks[0].1.data_type() {
            DataType::Dictionary(_, values) => values,
            plain => plain,
        }
    }

    pub(crate) fn starts(&self) -> impl Iterator<Item = usize> {
        self.chunks.iter().map(|&(start, _)| start)
    }

    /// Some rows of one chunk, as an array without a dictionary.
    pub(crate) fn rows(&self, rows: Range<usize>) -> Result<ArrayRef> {
        let array = if self.len.is_some() {
            let (start, chunk) =
                &self.chunks[self.chunks.partition_point(|it| it.0 <= rows.start) - 1];
            chunk.slice(rows.start - start, rows.len())
        } else {
            repeat(&self.chunks[0].1, rows.len())?
        };
        let Some(dictionary) = array.as_any_dictionary_opt() else { return Ok(array) };
        if dictionary.values().is_empty() {
            return Ok(new_null_array(dictionary.values().data_type(), array.len()));
        }
        let keys = dictionary.normalized_keys().into_iter().enumerate();
        take(dictionary.values(), keys.map(|(row, key)| array.is_valid(row).then_some(key)))
    }

    fn scalar(array: impl Array + 'static) -> Self {
        Self { len: None, ..Self::chunked([Arc::new(array) as ArrayRef]) }
    }
}

/// The one value of an array, `len` times.
fn repeat(value: &dyn Array, len: usize) -> Result<ArrayRef> {
    Ok(match value.data_type() {
        DataType::Float64 if value.is_valid(0) => {
            Arc::new(Float64Array::from_value(value.as_primitive::<Float64Type>().value(0), len))
        }
        DataType::UInt64 if value.is_valid(0) => {
            Arc::new(UInt64Array::from_value(value.as_primitive::<UInt64Type>().value(0), len))
        }
        _ => take(value, std::iter::repeat_n(Some(0), len))?,
    })
}

/// The values at some places, with a null for `None`.
fn take(
    values: &dyn Array,
    places: impl ExactSizeIterator<Item = Option<usize>>,
) -> Result<ArrayRef> {
    let values = values.to_data();
    let mut taken = MutableArrayData::new(vec![&values], true, places.len());
    for place in places {
        match place {
            Some(place) => taken.try_extend(0, place, place + 1),
            None => taken.try_extend_nulls(1),
        }
        .map_err(|_| Error::TooMuchText)?;
    }
    Ok(make_array(taken.freeze()))
}

impl<T: Array + ?Sized> From<&T> for Column {
    fn from(array: &T) -> Self {
        Self::chunked([array.slice(0, array.len())])
    }
}

impl<T: Array> From<Scalar<T>> for Column {
    fn from(scalar: Scalar<T>) -> Self {
        Self { len: None, ..scalar.get().0.into() }
    }
}

impl From<f64> for Column {
    fn from(number: f64) -> Self {
        Self::scalar(Float64Array::from(vec![number]))
    }
}

macro_rules! from_integers {
    ($($name:ty => $integer:expr),+) => {$(
        impl From<$name> for Column {
            fn from(value: $name) -> Self {
                Self::scalar(UInt64Array::from(vec![u64::from($integer(value))]))
            }
        }
    )+};
}

from_integers! {
    u32 => u32::from, Resolution => Resolution::get, Level => Level::get,
    CellIndex => CellIndex::get, CellId => CellId::get
}

/// The resolution or level of parents or children. [`From`] makes one of whatever makes a [`Column`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Size {
    /// One step from each cell's own.
    Next,
    /// This one.
    Given(Column),
}

impl<T: Into<Column>> From<T> for Size {
    fn from(size: T) -> Self {
        Self::Given(size.into())
    }
}
