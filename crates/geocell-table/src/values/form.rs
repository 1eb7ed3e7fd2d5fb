//! How the rows of a JSON text are arranged.

use crate::format::Format;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Collection,
    Array,
    /// One row a line, as in delimited text too.
    Lines,
    /// The same, each after the record separator of RFC 8142.
    Sequence,
}

impl Form {
    pub(crate) const fn of(format: Format) -> Self {
        match format {
            Format::GeoJson => Self::Collection,
            Format::Json => Self::Array,
            Format::GeoJsonSequence => Self::Sequence,
            _ => Self::Lines,
        }
    }

    pub(crate) const fn is_in_brackets(self) -> bool {
        matches!(self, Self::Collection | Self::Array)
    }

    /// What comes before and after all rows.
    pub(crate) const fn around_all(self) -> [&'static [u8]; 2] {
        match self {
            Self::Collection => [br#"{"type":"FeatureCollection","features":["#, b"\n]}\n"],
            Self::Array => [b"[", b"\n]\n"],
            Self::Lines | Self::Sequence => [b"", b""],
        }
    }

    /// What comes before and after each row. The comma before the first is left out later.
    pub(crate) const fn around_each(self) -> [&'static [u8]; 2] {
        match self {
            Self::Collection | Self::Array => [b",\n", b""],
            Self::Lines => [b"", b"\n"],
            Self::Sequence => [b"\x1e", b"\n"],
        }
    }
}
