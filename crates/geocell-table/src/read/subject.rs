//! What places, cells and shapes have in common.

use arrow_array::ArrayRef;
use geocell_arrow::CellType;

use super::{head::Head, lists::List, rows::Rows};
use crate::{error::Result, log::Log, settings::Settings};

/// The columns that a subject would have, if some row were the header.
pub(crate) struct Claim {
    pub(crate) columns: Vec<usize>,
    /// Whether a text is a value for these columns, and so not a name or a title.
    pub(crate) is_value: fn(&str) -> bool,
}

/// What a table is read for.
pub(crate) trait Subject: Sized + Send + Sync {
    /// The places, cells or shapes of some rows. A row without one has a null.
    type Values;

    /// The end of "3 of 9 rows have empty …".
    const LACK: &str;

    /// The column that says how many points a row stands for, unless the user names another.
    const USUAL_WEIGHT: Option<&str> = None;

    /// The column to expect in JSON without objects.
    const USUAL_NAME: Option<&str> = None;

    /// The most bytes of a row of delimited text, and of JSON. The first rows are held several times over.
    const ROW_LIMITS: [usize; 2] = [4 << 20, 100_000_000];

    /// Whether a row of totals can have valid values, so that only the other rows tell it from theirs.
    const HAS_TOTALS: bool = false;

    /// Whether it is a column of cells, which an output may spell in its own way.
    const IS_CELLS: bool = false;

    /// Whether it is a column of shapes.
    const IS_SHAPES: bool = false;

    /// Returns the kind of list that a text starts as, if it is a list of such values and no table.
    fn list(_head: &[u8], _: &Settings, _: &Log) -> Option<List> {
        None
    }

    /// Returns the columns that the settings name. JSON need not have them in its first objects.
    fn named_columns(settings: &Settings) -> Vec<&String>;

    /// Returns the columns that the names in a row of text would give it, if that were the header.
    fn claim_by_names(head: &Head, settings: &Settings) -> Option<Claim>;

    /// The same by the values below the row. It is asked only if no row has the names.
    fn claim_by_values(_: &Head, _: &Settings) -> Option<Claim> {
        None
    }

    /// Returns whether a text is a value for any column that it could claim, and so not a name.
    fn is_value(text: &str) -> bool;

    /// Returns whether a name is a usual one for a column that is claimed by its values.
    fn is_usual_name(_: &str) -> bool {
        false
    }

    /// Finds its columns, and says in the log what it has guessed.
    fn find(head: &Head, settings: &Settings, log: &Log) -> Result<Self>;

    /// Checks that it can be in one table with the first file's.
    fn check_beside(&self, _first: &Self) -> Result<()> {
        Ok(())
    }

    /// Returns those columns.
    fn columns(&self) -> Vec<usize>;

    /// Reads it from rows that have those columns first.
    fn read(&self, rows: &Rows<'_>) -> Result<Self::Values>;

    /// Returns it as WKB, for an output that needs a geometry.
    fn to_wkb(_: &Self::Values) -> Option<ArrayRef> {
        None
    }

    /// Returns whether it is cells as decimal IDs.
    fn has_ids(&self) -> bool {
        false
    }

    /// Returns it as cells of some type.
    fn to_cells(&self, _: &Self::Values, _: CellType) -> Option<Result<ArrayRef>> {
        None
    }
}
