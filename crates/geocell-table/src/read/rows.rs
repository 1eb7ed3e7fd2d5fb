//! The wanted columns of some rows, and what becomes of a row whose values are of no use.

use std::{borrow::Cow, cell::OnceCell, fmt, sync::Arc};

use arrow_array::{Array, ArrayRef, LargeBinaryArray, StringArray, cast::AsArray};
use arrow_schema::{DataType, Field};

use super::{
    request::{Key, Request},
    sheet::SheetBlock,
};
use crate::{
    error::{Error, Result, error, excerpt},
    hint::{Hint, hint},
    log::{Log, Topic},
    split::csv::index::Column,
    values::{
        names::is_missing,
        print::{Printer, spell},
    },
};

/// One column of some rows.
pub(crate) enum Values<'a> {
    Csv(Column<'a>),
    /// With the text of its values, once one is needed.
    Array(ArrayRef, Field, OnceCell<LargeBinaryArray>),
}

impl Values<'_> {
    pub(crate) fn array(field: &Field, array: ArrayRef) -> Result<Self> {
        Printer::new(field, &array)?;
        Ok(Self::Array(array, field.clone(), OnceCell::new()))
    }

    pub(crate) fn texts(texts: StringArray) -> Result<Self> {
        Self::array(&Field::new("", DataType::Utf8, true), Arc::new(texts))
    }

    /// The values of an array that are not missing, as text.
    pub(crate) fn sample(field: &Field, array: &ArrayRef) -> Result<Vec<String>> {
        let values = Self::array(field, array.clone())?;
        Ok((0..array.len()).filter_map(|row| values.text(row)).collect())
    }

    pub(crate) const fn as_array(&self) -> Option<&ArrayRef> {
        if let Self::Array(array, ..) = self { Some(array) } else { None }
    }

    /// A value as it is written, without quotes or spaces around it. A null is empty.
    #[inline]
    pub(crate) fn bytes(&self, row: usize) -> &[u8] {
        match self {
            Self::Csv(column) => column.bare(row),
            Self::Array(array, ..) if array.is_null(row) => &[],
            Self::Array(array, field, spelled) => match array.as_string_opt::<i32>() {
                Some(texts) => texts.value(row).as_bytes().trim_ascii(),
                None => spelled
                    // The type has been checked.
                    .get_or_init(|| {
                        spell(field, array, false)
                            .unwrap_or_else(|_| LargeBinaryArray::new_null(array.len()))
                    })
                    .value(row)
                    .trim_ascii(),
            },
        }
    }

    /// The text that a value stands for.
    #[inline]
    pub(crate) fn content(&self, row: usize) -> Cow<'_, [u8]> {
        if let Self::Csv(column) = self { column.content(row) } else { self.bytes(row).into() }
    }

    /// The same, decoded, unless it is missing. What is not UTF-8 becomes U+FFFD, which no value can have.
    pub(crate) fn text(&self, row: usize) -> Option<String> {
        let text = String::from_utf8_lossy(&self.content(row)).trim().to_owned();
        Some(text).filter(|text| !is_missing(text.as_bytes()))
    }
}

/// What is wrong with a value.
pub(crate) struct Problem {
    /// The index of its column among the wanted ones.
    pub(crate) column: usize,
    pub(crate) error: Error,
}

impl Problem {
    pub(crate) fn new(column: usize, cause: impl fmt::Display) -> Self {
        Self { column, error: error!(Value, "{cause}") }
    }

    /// `cause` goes on a sentence that starts with the value.
    pub(crate) fn of(column: usize, value: &str, cause: impl fmt::Display) -> Self {
        if value.contains(char::REPLACEMENT_CHARACTER) {
            return Self { column, error: Error::not_utf8(value) };
        }
        Self::new(column, format_args!("{:?} {cause}", excerpt(value)))
    }

    pub(crate) fn with(self, hint: Hint) -> Self {
        Self { error: self.error.with(hint), ..self }
    }
}

/// Some rows.
pub(crate) struct Rows<'a> {
    pub(crate) request: &'a Request,
    pub(crate) len: usize,
    pub(crate) columns: Vec<Values<'a>>,
    /// Where a row is in the file, such as `line 7`.
    pub(crate) position: &'a dyn Fn(usize) -> String,
    /// The rows that are invalid as a whole, in order. Their values are empty.
    pub(crate) broken: &'a [(usize, String)],
    /// In delimited text, where they are in the file.
    pub(crate) sheet: Option<SheetBlock<'a>>,
    /// Whether the last of these is the last of a spreadsheet.
    pub(crate) ends_a_sheet: bool,
}

impl<'a> Rows<'a> {
    /// `read` gives the wanted columns that are in the file.
    pub(crate) fn new(
        request: &'a Request,
        len: usize,
        position: &'a dyn Fn(usize) -> String,
        mut read: impl FnMut(&Key) -> Result<Values<'a>>,
    ) -> Result<Self> {
        request.log.add_rows(len);
        let values = |(key, _): &(Key, _)| match key {
            Key::Constant(value) => {
                Values::texts(std::iter::repeat_n(value.as_ref(), len).collect())
            }
            _ => read(key),
        };
        let columns = request.wanted.iter().map(values).collect::<Result<_>>()?;
        Ok(Self { request, len, columns, position, broken: &[], sheet: None, ends_a_sheet: false })
    }

    /// The error for a value, with its row and its column.
    pub(crate) fn locate(&self, row: usize, Problem { column, error }: Problem) -> Error {
        match &*self.request.wanted[column].1 {
            "" => error.at((self.position)(row)),
            label => error.at(format_args!("{}, {label}", (self.position)(row))),
        }
    }

    /// Fails for a bad value, unless those are skipped.
    pub(crate) fn reject(&self, row: usize, problem: Problem) -> Result<()> {
        self.fail(|| self.locate(row, problem))
    }

    fn fail(&self, error: impl FnOnce() -> Error) -> Result<()> {
        const SKIP: Hint = hint!("pass {} to take such values as missing", SkipInvalid);
        if self.request.skips_invalid { Ok(()) } else { Err(error().with(SKIP)) }
    }

    /// Returns a row's subject, and counts it in `gaps` if it has none.
    pub(crate) fn settle<T>(
        &self,
        row: usize,
        read: Result<Option<T>, Problem>,
        gaps: &mut Gaps,
    ) -> Result<Option<T>> {
        match (read, self.broken.binary_search_by_key(&row, |&(own, _)| own)) {
            (Ok(Some(value)), _) => return Ok(Some(value)),
            (_, Ok(at)) => self
                .fail(|| error!(Value, "{} {}", (self.position)(row), self.broken[at].1))
                .map(|()| gaps.invalid += 1)?,
            (Err(_), _) if self.sheet.is_some_and(|sheet| sheet.may_be_total(row)) => {
                self.request.log.add(Topic::Totals, 1);
            }
            (Err(problem), _) => self.reject(row, problem).map(|()| gaps.invalid += 1)?,
            (Ok(None), _) => gaps.empty += 1,
        }
        Ok(None)
    }
}

/// The rows without a subject.
#[derive(Default)]
pub(crate) struct Gaps {
    empty: u64,
    invalid: u64,
}

impl Gaps {
    pub(crate) fn report(self, empty: Topic, log: &Log) {
        log.add(empty, self.empty);
        log.add(Topic::InvalidRows, self.invalid);
    }
}
