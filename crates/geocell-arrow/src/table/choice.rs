//! The settings that are one of a few words.

use super::{Argument, Value};
use crate::{
    AreaUnit, CellType, Containment, Edges, Error, OnInvalid, WideEdges, error::Result,
    functions::LengthUnit,
};

/// A setting that Python and SQL name by a word.
///
/// ```
/// # use geocell_arrow::{Edges, table::{Choice, Value}};
/// assert_eq!(Edges::of_word(Value::Text("great-circle")), Some(Edges::GreatCircle));
/// ```
pub trait Choice: Copy + 'static {
    /// What it is called.
    const NAME: &str;
    /// The words.
    const WORDS: &[&str];
    /// What each means.
    const MEANINGS: &[Self];

    /// Returns what a value means, if it is one of the words.
    #[inline]
    fn of_word(value: Value<'_>) -> Option<Self> {
        Self::WORDS
            .iter()
            .position(|&word| value == Value::Text(word))
            .map(|index| Self::MEANINGS[index])
    }

    /// Returns what an argument means.
    fn of_argument(argument: &Argument) -> Result<Self> {
        Self::of_word(argument.value()).ok_or_else(|| {
            let (name, words) = (Self::NAME, Self::WORDS.join("', '"));
            Error::Argument(format!("{name} is one of '{words}', not {}", argument.describe()))
        })
    }

    /// Returns the same, unless it is left out.
    fn if_given(argument: &Argument) -> Result<Option<Self>> {
        (!argument.is_absent()).then(|| Self::of_argument(argument)).transpose()
    }
}

/// Which cells of S2 belong to a shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum S2Containment {
    Overlap,
    Inside,
}

macro_rules! choices {
    ($($type:ident, $name:literal: $($word:literal => $meaning:ident),+;)+) => {$(
        impl Choice for $type {
            const NAME: &str = $name;
            const WORDS: &[&str] = &[$($word),+];
            const MEANINGS: &[Self] = &[$(Self::$meaning),+];
        }
    )+};
}

choices! {
    AreaUnit, "unit": "km^2" => SquareKilometres, "m^2" => SquareMetres, "rads^2" => Steradians;
    LengthUnit, "unit": "km" => Kilometres, "m" => Metres, "rads" => Radians;
    Containment, "containment": "center" => Center, "inside" => Inside, "full" => Inside, "overlap" => Overlap;
    S2Containment, "containment": "overlap" => Overlap, "inside" => Inside, "full" => Inside;
    Edges, "edges": "straight" => Straight, "great-circle" => GreatCircle;
    WideEdges, "wide_edges": "short" => Short, "long" => Long;
    OnInvalid, "errors": "raise" => Fail, "null" => Null;
    CellType, "cell_type": "uint64" => UInt64, "int64" => Int64, "string" => Utf8, "large_string" => LargeUtf8,
        "string_view" => Utf8View;
}
