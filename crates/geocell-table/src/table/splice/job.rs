use arrow_array::ArrayRef;

use crate::{
    error::Result,
    read::{request::Request, rows::Rows, subject::Subject},
    table::{
        added::{Added, Maker},
        part::Part,
    },
    threads::Pass,
    values::columns::Columns,
};

/// The columns to put beside the old bytes.
pub(super) struct Splice<'a, S: Subject> {
    /// Those that a folder's paths stand for, and then those that are made.
    pub(super) new: Columns,
    pub(super) maker: &'a Maker<'a, S>,
    /// Whether the last is the places as a geometry.
    pub(super) adds_points: bool,
}

impl<S: Subject> Splice<'_, S> {
    #[expect(clippy::unnecessary_wraps, reason = "it is made for `Table::tasks`")]
    pub(super) fn prepare(_: usize, part: &mut Part, request: &mut Request) -> Result<()> {
        request.whole.extend(part.partition_columns());
        Ok(())
    }

    /// Passes on all new columns of some rows, given those of the paths.
    pub(super) fn make(
        &self,
        subject: &S,
        rows: &Rows<'_>,
        partitions: &[ArrayRef],
        pass: Pass<'_, Added>,
    ) -> Result<()> {
        let values = subject.read(rows)?;
        let points = Vec::from_iter(self.adds_points.then(|| S::to_wkb(&values)).flatten());
        (self.maker.make)(&values, &mut |added| added.between(partitions, &points, pass))
    }
}
