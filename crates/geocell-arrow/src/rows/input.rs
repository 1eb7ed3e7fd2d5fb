//! The types that a function of one row can take.

use h3_grid::{BaseCell, Digit, Lat, LatLng, Lng};
use s2_cell::Face;

use crate::{
    AreaUnit, Invalid, Level, Reason, Resolution,
    block::Block,
    error::Result,
    functions::LengthUnit,
    grid::id::Id,
    invalid::Checked,
    read::{ChildPosition, Coordinate, LeafCoordinate, Steps, VertexNumber, Whole},
    table::{Argument, Choice, Kind, Value},
};

pub(crate) trait Input: Sized + 'static {
    const KIND: Kind;

    /// A value that would be a null in a column is invalid here.
    fn of_value(value: Value<'_>) -> Checked<Self>;

    /// Reads a block of an argument, and returns what gives the value of a row that is not null.
    fn of_block(
        block: &mut Block<'_>,
        argument: &Argument,
    ) -> Result<impl FnMut(usize) -> Checked<Self> + use<Self>>;
}

#[cold]
fn unexpected(value: Value<'_>, expected: &str) -> Invalid {
    Invalid::new(Reason::Argument, format_args!("{value} is not {expected}"))
}

impl<I: Id> Input for I {
    const KIND: Kind = Kind::Id;

    #[inline(always)]
    fn of_value(value: Value<'_>) -> Checked<Self> {
        match value {
            Value::Id(bits) => I::try_from(bits).map_err(|cause| I::refusal(&bits, &cause)),
            Value::Text(text) => I::of_text(text),
            _ => Err(unexpected(value, I::NOUN)),
        }
    }

    fn of_block(
        block: &mut Block<'_>,
        argument: &Argument,
    ) -> Result<impl FnMut(usize) -> Checked<Self> + use<I>> {
        let ids = block.ids::<I>(argument.column()?)?;
        Ok(
            #[inline(always)]
            move |row| ids.at(row),
        )
    }
}

/// An ID, or `None` for a value that is not one.
pub(crate) struct Unchecked<I>(pub(crate) Option<I>);

impl<I: Id> Input for Unchecked<I> {
    const KIND: Kind = Kind::Id;

    #[inline(always)]
    fn of_value(value: Value<'_>) -> Checked<Self> {
        match value {
            Value::Id(bits) => Ok(Self(I::try_from(bits).ok())),
            Value::Text(text) if !I::is_none(text) => Ok(Self(I::read(text).ok())),
            _ => Err(unexpected(value, I::NOUN)),
        }
    }

    fn of_block(
        block: &mut Block<'_>,
        argument: &Argument,
    ) -> Result<impl FnMut(usize) -> Checked<Self> + use<I>> {
        let ids = block.ids::<I>(argument.column()?)?;
        Ok(move |row| Ok(Self(I::try_from(ids.bits[row]).ok())))
    }
}

/// The cells of one row's list, without its nulls.
pub(crate) struct Set<C>(pub(crate) Vec<C>);

impl<C: Id> Input for Set<C> {
    const KIND: Kind = Kind::Set;

    fn of_value(value: Value<'_>) -> Checked<Self> {
        let Value::List(cells) = value else { return Err(unexpected(value, "a list of cells")) };
        cells.iter().copied().map(C::of_value).collect::<Checked<_>>().map(Self)
    }

    fn of_block(
        block: &mut Block<'_>,
        argument: &Argument,
    ) -> Result<impl FnMut(usize) -> Checked<Self> + use<C>> {
        let mut lists = block.cell_lists(argument.column()?)?;
        Ok(move |row: usize| Ok(Self(lists[row].take().unwrap_or_default())))
    }
}

impl Input for f64 {
    const KIND: Kind = Kind::Number;

    #[inline(always)]
    fn of_value(value: Value<'_>) -> Checked<Self> {
        match value {
            Value::Number(number) if !number.is_nan() => Ok(number),
            Value::Number(_) => Err(Invalid::new(Reason::Place, "NaN is not a number")),
            _ => Err(unexpected(value, "a number")),
        }
    }

    fn of_block(
        block: &mut Block<'_>,
        argument: &Argument,
    ) -> Result<impl FnMut(usize) -> Checked<Self> + use<>> {
        let numbers = block.numbers(argument.column()?, "degrees and metres are numbers")?;
        Ok(move |row| Ok(numbers[row]))
    }
}

impl Input for LatLng {
    const KIND: Kind = Kind::Place;

    #[inline(always)]
    fn of_value(value: Value<'_>) -> Checked<Self> {
        let Value::Place(lat, lng) = value else { return Err(unexpected(value, "a place")) };
        Ok(Self::new(lat, lng)?)
    }

    fn of_block(
        block: &mut Block<'_>,
        argument: &Argument,
    ) -> Result<impl FnMut(usize) -> Checked<Self> + use<>> {
        let [lats, lngs] = argument.place()?;
        let [lats, lngs] = block.places(lats, lngs)?;
        Ok(move |row| Ok(Self::new(Lat(lats[row]), Lng(lngs[row]))?))
    }
}

macro_rules! wholes {
    ($($name:ident),+) => {$(
        impl Input for $name {
            const KIND: Kind = Kind::Whole;

            #[inline(always)]
            fn of_value(value: Value<'_>) -> Checked<Self> {
                let Value::Number(number) = value else { return Err(unexpected(value, "a number")) };
                Self::of_number(number)
            }

            fn of_block(
                block: &mut Block<'_>,
                argument: &Argument,
            ) -> Result<impl FnMut(usize) -> Checked<Self> + use<>> {
                let wholes = block.wholes(argument.column()?)?;
                Ok(#[inline(always)] move |row| wholes.at(row))
            }
        }
    )+};
}

wholes!(
    Resolution,
    Level,
    BaseCell,
    Digit,
    Face,
    Steps,
    ChildPosition,
    VertexNumber,
    Coordinate,
    LeafCoordinate
);

/// The digits of an H3 cell.
pub(crate) struct Digits(pub(crate) Vec<Digit>);

impl Input for Digits {
    const KIND: Kind = Kind::Digits;

    fn of_value(value: Value<'_>) -> Checked<Self> {
        let Value::List(digits) = value else { return Err(unexpected(value, "a list of digits")) };
        digits.iter().copied().map(Digit::of_value).collect::<Checked<_>>().map(Self)
    }

    fn of_block(
        block: &mut Block<'_>,
        argument: &Argument,
    ) -> Result<impl FnMut(usize) -> Checked<Self> + use<>> {
        let columns =
            argument.columns().iter().map(|column| block.number_lists(column, Digit::RULE));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        let mut numbers = Vec::new();
        Ok(move |row| {
            for append in &columns {
                append(row, &mut numbers);
            }
            numbers.drain(..).map(Digit::of_number).collect::<Checked<_>>().map(Self)
        })
    }
}

/// An argument that may be left out.
impl<T: Input> Input for Option<T> {
    const KIND: Kind = T::KIND;

    #[inline(always)]
    fn of_value(value: Value<'_>) -> Checked<Self> {
        if matches!(value, Value::Absent) { Ok(None) } else { T::of_value(value).map(Some) }
    }

    fn of_block(
        block: &mut Block<'_>,
        argument: &Argument,
    ) -> Result<impl FnMut(usize) -> Checked<Self> + use<T>> {
        let mut read = (!argument.is_absent()).then(|| T::of_block(block, argument)).transpose()?;
        Ok(
            #[inline(always)]
            move |row| read.as_mut().map(|read| read(row)).transpose(),
        )
    }
}

macro_rules! choices {
    ($($name:ident),+) => {$(
        impl Input for $name {
            const KIND: Kind = Kind::Choice(Self::WORDS);

            #[inline(always)]
            fn of_value(value: Value<'_>) -> Checked<Self> {
                Self::of_word(value).ok_or_else(|| unexpected(value, "a unit"))
            }

            fn of_block(
                _: &mut Block<'_>,
                argument: &Argument,
            ) -> Result<impl FnMut(usize) -> Checked<Self> + use<>> {
                let choice = Self::of_argument(argument)?;
                Ok(move |_| Ok(choice))
            }
        }
    )+};
}

choices!(AreaUnit, LengthUnit);
