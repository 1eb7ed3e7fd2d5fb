//! What is asked of each block of a file.

use std::sync::Arc;

use arrow_array::{ArrayRef, new_null_array};
use arrow_schema::Field;

use crate::{
    error::{Error, Result, ensure},
    log::Log,
    settings::DecimalMark,
    values::{
        geometry::{self, Geometry},
        print::spell,
        types::Types,
    },
};

/// Where a column's values come from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    /// The file's column with this index.
    Index(usize),
    /// One value for all rows, as in `year=2026/`, or none for a column that only other files have.
    Constant(Option<String>),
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
}

impl WholeColumn {
    pub(crate) fn of_text(key: Key, name: &str, types: Types) -> Self {
        Self { key, field: types.field(name), types, mark: DecimalMark::Point, is_geometry: false }
    }

    pub(crate) fn of_arrow(key: Key, field: Field, is_geometry: bool) -> Self {
        Self {
            types: Types::of_arrow(field.data_type()),
            key,
            field,
            mark: DecimalMark::Point,
            is_geometry,
        }
    }

    /// Gives an array this column's type, where another file has made that a different one.
    pub(crate) fn conform(&self, own: &Field, array: &ArrayRef) -> Result<ArrayRef> {
        if array.data_type() == self.field.data_type() {
            return Ok(array.clone());
        } else if Geometry::of_field(&self.field).is_some() {
            return Ok(Arc::new(geometry::to_wkb(own, array)?));
        }
        let cast = |array: &ArrayRef, to| arrow_cast::cast(array, to).map_err(Error::of_data);
        if self.field.data_type().is_string() {
            return cast(&(Arc::new(spell(own, array)?) as _), self.field.data_type());
        }
        let widened = cast(array, self.field.data_type())?;
        let is_exact =
            !own.data_type().is_integer() || *cast(&widened, own.data_type())? == **array;
        ensure!(
            is_exact,
            Value,
            "{:?} has integers that do not fit the floats of another file",
            own.name()
        );
        Ok(widened)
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
            _ => read(index, column),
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
