//! The arguments and the result of one row.

use std::fmt;

use h3_grid::{Index, Lat, LatLng, Lng};

use crate::CellId;

/// One argument of one row. It is not yet checked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    /// It is left out.
    Absent,
    /// Degrees, metres or a whole number.
    Number(f64),
    /// A cell, an edge or a vertex.
    Id(u64),
    /// One of those, or a word.
    Text(&'a str),
    /// Degrees.
    Place(Lat, Lng),
    /// A set, or digits.
    List(&'a [Self]),
    /// True or false.
    Flag(bool),
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Absent => f.write_str("nothing"),
            Self::Number(number) => number.fmt(f),
            Self::Id(id) => id.fmt(f),
            Self::Text(text) => write!(f, "'{text:.64}'"),
            Self::Place(Lat(lat), Lng(lng)) => write!(f, "({lat}, {lng})"),
            Self::List(_) => f.write_str("a list"),
            Self::Flag(flag) => flag.fmt(f),
        }
    }
}

/// The result of one row.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// There is none.
    Null,
    /// True or false.
    Bool(bool),
    /// A whole number that is no ID.
    Integer(i64),
    /// An area or a length.
    Float(f64),
    /// A cell, an edge or a vertex of H3.
    H3(Index),
    /// A cell of S2.
    S2(CellId),
    /// An ID that is to stay an integer.
    Bits(u64),
    /// WKT, or an ID that is to stay text.
    Text(String),
    /// WKB.
    Bytes(Vec<u8>),
    /// Degrees.
    Place(LatLng),
    /// The fields of a struct.
    Struct(Vec<Self>),
    /// The items of a list.
    List(Vec<Self>),
}
