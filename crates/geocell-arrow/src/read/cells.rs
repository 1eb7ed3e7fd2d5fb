use std::marker::PhantomData;

use arrow_array::{
    Array, ArrayAccessor, ArrayRef,
    cast::AsArray,
    types::{Decimal128Type, Int64Type, UInt64Type},
};
use arrow_buffer::ScalarBuffer;
use arrow_schema::DataType;

use super::{numbers::floats, wrong_type};
use crate::{
    CellType, Column, Error, Invalid, Options,
    block::{Block, Rows, which},
    error::Result,
    grid::id::Id,
    invalid::Checked,
};

const EXPECTED: &str = "cells are 64-bit integers or strings";
const NOT_FLOATS: &str =
    "a float has lost a cell's last digits, so cells are 64-bit integers or strings";

/// The IDs of a block, which are not yet checked. Text that is no cell has 0.
pub(crate) struct Ids<C> {
    pub(crate) bits: ScalarBuffer<u64>,
    /// What they were read from.
    array: ArrayRef,
    grid: PhantomData<C>,
}

impl<C: Id> Ids<C> {
    #[inline(always)]
    pub(crate) fn at(&self, row: usize) -> Checked<C> {
        C::try_from(self.bits[row]).map_err(|cause| self.fault(row, &cause))
    }

    /// What is wrong with a row that a batch has marked, if that is the ID's own fault.
    pub(crate) fn cause(&self, row: usize) -> String {
        self.at(row).err().map(|invalid| invalid.to_string()).unwrap_or_default()
    }

    #[cold]
    fn fault(&self, row: usize, cause: &dyn std::fmt::Display) -> Invalid {
        match text_at(&self.array, row).map(C::of_text) {
            Some(Err(invalid)) => invalid,
            _ if self.array.data_type().is_signed_integer() => {
                C::refusal(&self.bits[row].cast_signed(), cause)
            }
            _ => C::refusal(&self.bits[row], cause),
        }
    }
}

impl Block<'_> {
    /// Integers are not copied.
    pub(crate) fn ids<C: Id>(&mut self, column: &Column) -> Result<Ids<C>> {
        let array = self.array_of_no_numbers(column)?;
        let bits = match array.data_type() {
            DataType::UInt64 => array.as_primitive::<UInt64Type>().values().clone(),
            DataType::Int64 => array.as_primitive::<Int64Type>().values().inner().clone().into(),
            DataType::Utf8 => self.parse::<C>(array.as_string::<i32>()),
            DataType::LargeUtf8 => self.parse::<C>(array.as_string::<i64>()),
            DataType::Utf8View => self.parse::<C>(array.as_string_view()),
            // Spark reads an unsigned column of Parquet as decimals. What is beyond 64 bits is no cell.
            DataType::Decimal128(19.., 0) => {
                let id =
                    |&it: &i128| u64::try_from(it).or(i64::try_from(it).map(i64::cast_unsigned));
                array
                    .as_primitive::<Decimal128Type>()
                    .values()
                    .iter()
                    .map(|it| id(it).unwrap_or(u64::MAX))
                    .collect()
            }
            // SQL gives a small literal a small type. A float holds those exactly.
            small if small.is_integer() => {
                floats(&array).iter().flatten().map(|&it| (it as i64).cast_unsigned()).collect()
            }
            DataType::Null => vec![0; array.len()].into(),
            other => {
                return Err(wrong_type(
                    if other.is_floating() { NOT_FLOATS } else { EXPECTED },
                    &array,
                ));
            }
        };
        let has_zero = || bits.iter().fold(false, |has_zero, &id| has_zero | (id == 0));
        if column.zero_is_null && array.data_type().is_integer() && has_zero() {
            self.keep(which(&bits, |&id| id != 0));
        }
        Ok(Ids { bits, array, grid: PhantomData })
    }

    fn parse<'t, C: Id>(
        &mut self,
        texts: impl ArrayAccessor<Item = &'t str> + Copy,
    ) -> ScalarBuffer<u64> {
        let mut ids = vec![0; texts.len()];
        if C::parse((0..texts.len()).map(|row| texts.value(row)), &mut ids) > 0 {
            let mut missing = Vec::new();
            for (row, id) in ids.iter_mut().enumerate().filter(|(_, id)| **id == 0) {
                match texts.value(row) {
                    text if C::is_none(text) => missing.push(row),
                    text => *id = C::read(text).map_or(0, C::into),
                }
            }
            self.nullify(&missing);
        }
        ids.into()
    }

    /// The cell of each row that is not null.
    pub(crate) fn cells<C: Id>(&mut self, column: &Column) -> Result<Rows<C>> {
        let ids = self.ids::<C>(column)?;
        self.each(|row| ids.at(row))
    }

    /// The cells in each row's list, without its nulls.
    pub(crate) fn cell_lists<C: Id>(&mut self, column: &Column) -> Result<Rows<Vec<C>>> {
        let (lists, outer) = (self.array(column)?, self.for_items(0));
        let cells_of = |items: ArrayRef| {
            let mut items_column = Column::from(&items);
            items_column.zero_is_null = column.zero_is_null;
            let cells = outer.for_items(items.len()).cells::<C>(&items_column)?;
            Ok(cells.into_iter().flatten().collect())
        };
        // The type of the items is wrong for all rows or for none.
        let items = item_type(lists.data_type())
            .ok_or_else(|| wrong_type("the chunks are all lists", &lists))?;
        cells_of(arrow_array::new_empty_array(items))?;
        self.each(|row| {
            cells_of(list_at(&lists, row)).map_err(|error| match error {
                Error::Row { cause, .. } => cause,
                other => other.to_string(),
            })
        })
    }
}

fn text_at(array: &dyn Array, row: usize) -> Option<&str> {
    match array.data_type() {
        DataType::Utf8 => Some(array.as_string::<i32>().value(row)),
        DataType::LargeUtf8 => Some(array.as_string::<i64>().value(row)),
        DataType::Utf8View => Some(array.as_string_view().value(row)),
        _ => None,
    }
}

/// Takes an array that has an [`item_type`].
pub(super) fn list_at(lists: &dyn Array, row: usize) -> ArrayRef {
    match lists.data_type() {
        DataType::List(_) => lists.as_list::<i32>().value(row),
        DataType::LargeList(_) => lists.as_list::<i64>().value(row),
        DataType::ListView(_) => lists.as_list_view::<i32>().value(row),
        DataType::LargeListView(_) => lists.as_list_view::<i64>().value(row),
        _ => lists.as_fixed_size_list().value(row),
    }
}

pub(super) fn item_type(list: &DataType) -> Option<&DataType> {
    match list {
        DataType::List(item)
        | DataType::LargeList(item)
        | DataType::ListView(item)
        | DataType::LargeListView(item)
        | DataType::FixedSizeList(item, _) => Some(item.data_type()),
        _ => None,
    }
}

impl Column {
    /// Returns whether each row is a list.
    pub fn is_list(&self) -> bool {
        item_type(self.value_type()).is_some()
    }
}

/// The type for cells that come of a column of cells, or of lists of them.
pub(crate) fn cell_type(column: &Column, options: &Options) -> CellType {
    let given = match item_type(column.value_type()).unwrap_or(column.value_type()) {
        DataType::Dictionary(_, values) => values,
        plain => plain,
    };
    options.cell_type.unwrap_or(match given {
        DataType::Int64 => CellType::Int64,
        DataType::Utf8 => CellType::Utf8,
        DataType::LargeUtf8 => CellType::LargeUtf8,
        DataType::Utf8View => CellType::Utf8View,
        _ => CellType::UInt64,
    })
}
