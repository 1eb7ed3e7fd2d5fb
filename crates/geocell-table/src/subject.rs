//! What places, cells and shapes have in common.

use arrow_array::ArrayRef;

use crate::{Remark, head::Head, rows::Rows};

/// What a table is read for.
pub trait Subject: Sized + Sync {
    /// What the user can say of it.
    type Flags;
    /// The places, cells or shapes of some rows. A row without one has a null.
    type Values;

    /// The end of "3 of 9 rows have empty …".
    const LACK: &str;

    /// The column that says how many points a row stands for, unless the user names another.
    const USUAL_WEIGHT: Option<&str> = None;

    /// Returns the columns that the flags name. JSON need not have them in its first objects.
    fn named_columns(flags: &Self::Flags) -> Vec<&String>;

    /// Returns the columns that the names in a row of text would give it, if that were the header.
    fn claim_by_names(head: &dyn Head, flags: &Self::Flags) -> Option<Vec<usize>>;

    /// The same by the values below the row. It is asked only if no row has the names.
    fn claim_by_values(_: &dyn Head, _: &Self::Flags) -> Option<Vec<usize>> {
        None
    }

    /// Returns whether a text is a value for one of those columns, and so not a name.
    fn is_value(text: &str) -> bool;

    /// Returns whether a name is a usual one for a column that is claimed by its values.
    fn is_usual_name(_: &str) -> bool {
        false
    }

    /// Finds its columns, and says in `remarks` what it has guessed.
    fn find(
        head: &dyn Head,
        flags: &Self::Flags,
        remarks: &mut Vec<Remark>,
    ) -> anyhow::Result<Self>;

    /// Returns those columns.
    fn columns(&self) -> Vec<usize>;

    /// Reads it from rows that have those columns first.
    fn read(&self, rows: &Rows<'_>) -> anyhow::Result<Self::Values>;

    /// Returns whether a row has it.
    fn is_in(values: &Self::Values, row: usize) -> bool;

    /// Returns it as WKB, for an output that needs a geometry.
    fn to_wkb(_: &Self::Values) -> Option<ArrayRef> {
        None
    }
}
