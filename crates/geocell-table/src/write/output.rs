use std::{fmt, io::Write};

use arrow_schema::{DataType, Field};
use geocell_arrow::{CellType, grid::Size};

use crate::{format::Format, values::marks};

pub(crate) type Out<'a> = &'a mut (dyn Write + Send);

/// Where a table goes, and how it is written. It is not flushed, and after an error it is not whole.
#[non_exhaustive]
pub struct Output<'a> {
    pub(crate) out: Out<'a>,
    pub(crate) format: Format,
    /// How cells are written. By default, new ones are unsigned in Parquet, and a table that is converted to any
    /// other format has all its cells as text.
    pub ids: Option<Ids>,
    /// What to put before the name of a new column such as `h3_9`.
    pub prefix: String,
    /// Whether new delimited text starts with the names of its columns, as it does by default.
    pub has_header: bool,
    /// Whether text that a spreadsheet would run as a formula gets `'` before it in delimited text, as it does by
    /// default. Text that is only copied never does.
    pub guards_formulas: bool,
}

/// How a column holds its cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ids {
    /// H3 strings and S2 tokens.
    Text,
    /// Unsigned 64-bit integers.
    Unsigned,
    /// The same bits as signed integers, for Spark and SQL.
    Signed,
}

impl<'a> Output<'a> {
    /// Writes a format to a file, a vector or any other writer.
    pub fn new(out: &'a mut (dyn Write + Send), format: Format) -> Self {
        Self {
            out,
            format,
            ids: None,
            prefix: String::new(),
            has_header: true,
            guards_formulas: true,
        }
    }

    pub(crate) fn ids(&self) -> Ids {
        self.ids.unwrap_or(if self.format.is_parquet() { Ids::Unsigned } else { Ids::Text })
    }

    /// The name of a column of cells, such as `h3_9`.
    pub(crate) fn name_of(&self, size: Size) -> String {
        format!("{}{}_{}", self.prefix, size.grid().name(), size.number())
    }
}

impl Ids {
    pub(crate) fn field(self, name: &str) -> Field {
        let data_type = match self {
            Self::Text => DataType::Utf8,
            Self::Unsigned => DataType::UInt64,
            Self::Signed => DataType::Int64,
        };
        Field::new(name, data_type, true).with_metadata([(marks::IDS, "")])
    }

    pub(crate) const fn cell_type(self) -> CellType {
        match self {
            Self::Text => CellType::Utf8,
            Self::Unsigned => CellType::UInt64,
            Self::Signed => CellType::Int64,
        }
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output").field("format", &self.format).finish_non_exhaustive()
    }
}
