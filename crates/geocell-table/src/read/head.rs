//! The start of a table, from which its columns are told apart.

use crate::{
    error::{Error, Result, error, excerpt},
    settings::DecimalMark,
    values::geometry::Geometry,
};

/// The most rows that a guess looks at.
pub(crate) const SAMPLE_ROWS: usize = 1000;

/// A table's names and first values, whatever its format.
pub(crate) trait Head {
    /// Returns the names of the columns.
    fn names(&self) -> &[String];

    /// Returns a column's first values as text, without the missing ones.
    fn sample(&self, column: usize) -> Vec<String>;

    /// Returns whether a column may hold short texts. A sample of any other is not worth reading.
    fn may_be_short(&self, _column: usize) -> bool {
        true
    }

    /// Returns the geometry that a column is said to hold.
    fn geometry(&self, _column: usize) -> Option<&Geometry> {
        None
    }

    /// Returns the decimal mark of a column's text, if anything shows it.
    fn decimal_mark(&self, _column: usize) -> Option<DecimalMark> {
        Some(DecimalMark::Point)
    }

    /// Returns whether there are any rows.
    fn has_rows(&self) -> bool;

    /// Returns whether it is a list of values without a header, each of which is spelled in its own way.
    fn is_list(&self) -> bool {
        false
    }

    /// Returns the text above the header.
    fn title(&self) -> Option<&str> {
        None
    }

    /// Returns whether the table has no header, so that the names are made up.
    fn is_numbered(&self) -> bool {
        false
    }
}

impl dyn Head + '_ {
    pub(crate) fn columns(&self) -> std::ops::Range<usize> {
        0..self.names().len()
    }

    pub(crate) fn primary_geometry(&self) -> Option<(usize, &Geometry)> {
        self.columns().find_map(|it| Some((it, self.geometry(it).filter(|it| it.is_primary)?)))
    }

    /// The primary geometry column, if it can be the geometry of an output.
    pub(crate) fn wgs84_geometry(&self) -> Option<usize> {
        let (column, geometry) = self.primary_geometry()?;
        (geometry.metadata.check_system().is_ok() && geometry.encoding != "wkt").then_some(column)
    }

    /// The columns with a name, or failing that with the name in another case.
    pub(crate) fn named(&self, name: &str) -> Vec<usize> {
        let numbered = name.parse().ok().filter(|_| self.is_numbered()).map(made_up_name);
        let (name, names) = (numbered.as_deref().unwrap_or(name), self.names());
        let those = |fits: &dyn Fn(&str) -> bool| {
            Vec::from_iter(self.columns().filter(|&it| fits(&names[it])))
        };
        let (exact, lower) = (those(&|it| it == name), name.trim().to_lowercase());
        if exact.is_empty() { those(&|it| it.trim().to_lowercase() == lower) } else { exact }
    }

    /// The one column with a name that the user has given.
    pub(crate) fn column(&self, name: &str) -> Result<usize> {
        match self.named(name)[..] {
            [column] => Ok(column),
            [] if self.is_numbered() => Err(error!(
                Columns,
                "without a header, a column is a number from 1 to {}, not {name:?}",
                self.names().len()
            )),
            [] => Err(error!(
                Columns,
                "it has no column {name:?}, only {}",
                self.list(self.columns())
            )),
            _ => Err(error!(Columns, "more than one column is named {name:?}: rename one")),
        }
    }

    /// The error for several columns that fit equally well.
    pub(crate) fn doubt(&self, columns: impl IntoIterator<Item = usize>) -> Error {
        error!(Columns, "more than one column could be meant: {}", self.list(columns))
    }

    /// Some names, for a message.
    pub(crate) fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let name = |column: usize| excerpt(&self.names()[column]);
        format!("{:?}", Vec::from_iter(columns.into_iter().take(30).map(name)))
    }
}

/// The name of a column that has none, by its number from 1.
pub(crate) fn made_up_name(number: usize) -> String {
    format!("column_{number}")
}

/// Whether most values of a sample pass a test. A few bad ones do not change what a column is.
pub(crate) fn mostly(sample: &[String], test: impl Fn(&str) -> bool) -> bool {
    let passed = sample.iter().take(100).filter(|it| test(it)).count();
    passed > 0 && 2 * passed >= sample.len().min(100)
}
