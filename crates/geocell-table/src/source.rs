//! What a format provides, and the way of its blocks through the cores.

use std::ops::ControlFlow;

use arrow_array::ArrayRef;
use arrow_schema::Field;
use geocell_stream::Emit;

use crate::{
    Columns, Format, Out,
    head::Head,
    rows::{Request, Rows},
};

/// An open table.
pub(crate) trait Source {
    fn head(&self) -> &dyn Head;

    /// What to call a column in a message about a row.
    fn label(&self, column: usize) -> String {
        format!("column {}", self.head().names()[column])
    }

    /// The format that it is written in unless another is asked for.
    fn usual_format(&self) -> Format;

    /// Whether [`splice`](Self::splice) can write this format.
    fn can_splice(&self, _: Format) -> bool {
        false
    }

    /// Makes blocks give all their columns, and returns those. Text is read once through for its types.
    fn take_all_columns(&mut self) -> anyhow::Result<Columns>;

    fn next_block(&mut self) -> anyhow::Result<Option<Box<dyn Block>>>;

    /// Writes the table with new columns, and the old ones as they are.
    fn splice(self: Box<Self>, job: &Splice<'_>, _: Out<'_>) -> anyhow::Result<()> {
        anyhow::bail!("{} cannot be copied as {:?}", job.name, job.format)
    }
}

/// Takes some rows and, after [`Source::take_all_columns`], all their columns.
pub(crate) type Visit<'v> = &'v mut dyn FnMut(&Rows<'_>, Vec<ArrayRef>) -> anyhow::Result<()>;

/// Rows that one thread reads.
pub(crate) trait Block: Send {
    /// About the bytes of its values.
    fn size(&self) -> usize;

    fn read(&self, request: Request<'_>, visit: Visit<'_>) -> anyhow::Result<()>;
}

pub(crate) struct Splice<'a> {
    /// The input's name, for errors.
    pub(crate) name: &'a str,
    pub(crate) format: Format,
    pub(crate) request: Request<'a>,
    pub(crate) new: &'a Columns,
    pub(crate) make: &'a (dyn Fn(&Rows<'_>) -> anyhow::Result<Vec<ArrayRef>> + Sync),
}

impl Splice<'_> {
    pub(crate) fn fields(&self) -> &[Field] {
        &self.new.fields
    }

    /// Takes each block through `step` on any core, and the results to `sink` in their order.
    pub(crate) fn run<B: Send, R: Send>(
        &self,
        mut next: impl FnMut() -> anyhow::Result<Option<B>>,
        step: impl Fn(B) -> anyhow::Result<R> + Sync,
        sink: impl FnMut(R) -> anyhow::Result<()> + Send,
    ) -> anyhow::Result<()> {
        let named = |error: anyhow::Error| error.context(self.name.to_owned());
        let step = |block, emit: Emit<'_, R>| pass(emit, step(block).map_err(named)?);
        geocell_stream::map(1, |emit| feed(|| next().map_err(named), emit), || &step, sink)
    }
}

/// Emits all that `next` gives, until the stream stops.
pub(crate) fn feed<T>(
    mut next: impl FnMut() -> anyhow::Result<Option<T>>,
    emit: Emit<'_, T>,
) -> anyhow::Result<()> {
    while next()?.map(&mut *emit) == Some(ControlFlow::Continue(())) {}
    Ok(())
}

/// Emits a result, and fails if the stream has stopped. Whatever stopped it has the error that counts.
pub(crate) fn pass<T>(emit: Emit<'_, T>, result: T) -> anyhow::Result<()> {
    anyhow::ensure!(emit(result).is_continue(), "the output has ended");
    Ok(())
}
