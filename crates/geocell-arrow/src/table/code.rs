//! The code of an entry, with its types erased.

use arrow_array::ArrayRef;

use super::{Answer, Argument, Kind, Type, Value};
use crate::{
    Invalid, Options, Reason,
    error::Result,
    functions::sets,
    grid::batch::ColumnCell,
    invalid::Checked,
    rows::{self, Output, RowFunction},
};

type OnValues = dyn Fn(&[Value<'_>]) -> Checked<Answer> + Send + Sync;
type OnColumns = dyn Fn(&[Argument], &Options) -> Result<ArrayRef> + Send + Sync;
type Batch<const N: usize> = fn(&[Argument; N], &Options) -> Result<ArrayRef>;

/// Both of its functions take exactly one argument for each of its kinds.
pub(super) struct Code {
    pub(super) kinds: Vec<Kind>,
    pub(super) result: Type,
    /// The name of a flag, and the result if that is set.
    pub(super) other_result: Option<(&'static str, Type)>,
    pub(super) is_partial: bool,
    pub(super) has_long_steps: bool,
    pub(super) on_values: Box<OnValues>,
    pub(super) on_columns: Box<OnColumns>,
}

/// A function of one row, which also runs on each row of columns.
pub(super) fn row<Inputs, F: RowFunction<Inputs>>(function: F) -> Code {
    of_row(function, Box::new(move |arguments, options| rows::run(function, arguments, options)))
}

/// A function of one row, and a faster one for columns.
pub(super) fn row_or<Inputs, F: RowFunction<Inputs>, const N: usize>(
    function: F,
    batch: Batch<N>,
) -> Code {
    assert_eq!(F::KINDS.len(), N);
    of_row(function, erased(batch))
}

/// A function of one set of cells.
pub(super) fn set<C: ColumnCell, O: Output + 'static>(function: fn(rows::Set<C>) -> O) -> Code {
    of_row(function, erased(move |arguments, options| sets::run(function, arguments, options)))
}

/// A function that only runs on columns.
pub(super) fn columns<const N: usize>(kinds: [Kind; N], result: Type, batch: Batch<N>) -> Code {
    Code {
        kinds: kinds.into(),
        result,
        other_result: None,
        is_partial: false,
        has_long_steps: false,
        on_values: Box::new(needs_columns),
        on_columns: erased(batch),
    }
}

impl Code {
    /// Marks work that may take seconds for one small row, with no check whether to stop. It only runs on columns,
    /// where a caller can give it a thread of its own.
    pub(super) fn long(self) -> Self {
        Self { has_long_steps: true, on_values: Box::new(needs_columns), ..self }
    }

    /// Valid values may give a null.
    pub(super) fn partial(self) -> Self {
        Self { is_partial: true, ..self }
    }

    pub(super) fn with_flag(self, flag: &'static str, result: Type) -> Self {
        Self { other_result: Some((flag, result)), ..self }
    }
}

fn of_row<Inputs, F: RowFunction<Inputs>>(function: F, on_columns: Box<OnColumns>) -> Code {
    Code {
        kinds: F::KINDS.into(),
        result: F::Output::TYPE,
        other_result: None,
        is_partial: F::Output::IS_PARTIAL,
        has_long_steps: false,
        on_values: Box::new(move |values| function.of_values(values)?.into_answer()),
        on_columns,
    }
}

fn erased<const N: usize>(
    batch: impl Fn(&[Argument; N], &Options) -> Result<ArrayRef> + Send + Sync + 'static,
) -> Box<OnColumns> {
    Box::new(move |arguments, options| {
        batch(arguments.as_array().expect("a function has an argument for each kind"), options)
    })
}

fn needs_columns(_: &[Value<'_>]) -> Checked<Answer> {
    Err(Invalid::new(Reason::NeedsColumns, "the function only runs on columns"))
}
