//! What a user can say about a table, where it does not say so itself.

use std::{path::PathBuf, str::FromStr};

use geocell_arrow::{Edges, WideEdges, grid::Grid};
use geocell_figures::Budget;

use crate::error::{Error, error};

/// How a table is read. By default, its columns are found by their names and their first values.
///
/// ```
/// # use geocell_table::{Input, Places, Settings};
/// let mut settings = Settings::default();
/// settings.point = Some("место".into());
/// settings.encoding = Some("windows-1251".parse()?);
/// let places = Places::open(Input::from_reader(&b"\xec\xe5\xf1\xf2\xee\nPOINT (37.6 55.8)\n"[..]), &settings);
/// assert!(places.is_ok());
/// # Ok::<(), geocell_table::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The encoding of text without a byte-order mark. Without one, such text is UTF-8, or is only copied.
    pub encoding: Option<Encoding>,
    /// The first row of delimited text is no header. Columns are then given by their numbers, from 1.
    pub no_header: bool,
    /// What a quote at the start of a field is. By default it is as in CSV, but between tabs it is a character
    /// unless it makes a well-formed quoted field. A row that could be read in both ways is an error.
    pub quotes: Option<Quotes>,
    /// What settles `1,234` and `1.234`, in place of the table's other numbers.
    pub decimal_mark: Option<DecimalMark>,
    /// Take geometries as WGS 84 degrees, whichever system the file names.
    pub assume_wgs84: bool,
    /// Take bad values as missing, and count them.
    pub skip_invalid: bool,
    /// The column that says how many points a row stands for, in counts and in means.
    pub weight: Weight,
    /// The bytes of memory for figures, in place of 512 MiB. Those that do not fit wait on disk.
    pub memory: Option<usize>,
    /// The folder for them, in place of the system's temporary one.
    pub temp_dir: Option<PathBuf>,

    /// The column of latitudes.
    pub lat: Option<String>,
    /// The column of longitudes.
    pub lon: Option<String>,
    /// One column with both: WKT, WKB, GeoJSON, or a pair such as `48.86, 2.35`.
    pub point: Option<String>,
    /// Which comes first in a pair.
    pub point_order: Option<Order>,
    /// The columns that say N or S, E or W. With an empty list, signs alone count.
    pub hemispheres: Option<Vec<String>>,

    /// The column of cells.
    pub cell: Option<String>,
    /// Whose cells they are.
    pub grid: Option<Grid>,
    /// What an S2 cell of nothing but digits is. By default a short one is a token in text, and an error in a
    /// column of integers, unless the column's name or its other values show that it is an ID.
    pub cell_form: Option<CellForm>,

    /// The column of shapes.
    pub geometry: Option<String>,
    /// What lies between two vertices, in place of what the file says.
    pub edges: Option<Edges>,
    /// Which way an edge goes that is over 180° wide.
    pub wide_edges: Option<WideEdges>,
}

impl Settings {
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.temp_dir.clone().unwrap_or_else(std::env::temp_dir), self.memory, 1)
    }
}

/// A text encoding. It is parsed from a [label](https://encoding.spec.whatwg.org/#names-and-labels).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self, Error> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(
            || {
                error!(
                    Settings,
                    "an encoding has a name such as windows-1252, shift_jis or utf-16le"
                )
            },
        )
    }
}

/// What a quote at the start of a field of delimited text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotes {
    /// It opens a field, which may hold delimiters and line ends.
    Csv,
    /// A character like any other.
    None,
}

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What an S2 cell such as `487` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellForm {
    /// A decimal ID.
    Id,
    /// A token, which is hexadecimal.
    Token,
}

/// The order of two coordinates in one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// As people write them.
    LatLon,
    /// As GeoJSON and PostGIS do.
    LonLat,
}

/// How many points a row stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weight {
    /// In a table of cells, what its column `count` says. Otherwise one.
    #[default]
    Usual,
    /// One.
    Rows,
    /// What this column says, as a whole number.
    Column(String),
}
