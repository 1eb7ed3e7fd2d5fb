//! The wanted columns of some rows, and what becomes of a row whose values are of no use.

use std::{borrow::Cow, fmt};

use arrow_array::ArrayRef;
use arrow_schema::Field;
use geocell_shell::{excerpt, legacy_text};

use crate::{
    csv,
    log::{Count, Log},
    output::Printer,
};

/// How R, pandas, spreadsheets, databases and people say that there is no value.
const MISSING: [&str; 15] = [
    "", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan", "null", "(null)", "none", "nil", "\\n",
    "-", ".",
];

pub(crate) fn is_missing(text: &[u8]) -> bool {
    let text = text.trim_ascii();
    MISSING.iter().any(|it| text.eq_ignore_ascii_case(it.as_bytes()))
}

/// A row has a bad value, and the flags do not say to skip such.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadRow(String);

/// One column of some rows.
pub(crate) enum Values<'a> {
    Csv(csv::Column<'a>),
    Array(ArrayRef, Printer),
}

impl Values<'_> {
    pub(crate) fn array(field: &Field, array: ArrayRef) -> anyhow::Result<Self> {
        Printer::new(field, &array).map(|printer| Self::Array(array, printer))
    }

    /// The values of an array that are not missing, as text.
    pub(crate) fn sample(field: &Field, array: &ArrayRef) -> anyhow::Result<Vec<String>> {
        let values = Self::array(field, array.clone())?;
        Ok((0..array.len()).filter_map(|row| values.text(row)).collect())
    }

    pub(crate) const fn as_array(&self) -> Option<&ArrayRef> {
        if let Self::Array(array, _) = self { Some(array) } else { None }
    }

    /// A value as text, without spaces around it. A null is empty.
    #[inline]
    pub(crate) fn bytes<'s>(&'s self, row: usize, scratch: &'s mut Vec<u8>) -> &'s [u8] {
        match self {
            Self::Csv(column) => csv::unquote(column.field(row)),
            Self::Array(_, printer) => {
                scratch.clear();
                printer.plain(row, scratch);
                scratch.trim_ascii()
            }
        }
    }

    /// The same, decoded, unless it is missing.
    pub(crate) fn text(&self, row: usize) -> Option<String> {
        let mut scratch = Vec::new();
        let bytes = match self {
            Self::Csv(column) => csv::content(column.field(row)),
            Self::Array(..) => Cow::Borrowed(self.bytes(row, &mut scratch)),
        };
        Some(legacy_text(&bytes).trim().to_owned()).filter(|text| !is_missing(text.as_bytes()))
    }
}

/// What is wrong with a value.
pub(crate) struct Problem {
    /// The index of its column among the wanted ones.
    pub(crate) column: usize,
    pub(crate) cause: String,
}

impl Problem {
    /// `cause` goes on a sentence that starts with the value.
    pub(crate) fn of(column: usize, value: &str, cause: impl fmt::Display) -> Self {
        Self { column, cause: format!("{:?} {cause}", excerpt(value)) }
    }
}

/// What all rows of a table share.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// The subject's columns, and then those of numbers.
    pub(crate) wanted: &'a [usize],
    /// What to call each of those in a message.
    pub(crate) labels: &'a [String],
    pub(crate) skips_invalid: bool,
    pub(crate) log: &'a Log,
}

/// Some rows.
pub struct Rows<'a> {
    pub(crate) request: Request<'a>,
    pub(crate) len: usize,
    pub(crate) columns: Vec<Values<'a>>,
    /// Where a row is in the file, such as `line 7`.
    pub(crate) position: &'a dyn Fn(usize) -> String,
    /// The rows that are invalid as a whole, in order. Their values are empty.
    pub(crate) broken: &'a [(usize, String)],
    /// The rows with a label such as "Total".
    pub(crate) labelled: Vec<usize>,
    /// Whether the last of these is the last of a spreadsheet.
    pub(crate) ends_a_sheet: bool,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(
        request: Request<'a>,
        len: usize,
        columns: Vec<Values<'a>>,
        position: &'a dyn Fn(usize) -> String,
    ) -> Self {
        request.log.add(Count::Rows, len as u64);
        Self {
            request,
            len,
            columns,
            position,
            broken: &[],
            labelled: Vec::new(),
            ends_a_sheet: false,
        }
    }

    /// Fails for a bad value, unless those are skipped.
    pub(crate) fn reject(&self, row: usize, problem: &Problem) -> anyhow::Result<()> {
        self.fail(row, format_args!(", {}: {}", self.request.labels[problem.column], problem.cause))
    }

    fn fail(&self, row: usize, what: fmt::Arguments<'_>) -> anyhow::Result<()> {
        anyhow::ensure!(
            self.request.skips_invalid,
            BadRow(format!("{}{what}", (self.position)(row)))
        );
        Ok(())
    }

    /// Whether a row without a valid subject is a row of totals. If most rows have such a label, it is
    /// more likely a name, such as the petrol brand Total.
    fn may_be_total(&self, row: usize) -> bool {
        self.labelled.binary_search(&row).is_ok() && self.labelled.len() <= self.len.div_ceil(2)
    }

    /// Returns a row's subject, and counts it in `gaps` if it has none.
    pub(crate) fn settle<T>(
        &self,
        row: usize,
        read: Result<Option<T>, Problem>,
        gaps: &mut Gaps,
    ) -> anyhow::Result<Option<T>> {
        match (read, self.broken.binary_search_by_key(&row, |it| it.0)) {
            (Ok(Some(value)), _) => return Ok(Some(value)),
            (_, Ok(at)) => self
                .fail(row, format_args!(" {}", self.broken[at].1))
                .map(|()| gaps.invalid += 1)?,
            (Err(_), _) if self.may_be_total(row) => self.request.log.add(Count::Totals, 1),
            (Err(problem), _) => self.reject(row, &problem).map(|()| gaps.invalid += 1)?,
            (Ok(None), _) => gaps.empty += 1,
        }
        Ok(None)
    }
}

impl fmt::Debug for Rows<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("len", &self.len).finish_non_exhaustive()
    }
}

/// The rows without a subject.
#[derive(Default)]
pub(crate) struct Gaps {
    empty: u64,
    invalid: u64,
}

impl Gaps {
    pub(crate) fn report(self, log: &Log) {
        log.add(Count::Empty, self.empty);
        log.add(Count::Invalid, self.invalid);
    }
}
