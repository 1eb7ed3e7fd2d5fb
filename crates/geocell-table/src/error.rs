use std::{fmt::Display, io};

use geocell_shape::{ShapeError, crs::ForeignSystem, geojson, well_known};
use h3_grid::LatLngError;

use crate::hint::{Hint, hint};

/// Why a table was not read or written. Its text names the file, the row and the column where there are some.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    hints: Vec<Hint>,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read the input.
    Read(io::ErrorKind),
    /// The system could not write the output.
    Write(io::ErrorKind),
    /// The system had no room for what is kept on the way: no memory, or no scratch file.
    Scratch,
    /// The input is damaged, or in a format that is not read.
    Format,
    /// Text that has to be decoded is not UTF-8.
    Encoding,
    /// The wanted columns are missing or in doubt, or a new one's name is taken.
    Columns,
    /// A row has a bad value.
    Value,
    /// The coordinates are in a system that is not near WGS 84.
    System,
    /// The input is beyond a stated limit.
    Limit,
    /// The settings are invalid, whatever the input.
    Settings,
    /// The work was told to stop.
    Stopped,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Makes an [`Error`] of a kind and the arguments of `format!`.
macro_rules! error {
    ($kind:ident, $($text:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format_args!($($text)+))
    };
}

/// Returns an error unless a condition holds. It takes that error, or the arguments of [`error!`].
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($text:tt)+) => {
        $crate::error::ensure!($condition, $crate::error::error!($kind, $($text)+))
    };
    ($condition:expr, $error:expr $(,)?) => {
        match $condition {
            true => {}
            false => return Err($error.into()),
        }
    };
}
pub(crate) use {ensure, error};

pub(crate) const ENCODING: Hint =
    hint!("pass {} with the file's encoding, such as windows-1252", Encoding);

impl Error {
    /// Makes an error, as a [source of batches](crate::Input::from_batches) may have to.
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string(), hints: Vec::new() }
    }

    /// Returns what it is about.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Returns the ways to avoid it, if there are any.
    pub fn hints(&self) -> &[Hint] {
        &self.hints
    }

    pub(crate) fn with(mut self, hint: Hint) -> Self {
        self.hints.push(hint);
        self
    }

    /// Says where in the input it is. An error of the output has no such place.
    pub(crate) fn at(self, place: impl Display) -> Self {
        match self.kind {
            ErrorKind::Write(_) | ErrorKind::Scratch | ErrorKind::Settings | ErrorKind::Stopped => {
                self
            }
            _ => Self { message: format!("{place}: {}", self.message), ..self },
        }
    }

    #[expect(clippy::needless_pass_by_value, reason = "it is made for `map_err`")]
    pub(crate) fn of_output(cause: io::Error) -> Self {
        Self::new(ErrorKind::Write(cause.kind()), &cause)
    }

    /// A library's own words for data that it cannot take.
    pub(crate) fn of_data(cause: impl Display) -> Self {
        Self::new(ErrorKind::Format, cause)
    }

    /// Takes text with U+FFFD in the place of what is not UTF-8.
    pub(crate) fn not_utf8(text: &str) -> Self {
        // The excerpt should show a byte that is at fault.
        let start = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0).saturating_sub(32);
        let text = excerpt(&text[text.floor_char_boundary(start)..]);
        error!(Encoding, "{text:?} is not UTF-8").with(ENCODING)
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::new(ErrorKind::Read(cause.kind()), cause)
    }
}

impl From<geojson::Error> for Error {
    fn from(cause: geojson::Error) -> Self {
        match cause {
            geojson::Error::System(system) => foreign_system(system),
            geojson::Error::Depth => error!(Limit, "{cause}"),
            _ => error!(Format, "{cause}"),
        }
    }
}

impl From<geocell_sort::Error> for Error {
    fn from(cause: geocell_sort::Error) -> Self {
        let hint = match cause {
            geocell_sort::Error::Io { .. } => hint!("pass {} to use another folder", TempDir),
            geocell_sort::Error::OutOfMemory(_) => hint!("pass a smaller {}", Memory),
        };
        Self::new(ErrorKind::Scratch, cause).with(hint)
    }
}

impl From<geocell_figures::Error> for Error {
    fn from(cause: geocell_figures::Error) -> Self {
        match cause {
            geocell_figures::Error::Scratch(cause) => cause.into(),
            _ => error!(Value, "{cause}"),
        }
    }
}

impl From<geocell_arrow::Error> for Error {
    fn from(cause: geocell_arrow::Error) -> Self {
        match cause {
            geocell_arrow::Error::Argument(_) => error!(Settings, "{cause}"),
            geocell_arrow::Error::Shape(_) => {
                error!(Value, "{cause}").with(hint!("or pass {}", StraightEdges))
            }
            _ => error!(Value, "{cause}"),
        }
    }
}

impl From<geocell_join::Error> for Error {
    fn from(cause: geocell_join::Error) -> Self {
        match cause {
            geocell_join::Error::Zone { zone, cause } => {
                error!(Value, "feature {}: {cause}", zone.index() + 1)
            }
            geocell_join::Error::TooLarge => error!(Limit, "{cause}"),
            _ => error!(Value, "{cause}"),
        }
    }
}

pub(crate) fn foreign_system(system: ForeignSystem) -> Error {
    Error::new(ErrorKind::System, system).with(hint!(
        "reproject it with `ogr2ogr -t_srs EPSG:4326`, or pass {} to take them as they are",
        AssumeWgs84
    ))
}

pub(crate) fn bad_shape(cause: well_known::Error) -> Error {
    match cause {
        well_known::Error::System(system) => foreign_system(system),
        well_known::Error::Shape(ShapeError::LatLng(LatLngError::Latitude { lat, lng })) => {
            error!(Value, "position [{lng}, {lat}], with the longitude first: {cause}")
        }
        well_known::Error::Shape(ShapeError::WideEdge(..)) => error!(Value, "{cause}").with(hint!(
            "pass {} for the map, or {} for the antimeridian",
            LongEdges,
            ShortEdges
        )),
        _ => error!(Value, "{cause}"),
    }
}

/// As much of a value as belongs in a message.
pub(crate) fn excerpt(text: &str) -> &str {
    &text[..text.floor_char_boundary(64)]
}
