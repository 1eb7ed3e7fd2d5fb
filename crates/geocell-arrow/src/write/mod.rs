//! From the results of blocks to Arrow's arrays.

mod ragged;
mod text;

use std::sync::Arc;

use arrow_array::{
    Array, ArrayRef, ArrowPrimitiveType, Int64Array, PrimitiveArray, StructArray, UInt64Array,
    types::Float64Type,
};
use arrow_buffer::{NullBuffer, ScalarBuffer};
use arrow_schema::Field;
pub(crate) use ragged::{Part, Ragged, STRIDE};
pub(crate) use text::texts;

use crate::{CellType, Column, Options, error::Result, grid::id::Id, job::Results};

pub(crate) fn numbers<T: ArrowPrimitiveType>(
    ([values], nulls): Results<[Vec<T::Native>; 1]>,
) -> ArrayRef {
    Arc::new(PrimitiveArray::<T>::new(values.into(), nulls))
}

/// Valid IDs in the type that is wanted.
pub(crate) fn cells<C: Id>(
    (ids, nulls): Results<Vec<u64>>,
    cell_type: CellType,
    options: &Options,
) -> Result<ArrayRef> {
    let ids = ScalarBuffer::from(ids);
    Ok(match cell_type {
        CellType::UInt64 => Arc::new(UInt64Array::new(ids, nulls)),
        CellType::Int64 => Arc::new(Int64Array::new(ids.into_inner().into(), nulls)),
        _ => texts::<C>(&Column::from(&UInt64Array::new(ids, nulls)), cell_type, options)?,
    })
}

pub(crate) fn pairs<'a>(
    fields: impl IntoIterator<Item = (&'a str, ArrayRef)>,
    nulls: Option<NullBuffer>,
) -> ArrayRef {
    let field = |(name, array): (&str, ArrayRef)| {
        (Field::new(name, array.data_type().clone(), true), array)
    };
    let (fields, arrays): (Vec<_>, _) = fields.into_iter().map(field).unzip();
    Arc::new(StructArray::new(fields.into(), arrays, nulls))
}

pub(crate) fn places(angles: [Vec<f64>; 2], nulls: Option<NullBuffer>) -> ArrayRef {
    let [lats, lngs] = angles.map(|angles| numbers::<Float64Type>(([angles], nulls.clone())));
    pairs([("lat", lats), ("lng", lngs)], nulls)
}
