//! What a function takes, and what it gives.

/// What an argument is. Those up to `Shape` may be columns, and the others are one for all rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Degrees or metres.
    Number,
    /// A whole number, such as a resolution.
    Whole,
    /// A cell, an edge or a vertex.
    Id,
    /// Cells: a list in each row, or else the whole column.
    Set,
    /// A latitude and a longitude.
    Place,
    /// Any number of whole numbers, or of lists of them.
    Digits,
    /// WKB, WKT or GeoJSON.
    Shape,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// True or false.
    Flag,
    /// One number.
    Constant,
    /// An index of polygons.
    Zones,
    /// An index of places.
    Sites,
}

impl Kind {
    pub(super) const fn choice<C: super::Choice>() -> Self {
        Self::Choice(C::WORDS)
    }

    /// Returns whether each row may have its own.
    pub const fn is_column(self) -> bool {
        use Kind::{Digits, Id, Number, Place, Set, Shape, Whole};
        matches!(self, Number | Whole | Id | Set | Place | Digits | Shape)
    }
}

/// What a row of a result is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// `Boolean`.
    Bool,
    /// An `Int32` that is never negative.
    Int32,
    /// An `Int64` that is never negative.
    Int64,
    /// Any `Int32`.
    Coordinate,
    /// `Float64`.
    Float64,
    /// `LargeUtf8`.
    Text,
    /// `LargeBinary`.
    Bytes,
    /// A cell, an edge or a vertex, in the type that such came in or that the options name.
    Id,
    /// One of those as an integer, however it came in.
    Bits,
    /// One of those as an `Int64`.
    SignedBits,
    /// A `LargeList`.
    List(&'static Self),
    /// A struct with these fields.
    Struct(&'static [(&'static str, Self)]),
}

impl Type {
    /// Degrees.
    pub const PLACE: Self = Self::Struct(&[("lat", Self::Float64), ("lng", Self::Float64)]);

    /// The cells of a shape.
    pub(super) const CELLS: Self = Self::List(&Self::Id);
    /// The same, each with whether it lies wholly inside.
    pub(super) const MARKED_CELLS: Self =
        Self::List(&Self::Struct(&[("cell", Self::Id), ("interior", Self::Bool)]));
}
