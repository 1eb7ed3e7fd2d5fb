//! What is asked of each block of a file.

use std::sync::Arc;

use arrow_array::{Array, ArrayRef, new_null_array};
use arrow_schema::Field;
use geocell_arrow::grid::Grid;

use crate::{
    error::{Result, error},
    log::Log,
    settings::DecimalMark,
    values::{
        cell::ids_as_cells,
        geometry::{self, Geometry},
        marks,
        print::spell,
        types::Types,
        widen::widen,
    },
};

/// Where a column's values come from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    /// The file's column with this index.
    Index(usize),
    /// One value for all rows, as in `year=2026/`, or none for a column that only other files have.
    Constant(Option<String>),
    /// pandas' index, where it is in the footer alone.
    #[cfg(feature = "parquet")]
    RangeIndex,
    /// These four are parts of a feature. `Members` has all its properties as JSON, each after a comma.
    Property(String),
    Members,
    Id,
    Geometry,
}

/// A column of a table that is read whole.
#[derive(Clone, Debug)]
pub(crate) struct WholeColumn {
    pub(crate) key: Key,
    pub(crate) field: Field,
    /// The types that hold all its values, and the mark of its numbers in text.
    pub(crate) types: Types,
    pub(crate) mark: DecimalMark,
    /// Whether it can be the geometry of an output.
    pub(crate) is_geometry: bool,
    /// Whether the file gives it a type. In text, its values do.
    pub(crate) is_typed: bool,
    /// Whether it is known to have no values, so that any type will do.
    pub(crate) is_empty: bool,
    /// The grid of its IDs, if they are to be spelled as cells.
    pub(crate) ids_of: Option<Grid>,
}

impl WholeColumn {
    pub(crate) fn of_text(key: Key, name: &str, types: Types) -> Self {
        Self { types, is_typed: false, ..Self::of_arrow(key, types.field(name), false) }
    }

    pub(crate) fn of_arrow(key: Key, field: Field, is_geometry: bool) -> Self {
        Self {
            types: Types::of_arrow(&field),
            is_empty: field.data_type().is_null(),
            key,
            field,
            mark: DecimalMark::Point,
            is_geometry,
            is_typed: true,
            ids_of: None,
        }
    }

    /// Gives an array this column's type, where another file has made that a different one.
    pub(crate) fn conform(&self, own: &Field, array: &ArrayRef) -> Result<ArrayRef> {
        let to = self.field.data_type();
        let is_spelled =
            to.is_string() && !(own.data_type().is_string() && marks::agree(own, &self.field));
        let conformed = if array.logical_null_count() == array.len()
            || (array.data_type() == to && !is_spelled)
        {
            widen(array, to)
        } else if is_spelled {
            arrow_cast::cast(&spell(own, array, marks::is_json(&self.field))?, to)
        } else if Geometry::of_field(&self.field).is_some() {
            return Ok(Arc::new(geometry::to_wkb(own, array)?));
        } else {
            widen(array, to)
        };
        let name = own.name();
        conformed.map_err(|_| {
            error!(Value, "{name:?} has values that do not fit {to}, which another file needs")
        })
    }
}

/// What all blocks of a file share.
pub(crate) struct Request {
    /// The subject's columns, and then those of numbers, each with what to call it in a message.
    pub(crate) wanted: Vec<(Key, String)>,
    /// The columns to give as arrays besides.
    pub(crate) whole: Vec<WholeColumn>,
    /// Whether a feature's property `id` stands in for a missing ID, and is not repeated.
    pub(crate) merges_ids: bool,
    pub(crate) skips_invalid: bool,
    pub(crate) log: Arc<Log>,
}

impl Request {
    /// An array for each of the whole columns. `read` gives those that are in the file, by their index here.
    pub(crate) fn arrays(
        &self,
        len: usize,
        mut read: impl FnMut(usize, &WholeColumn) -> Result<ArrayRef>,
    ) -> Result<Vec<ArrayRef>> {
        let array = |(index, column): (usize, &WholeColumn)| match &column.key {
            Key::Constant(None) => Ok(new_null_array(column.field.data_type(), len)),
            Key::Constant(Some(value)) => {
                let all = std::iter::repeat_n(value.as_str(), len);
                Ok(column.types.array(
                    column.mark,
                    all.clone().map(str::as_bytes),
                    all.map(|text| Some(text.into())),
                ))
            }
            _ => {
                read(index, column).map(|array| column.ids_of.into_iter().fold(array, ids_as_cells))
            }
        };
        self.whole.iter().enumerate().map(array).collect()
    }
}

impl Key {
    /// In a format whose columns all have one.
    pub(crate) const fn index(&self) -> usize {
        if let Self::Index(index) = *self { index } else { usize::MAX }
    }
}
