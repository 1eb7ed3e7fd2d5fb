//! Whole numbers within a range, such as resolutions.

use std::ops::Range;

use arrow_array::Array;
use arrow_buffer::{BooleanBuffer, ScalarBuffer};
use h3_grid::{BaseCell, Digit};
use s2_cell::Face;

use super::{numbers::floats, wrong_type};
use crate::{
    Column, Error, Invalid, Level, Reason, Resolution,
    block::{Block, which},
    error::Result,
    grid::batch::ColumnCell,
    invalid::Checked,
};

pub(crate) trait Whole: Copy + Send + 'static {
    /// What a number must be.
    const RULE: &str;
    const REASON: Reason;

    fn of_integer(integer: i64) -> Option<Self>;

    #[inline]
    fn of_number(number: f64) -> Checked<Self> {
        let whole = Self::of_integer(number as i64).filter(|_| number as i64 as f64 == number);
        whole.ok_or_else(|| Self::refusal(number))
    }

    #[cold]
    fn refusal(number: f64) -> Invalid {
        Invalid::new(Self::REASON, format_args!("{}, not {number}", Self::RULE))
    }
}

/// A number of steps between cells.
#[derive(Clone, Copy)]
pub(crate) struct Steps(pub(crate) u32);

/// The place of a cell among the descendants of another.
#[derive(Clone, Copy)]
pub(crate) struct ChildPosition(pub(crate) u64);

/// The number of a vertex of an H3 cell.
#[derive(Clone, Copy)]
pub(crate) struct VertexNumber(pub(crate) u8);

/// One of H3's local coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Coordinate(pub(crate) i32);

/// A column or a row of the leaves on a face of S2.
#[derive(Clone, Copy)]
pub(crate) struct LeafCoordinate(pub(crate) u32);

/// For each type: its reason, its rule, and what makes it of a narrower integer.
macro_rules! wholes {
    ($($name:ident, $reason:ident, $rule:literal, $make:expr;)+) => {$(
        impl Whole for $name {
            const RULE: &str = $rule;
            const REASON: Reason = Reason::$reason;

            #[inline]
            fn of_integer(integer: i64) -> Option<Self> {
                integer.try_into().ok().and_then($make)
            }
        }
    )+};
}

wholes! {
    Resolution, Size, "a resolution is a whole number from 0 to 15", |n| Self::new(n).ok();
    Level, Size, "a level is a whole number from 0 to 30", |n| Self::new(n).ok();
    BaseCell, BaseCell, "a base cell is a whole number from 0 to 121", |n| Self::new(n).ok();
    Digit, Digit, "a digit is a whole number from 0 to 6", |n| Self::new(n).ok();
    Face, Range, "a face is a whole number from 0 to 5", |n| Self::new(n).ok();
    Steps, Range, "k is a whole number from 0 to 4294967295", |n| Some(Self(n));
    ChildPosition, Range, "a child's position is a whole number from 0", |n| Some(Self(n));
    VertexNumber, Range, "a vertex's number is a whole number from 0 to 5", |n| (n <= 5).then_some(Self(n));
    Coordinate, Range, "i and j are whole numbers of 32 bits", |n| Some(Self(n));
    LeafCoordinate, Range, "i and j are whole numbers from 0 to 2³⁰ − 1", |n| (n < 1 << 30).then_some(Self(n));
}

/// The numbers of a block.
pub(crate) enum Wholes<T> {
    /// All rows have this one.
    Same(T),
    /// They are not yet checked.
    Each(ScalarBuffer<f64>),
}

impl<T: Whole> Wholes<T> {
    #[inline]
    pub(crate) fn at(&self, row: usize) -> Checked<T> {
        match self {
            Self::Same(whole) => Ok(*whole),
            Self::Each(numbers) => T::of_number(numbers[row]),
        }
    }
}

/// The rows of a block, as runs that share a value. Most columns of sizes are one run.
pub(crate) struct Runs<T>(pub(crate) Vec<(Range<usize>, T)>);

impl<T: Copy> Runs<T> {
    pub(crate) fn at(&self, row: usize) -> T {
        self.0[self.0.partition_point(|(rows, _)| rows.end <= row)].1
    }
}

impl Block<'_> {
    /// An invalid scalar is an error even with `OnInvalid::Null`.
    pub(crate) fn wholes<T: Whole>(&mut self, column: &Column) -> Result<Wholes<T>> {
        if column.len().is_some() {
            return self.numbers(column, T::RULE).map(Wholes::Each);
        }
        let array = column.rows(0..1)?;
        let number = floats(&array).ok_or_else(|| wrong_type(T::RULE, &array))?[0];
        if array.logical_null_count() > 0 || number.is_nan() {
            self.keep(BooleanBuffer::new_unset(self.len()));
            return Ok(Wholes::Each(vec![f64::NAN; self.len()].into()));
        }
        T::of_number(number).map(Wholes::Same).map_err(|cause| Error::Argument(cause.to_string()))
    }

    /// Checked sizes, for a batch. A row that is null gets the coarsest.
    pub(crate) fn sizes<C: ColumnCell>(&mut self, column: &Column) -> Result<Runs<C::Size>> {
        let numbers = match self.wholes(column)? {
            Wholes::Same(size) => return Ok(Runs(vec![(0..self.len(), size)])),
            Wholes::Each(numbers) => numbers,
        };
        let size =
            |number: f64| (!number.is_nan()).then(|| C::Size::of_number(number).ok()).flatten();
        let mut end = 0;
        let mut is_clean = true;
        let runs = Vec::from_iter(numbers.chunk_by(|a, b| a == b).map(|run| {
            end += run.len();
            is_clean &= size(run[0]).is_some();
            (end - run.len()..end, size(run[0]).unwrap_or(C::COARSEST))
        }));
        if !is_clean {
            let cause = |row: usize| C::Size::refusal(numbers[row]).to_string();
            self.require(which(&numbers, |&number| size(number).is_some()), cause)?;
        }
        Ok(Runs(runs))
    }
}
