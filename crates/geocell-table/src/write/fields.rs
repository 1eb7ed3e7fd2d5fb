//! A row's values as fields of CSV, or as members of JSON.

use std::{cell::Cell, ops::Range};

use arrow_array::{Array, ArrayRef, StringArray, cast::AsArray};
use arrow_schema::Field;

use crate::{
    error::Result,
    values::{
        marks::{MEMBERS, NUMBERS},
        print::{Kind, Printer, key},
        text::lossy,
    },
};

/// How values are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Csv(Delimited),
    /// With their names.
    Json,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Delimited {
    pub(crate) delimiter: u8,
    pub(crate) has_decimal_commas: bool,
    /// Whether text that a spreadsheet would run gets an apostrophe first.
    pub(crate) guards_formulas: bool,
}

/// Some columns, to be written row by row.
pub(crate) struct Fields<'a> {
    columns: Vec<Column<'a>>,
    formulas: Cell<u64>,
}

enum Column<'a> {
    /// Letters and digits, such as cells, after a delimiter. They need no look one by one.
    Plain(u8, StringArray),
    Csv(Delimited, Printer<'a>),
    /// Numbers with fractions, beside old ones that have decimal commas.
    Fractions(Delimited, Printer<'a>),
    /// The bytes before each value are a comma and the name of its member.
    Json(Vec<u8>, Printer<'a>),
    Members(Printer<'a>),
}

impl<'a> Fields<'a> {
    /// Takes an array for each field.
    pub(crate) fn new(fields: &[Field], arrays: &'a [ArrayRef], syntax: Syntax) -> Result<Self> {
        let column = |(field, array): (&Field, &'a ArrayRef)| {
            let is_plain = |texts: &&StringArray| {
                let lens = texts.offsets().lengths();
                texts.values()[texts.offsets()[0] as usize..texts.offsets()[texts.len()] as usize]
                    .iter()
                    .fold(true, |all, byte| all & byte.is_ascii_alphanumeric())
                    && lens.filter(|&len| len == 0).count() == texts.null_count()
            };
            Ok(match (syntax, array.as_string_opt().filter(is_plain)) {
                (Syntax::Csv(csv), Some(texts)) => Column::Plain(csv.delimiter, texts.clone()),
                (Syntax::Csv(csv), None)
                    if csv.has_decimal_commas
                        && (field.data_type().is_numeric()
                            || field.metadata().contains_key(NUMBERS)) =>
                {
                    Column::Fractions(csv, Printer::new(field, array)?)
                }
                (Syntax::Csv(csv), None) => Column::Csv(csv, Printer::new(field, array)?),
                (Syntax::Json, _) if field.extension_type_name() == Some(MEMBERS) => {
                    Column::Members(Printer::new(field, array)?)
                }
                (Syntax::Json, _) => Column::Json(key(field.name()), Printer::new(field, array)?),
            })
        };
        let columns = fields.iter().zip(arrays).map(column).collect::<Result<_>>()?;
        Ok(Self { columns, formulas: Cell::new(0) })
    }

    /// Appends names as fields of CSV, each after a delimiter. Returns how many were like formulas.
    pub(crate) fn header(fields: &[Field], csv: Delimited, out: &mut Vec<u8>) -> u64 {
        let append = |field: &Field| {
            out.push(csv.delimiter);
            let start = out.len();
            out.extend(field.name().bytes());
            u64::from(escape(start, csv, out))
        };
        fields.iter().map(append).sum()
    }

    /// Appends a row's values, each after a delimiter or a comma.
    #[inline(always)]
    pub(crate) fn write(&self, row: usize, out: &mut Vec<u8>) {
        for column in &self.columns {
            match *column {
                Column::Plain(delimiter, ref texts) => {
                    out.push(delimiter);
                    if texts.is_valid(row) {
                        let offsets = &texts.value_offsets()[row..];
                        append::<16>(texts.values(), offsets[0] as usize..offsets[1] as usize, out);
                    }
                }
                Column::Csv(csv, ref printer) => {
                    out.push(csv.delimiter);
                    let start = out.len();
                    printer.plain(row, out);
                    if printer.kind != Kind::Bare && !printer.is_null(row) {
                        self.formulas.update(|count| count + u64::from(escape(start, csv, out)));
                    }
                }
                Column::Fractions(csv, ref printer) => {
                    write_with_comma(printer, row, csv.delimiter, out);
                }
                Column::Json(ref key, ref printer) => {
                    out.extend_from_slice(key);
                    printer.json(row, out);
                }
                Column::Members(ref printer) => printer.plain(row, out),
            }
        }
    }

    pub(crate) const fn len(&self) -> usize {
        self.columns.len()
    }

    /// Returns how many texts have got an apostrophe.
    pub(crate) fn formulas(&self) -> u64 {
        self.formulas.get()
    }
}

fn write_with_comma(printer: &Printer<'_>, row: usize, delimiter: u8, out: &mut Vec<u8>) {
    out.push(delimiter);
    let start = out.len();
    printer.plain(row, out);
    let Some(point) = out[start..].iter().position(|&byte| byte == b'.') else { return };
    out[start + point] = b',';
    if delimiter == b',' {
        out.insert(start, b'"');
        out.push(b'"');
    }
}

/// Appends a part of some bytes. For a short part it copies a fixed `N` bytes and truncates, which is
/// faster than a copy of variable length.
#[inline(always)]
pub(crate) fn append<const N: usize>(bytes: &[u8], part: Range<usize>, out: &mut Vec<u8>) {
    let len = out.len() + part.len();
    match bytes[part.start..].first_chunk::<N>() {
        Some(chunk) if part.len() <= N => out.extend_from_slice(chunk),
        _ => out.extend_from_slice(&bytes[part]),
    }
    out.truncate(len);
}

/// Whether a spreadsheet would run a text. It takes negative numbers as they are.
fn is_formula(text: &str) -> bool {
    let is_number = |part: &str| part.is_empty() || part.parse::<f64>().is_ok();
    let is_harmless =
        || text == "-" || (text.starts_with('-') && text.split([',', ';', ' ']).all(is_number));
    text.starts_with(['\t', '\r'])
        || (text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !is_harmless())
}

/// Makes a field of the text from `start` on, and returns whether it has got an apostrophe.
fn escape(
    start: usize,
    Delimited { delimiter, guards_formulas, .. }: Delimited,
    out: &mut Vec<u8>,
) -> bool {
    let is_formula = guards_formulas && is_formula(&lossy(&out[start..]));
    // Some spreadsheets also split at semicolons and tabs, which would start a new formula.
    let is_special = |byte: &u8| b",;\"\t\r\n".contains(byte) || *byte == delimiter;
    // An empty text is told from a null by its quotes.
    let needs_quotes = out.len() == start || out[start..].iter().any(is_special);
    if is_formula {
        out.insert(start, b'\'');
    }
    if needs_quotes {
        let text = out.split_off(start);
        for part in text.split(|&byte| byte == b'"') {
            out.extend([&b"\""[..], part, b"\""].into_iter().flatten());
        }
    }
    is_formula
}
