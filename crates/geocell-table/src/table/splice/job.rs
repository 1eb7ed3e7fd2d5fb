use arrow_array::ArrayRef;

use crate::{
    error::Result,
    read::{request::Request, rows::Rows, subject::Subject},
    table::{convert::Make, part::Part},
    values::columns::Columns,
};

/// The columns to put beside the old bytes.
pub(super) struct Splice<'a, S: Subject> {
    /// Those that a folder's paths stand for, and then those that are made.
    pub(super) new: Columns,
    pub(super) make: Make<'a, S>,
    /// Whether the last is the places as a geometry.
    pub(super) adds_points: bool,
}

impl<S: Subject> Splice<'_, S> {
    #[expect(clippy::unnecessary_wraps, reason = "it is made for `Table::tasks`")]
    pub(super) fn prepare(_: usize, part: &mut Part, request: &mut Request) -> Result<()> {
        request.whole.extend(part.partition_columns());
        Ok(())
    }

    pub(super) fn arrays(
        &self,
        subject: &S,
        rows: &Rows<'_>,
        mut arrays: Vec<ArrayRef>,
    ) -> Result<Vec<ArrayRef>> {
        let values = subject.read(rows)?;
        arrays.extend((self.make)(&values)?);
        arrays.extend(self.adds_points.then(|| S::to_wkb(&values)).flatten());
        Ok(arrays)
    }
}
