//! Functions that are written for one row, and run on columns or on plain values.
//!
//! ```text
//! fn is_neighbor(a: CellIndex, b: CellIndex) -> bool
//!                   └── Input ────┘             └ Output
//! ```
//!
//! The types say all the rest. An [`Input`] knows its kind, and how it is read from a column and from a value. An
//! [`Output`] knows its type, and how it becomes an array and a value.

mod input;
mod item;
mod output;

use arrow_array::ArrayRef;
pub(crate) use input::{Digits, Input, Set, Unchecked};
pub(crate) use item::{Bits, Ends, Ij, Item, LeafIj, Range, Reached};
pub(crate) use output::{Few, List, Output, Wkb};

use crate::{
    Options,
    block::Block,
    error::Result,
    invalid::Checked,
    job::Job,
    read::cell_type,
    table::{Argument, Kind, Value},
};

/// A guess at the number of cells in one row's set, from which `Job::weighing` sizes the blocks.
const SET_WORK: u64 = 4096;

/// A function of up to four inputs. `Inputs` is the tuple of their types.
pub(crate) trait RowFunction<Inputs>: Copy + Send + Sync + 'static {
    const KINDS: &[Kind];
    type Output: Output;

    /// Takes as many values as it has inputs.
    fn of_values(self, values: &[Value<'_>]) -> Checked<Self::Output>;

    /// Reads a block of as many arguments, and returns what gives the result of a row.
    fn of_block(
        self,
        block: &mut Block<'_>,
        arguments: &[Argument],
    ) -> Result<impl FnMut(usize) -> Checked<Self::Output> + use<Self, Inputs>>;
}

macro_rules! row_function {
    ($($input:ident $name:ident $index:tt),*) => {
        #[allow(unused_variables, reason = "a function may have no inputs")]
        impl<F, O: Output, $($input: Input),*> RowFunction<($($input,)*)> for F
        where
            F: Fn($($input),*) -> O + Copy + Send + Sync + 'static,
        {
            const KINDS: &[Kind] = &[$($input::KIND),*];
            type Output = O;

            #[inline]
            fn of_values(self, values: &[Value<'_>]) -> Checked<O> {
                Ok(self($($input::of_value(values[$index])?),*))
            }

            fn of_block(
                self,
                block: &mut Block<'_>,
                arguments: &[Argument],
            ) -> Result<impl FnMut(usize) -> Checked<O> + use<F, O, $($input),*>> {
                $(let mut $name = $input::of_block(block, &arguments[$index])?;)*
                Ok(#[inline(always)] move |row| Ok(self($($name(row)?),*)))
            }
        }
    };
}

row_function!();
row_function!(A a 0);
row_function!(A a 0, B b 1);
row_function!(A a 0, B b 1, C c 2);
row_function!(A a 0, B b 1, C c 2, D d 3);

/// Runs a function on each row of its arguments. IDs come out in the type of the first, if that is one of IDs.
pub(crate) fn run<Inputs, F: RowFunction<Inputs>>(
    function: F,
    arguments: &[Argument],
    options: &Options,
) -> Result<ArrayRef> {
    let options = with_cell_type(F::KINDS, arguments, options)?;
    let job = job(F::KINDS, arguments, &options)?;
    F::Output::column(job, |block| function.of_block(block, arguments))
}

fn with_cell_type(kinds: &[Kind], arguments: &[Argument], options: &Options) -> Result<Options> {
    Ok(match kinds.first() {
        Some(Kind::Id | Kind::Set) => {
            options.clone().cell_type(cell_type(arguments[0].column()?, options))
        }
        _ => options.clone(),
    })
}

fn job<'a>(kinds: &[Kind], arguments: &[Argument], options: &'a Options) -> Result<Job<'a>> {
    let job = Job::new(options, arguments.iter().flat_map(Argument::columns))?;
    let work = if kinds.contains(&Kind::Set) { SET_WORK } else { 1 } * job.len as u64;
    Ok(job.weighing(work))
}
