use std::marker::PhantomData;

use arrow_array::{
    Array, ArrayAccessor, ArrayRef,
    cast::AsArray,
    types::{Decimal128Type, Int64Type, UInt64Type},
};
use arrow_buffer::{BooleanBuffer, ScalarBuffer};
use arrow_schema::DataType;

use super::{numbers::floats, wrong_type};
use crate::{
    CellType, Column, Error, Options,
    block::{Block, which},
    error::Result,
    grid::batch::ColumnCell,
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

impl<C: ColumnCell> Ids<C> {
    #[inline]
    pub(crate) fn cell(&self, row: usize) -> std::result::Result<C, String> {
        C::try_from(self.bits[row]).map_err(|error| self.fault(row, &error))
    }

    /// What is wrong with a row that a batch has marked, if that is the cell's own fault.
    pub(crate) fn cause(&self, row: usize) -> String {
        self.cell(row).err().unwrap_or_default()
    }

    #[cold]
    fn fault(&self, row: usize, error: &dyn std::fmt::Display) -> String {
        let (value, cause) = match text_at(&self.array, row) {
            Some(text) => {
                let cause = text.parse::<C>().err().map(|it| it.to_string());
                (format!("{:?}", &text[..text.floor_char_boundary(64)]), cause)
            }
            None if self.array.data_type().is_signed_integer() => {
                (self.bits[row].cast_signed().to_string(), None)
            }
            None => (self.bits[row].to_string(), None),
        };
        format!(
            "{value} is not an {} cell: {}",
            C::GRID,
            cause.unwrap_or_else(|| error.to_string())
        )
    }
}

impl Block<'_> {
    /// Integers are not copied.
    pub(crate) fn ids<C: ColumnCell>(&mut self, column: &Column) -> Result<Ids<C>> {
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

    fn parse<'t, C: ColumnCell>(
        &mut self,
        texts: impl ArrayAccessor<Item = &'t str> + Copy,
    ) -> ScalarBuffer<u64> {
        let mut ids = vec![0; texts.len()];
        if C::parse((0..texts.len()).map(|row| texts.value(row)), &mut ids) > 0 {
            let is_given = |row: usize| ids[row] != 0 || !C::is_none(texts.value(row));
            self.keep(BooleanBuffer::collect_bool(ids.len(), is_given));
        }
        ids.into()
    }

    /// The cell of each row that is not null.
    pub(crate) fn cells<C: ColumnCell>(&mut self, column: &Column) -> Result<Vec<Option<C>>> {
        let ids = self.ids::<C>(column)?;
        self.each(|row| ids.cell(row))
    }

    /// The cells in each row's list, without its nulls.
    pub(crate) fn cell_lists<C: ColumnCell>(
        &mut self,
        column: &Column,
    ) -> Result<Vec<Option<Vec<C>>>> {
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
            let items = match lists.data_type() {
                DataType::List(_) => lists.as_list::<i32>().value(row),
                DataType::LargeList(_) => lists.as_list::<i64>().value(row),
                DataType::ListView(_) => lists.as_list_view::<i32>().value(row),
                DataType::LargeListView(_) => lists.as_list_view::<i64>().value(row),
                _ => lists.as_fixed_size_list().value(row),
            };
            cells_of(items).map_err(|error| match error {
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

fn item_type(list: &DataType) -> Option<&DataType> {
    match list {
        DataType::List(item)
        | DataType::LargeList(item)
        | DataType::ListView(item)
        | DataType::LargeListView(item)
        | DataType::FixedSizeList(item, _) => Some(item.data_type()),
        _ => None,
    }
}

pub(crate) fn is_list(column: &Column) -> bool {
    item_type(column.value_type()).is_some()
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
