use std::sync::Arc;

use super::Value;
use crate::{
    Column, Error, Shapes, Size,
    error::Result,
    join::{Sites, Zones},
};

/// One argument for all rows. [`From`] makes one of whatever makes a [`Column`].
#[derive(Clone, Debug)]
pub enum Argument {
    /// It is left out, and so has its default.
    Absent,
    /// Numbers, IDs, sets or shapes.
    Column(Column),
    /// The two columns of a place, or those of digits.
    Columns(Vec<Column>),
    /// Shapes, with what their field says of them.
    Shapes(Box<Shapes>),
    /// The word of a choice.
    Text(String),
    /// A constant.
    Number(f64),
    /// True or false.
    Flag(bool),
    /// An index of polygons.
    Zones(Arc<Zones>),
    /// An index of places.
    Sites(Arc<Sites>),
}

impl Argument {
    /// Returns the columns that it has.
    pub fn columns(&self) -> &[Column] {
        match self {
            Self::Column(column) => std::slice::from_ref(column),
            Self::Columns(columns) => columns,
            Self::Shapes(shapes) => std::slice::from_ref(&shapes.column),
            _ => &[],
        }
    }

    pub(crate) fn column(&self) -> Result<&Column> {
        let [column] = self.columns() else { return Err(self.unexpected("a column")) };
        Ok(column)
    }

    pub(crate) fn place(&self) -> Result<[&Column; 2]> {
        let [lats, lngs] = self.columns() else {
            return Err(self.unexpected("latitudes and longitudes"));
        };
        Ok([lats, lngs])
    }

    pub(crate) fn shapes(&self) -> Result<Shapes> {
        let Self::Shapes(shapes) = self else { return self.column().cloned().map(Shapes::from) };
        Ok(Shapes::clone(shapes))
    }

    pub(crate) fn zones(&self) -> Result<&Zones> {
        let Self::Zones(zones) = self else { return Err(self.unexpected("an index of zones")) };
        Ok(zones)
    }

    pub(crate) fn sites(&self) -> Result<&Sites> {
        let Self::Sites(sites) = self else { return Err(self.unexpected("an index of sites")) };
        Ok(sites)
    }

    pub(crate) const fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    pub(crate) const fn is_set(&self) -> bool {
        matches!(self, Self::Flag(true))
    }

    /// What it is, if that is a word, a constant or a flag.
    pub(crate) fn value(&self) -> Value<'_> {
        match self {
            Self::Text(word) => Value::Text(word),
            &Self::Number(number) => Value::Number(number),
            &Self::Flag(flag) => Value::Flag(flag),
            _ => Value::Absent,
        }
    }

    /// What it is, in words.
    pub(super) fn describe(&self) -> String {
        match (self, self.columns().len()) {
            (Self::Zones(_) | Self::Sites(_), _) => "an index".into(),
            (_, 0) => self.value().to_string(),
            (_, 1) => "a column".into(),
            (_, count) => format!("{count} columns"),
        }
    }

    fn unexpected(&self, expected: &str) -> Error {
        Error::Argument(format!("an argument is {}, and should be {expected}", self.describe()))
    }
}

impl<T: Into<Column>> From<T> for Argument {
    fn from(column: T) -> Self {
        Self::Column(column.into())
    }
}

impl From<Size> for Argument {
    fn from(size: Size) -> Self {
        match size {
            Size::Next => Self::Absent,
            Size::Given(column) => Self::Column(column),
        }
    }
}

/// An array of arguments, of values that each make a [`Column`] or a [`Size`].
macro_rules! arguments {
    ($($value:ident),+) => {
        [$($crate::table::Argument::from($value.into())),+]
    };
}
pub(crate) use arguments;
