//! Arrow's values as text. Lists, structs and maps are JSON, times ISO 8601, geometries WKT, and other
//! bytes hexadecimal.
//!
//! `arrow-cast` prints single values. This module prints what that refuses or prints in another form: geometries,
//! UUIDs, dates and times, and all that is nested. It also prints strings, Booleans and the common numbers, because
//! `arrow-cast` is a third slower for a whole table.

use std::{io::Write, ops::Range};

use arrow_array::{
    Array, ArrowPrimitiveType, LargeBinaryArray, MapArray, StructArray,
    builder::LargeBinaryBuilder,
    cast::AsArray,
    types::{Float32Type, Float64Type, Int64Type, UInt64Type},
};
use arrow_buffer::NullBuffer;
use arrow_cast::display::{ArrayFormatter, FormatOptions};
use arrow_schema::{ArrowError, DataType, Field};
use serde::Serialize;

use super::{
    geometry::{self, Geometry, write::write_wkt},
    marks,
    text::lossy,
    time,
};
use crate::error::{Result, error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A number or a Boolean.
    Bare,
    Text,
    Json,
}

type Print<'a> = Box<dyn Fn(usize, &mut Vec<u8>) + 'a>;

/// Prints the values of one array.
pub(crate) struct Printer<'a> {
    pub(crate) kind: Kind,
    /// Whether an integer beyond `i64` is a string in JSON. GDAL refuses a file that has some of those as numbers.
    quotes_wide_integers: bool,
    nulls: Option<NullBuffer>,
    print: Print<'a>,
}

/// Nothing that is written to a vector can fail.
macro_rules! show {
    ($out:expr, $($what:tt)*) => { drop(write!($out, $($what)*)) };
}

impl<'a> Printer<'a> {
    /// Fails unless every value has a form in text.
    pub(crate) fn new(field: &Field, array: &'a dyn Array) -> Result<Self> {
        Self::of(field, array).map_err(|cause| {
            let cause =
                if let ArrowError::CastError(own) = cause { own } else { cause.to_string() };
            error!(Format, "{:?} has no form in text: {cause}", field.name())
        })
    }

    fn of(field: &Field, array: &'a dyn Array) -> Result<Self, ArrowError> {
        if let Some(name) = marks::foreign_extension(field) {
            return Err(ArrowError::CastError(format!("only its writer knows the type {name}")));
        } else if let Some(number) = time::first_invalid(array) {
            return Err(ArrowError::CastError(format!("{number} is no {}", array.data_type())));
        }
        let value_type =
            array.as_any_dictionary_opt().map_or(array, |keyed| keyed.values()).data_type();
        let kind = match value_type {
            _ if is_geometry(field) => Kind::Text,
            other if other.is_numeric() || *other == DataType::Boolean => Kind::Bare,
            other if other.is_nested() || marks::is_json(field) => Kind::Json,
            _ => Kind::Text,
        };
        let print: Print<'a> = match array.data_type() {
            _ if is_geometry(field) => {
                let wkb = geometry::to_wkb(field, array)
                    .map_err(|cause| ArrowError::CastError(cause.to_string()))?;
                Box::new(move |row, out| {
                    write_wkt(wkb.value(row), out)
                        .unwrap_or_else(|| hexadecimal(wkb.value(row), out));
                })
            }
            DataType::FixedSizeBinary(16) if field.extension_type_name() == Some(marks::UUID) => {
                Box::new(move |row, out| uuid(array.as_fixed_size_binary().value(row), out))
            }
            DataType::Date32
            | DataType::Date64
            | DataType::Timestamp(..)
            | DataType::Time32(_)
            | DataType::Time64(_) => {
                let is_in_utc = field.metadata().contains_key(marks::IN_UTC);
                Box::new(move |row, out| time::write(array, row, is_in_utc, out))
            }
            DataType::Utf8 => {
                let texts = array.as_string::<i32>();
                Box::new(move |row, out| out.extend_from_slice(texts.value(row).as_bytes()))
            }
            DataType::Boolean => {
                let flags = array.as_boolean();
                Box::new(move |row, out| drop(serde_json::to_writer(out, &flags.value(row))))
            }
            DataType::Int64 => numbers::<Int64Type>(array, |_| true),
            DataType::UInt64 => numbers::<UInt64Type>(array, |_| true),
            DataType::Float32 => numbers::<Float32Type>(array, f32::is_finite),
            DataType::Float64 => numbers::<Float64Type>(array, f64::is_finite),
            DataType::Map(..) => entries(array.as_map())?,
            DataType::Struct(_) => members(array.as_struct())?,
            DataType::List(item) => {
                let lists = array.as_list::<i32>();
                let ends = lists.offsets();
                items(item, lists.values(), |row| ends[row] as usize..ends[row + 1] as usize)?
            }
            DataType::LargeList(item) => {
                let lists = array.as_list::<i64>();
                let ends = lists.offsets();
                items(item, lists.values(), |row| ends[row] as usize..ends[row + 1] as usize)?
            }
            &DataType::FixedSizeList(ref item, len) => {
                let len = len as usize;
                items(item, array.as_fixed_size_list().values(), move |row| {
                    row * len..(row + 1) * len
                })?
            }
            // The rare layouts are printed as the usual one.
            DataType::ListView(item) | DataType::LargeListView(item) => {
                cast_first(field, array, &DataType::LargeList(item.clone()))?
            }
            DataType::Dictionary(_, values) => cast_first(field, array, values)?,
            _ => {
                let formatter = ArrayFormatter::try_new(array, &FormatOptions::new())?;
                Box::new(move |row, out| show!(out, "{}", formatter.value(row)))
            }
        };
        let quotes_wide_integers = !field.metadata().contains_key(marks::IDS);
        Ok(Self { kind, quotes_wide_integers, nulls: array.logical_nulls(), print })
    }

    #[inline]
    pub(crate) fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row))
    }

    /// Appends a value without quotes or escapes, or nothing for a null.
    #[inline]
    pub(crate) fn plain(&self, row: usize, out: &mut Vec<u8>) {
        if !self.is_null(row) {
            (self.print)(row, out);
        }
    }

    fn all(&self, len: usize, as_json: bool) -> LargeBinaryArray {
        let mut texts = LargeBinaryBuilder::new();
        let mut text = Vec::new();
        for row in 0..len {
            text.clear();
            (if as_json { Self::json } else { Self::plain })(self, row, &mut text);
            texts.append_option((!self.is_null(row)).then_some(&text));
        }
        texts.finish()
    }

    /// Appends a value as JSON. That has no NaN or infinity, so those are strings.
    pub(crate) fn json(&self, row: usize, out: &mut Vec<u8>) {
        let start = out.len();
        self.plain(row, out);
        let text = &out[start..];
        let is_no_number = self.kind == Kind::Bare
            && (matches!(text, [.., b'N' | b'f'])
                || (self.quotes_wide_integers && is_wide_integer(text)));
        if self.is_null(row) {
            out.extend_from_slice(b"null");
        } else if is_no_number
            || self.kind == Kind::Text
            || (self.kind == Kind::Json && !is_json(&out[start..]))
        {
            quote(start, out);
        } else if self.kind == Kind::Json {
            // Valid JSON has line ends only between its tokens.
            out[start..]
                .iter_mut()
                .filter(|byte| b"\r\n".contains(byte))
                .for_each(|byte| *byte = b' ');
        }
    }
}

fn numbers<'a, T: ArrowPrimitiveType<Native: Serialize>>(
    array: &'a dyn Array,
    is_finite: impl Fn(T::Native) -> bool + 'a,
) -> Print<'a> {
    let values = array.as_primitive::<T>().values();
    Box::new(move |row, out| match values[row] {
        number if is_finite(number) => drop(serde_json::to_writer(out, &number)),
        other => show!(out, "{other:?}"),
    })
}

/// The text of each value of an array, plain or as JSON.
pub(crate) fn spell(field: &Field, array: &dyn Array, as_json: bool) -> Result<LargeBinaryArray> {
    Ok(Printer::new(field, array)?.all(array.len(), as_json))
}

fn cast_first(
    field: &Field,
    array: &dyn Array,
    to: &DataType,
) -> Result<Print<'static>, ArrowError> {
    let texts = Printer::of(field, &arrow_cast::cast(array, to)?)?.all(array.len(), false);
    Ok(Box::new(move |row, out| out.extend_from_slice(texts.value(row))))
}

fn is_geometry(field: &Field) -> bool {
    Geometry::of_field(field).is_some_and(|geometry| geometry.encoding != "wkt")
}

fn is_wide_integer(text: &[u8]) -> bool {
    let is_integer = || text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'-'));
    text.len() >= 19 && is_integer() && lossy(text).parse::<i64>().is_err()
}

/// A file may say that text is JSON when it is not.
fn is_json(text: &[u8]) -> bool {
    serde_json::from_slice::<&serde_json::value::RawValue>(text).is_ok()
}

/// Makes a string of JSON of the text from `start` on.
fn quote(start: usize, out: &mut Vec<u8>) {
    if out[start..].iter().all(|byte| matches!(byte, b' '..=b'~') && !br#""\"#.contains(byte)) {
        out.insert(start, b'"');
        out.push(b'"');
    } else {
        let text = out.split_off(start);
        drop(serde_json::to_writer(out, &String::from_utf8_lossy(&text)));
    }
}

/// What comes before the value of a member: a comma, its name, and a colon.
pub(crate) fn key(name: &str) -> Vec<u8> {
    format!(",{}:", serde_json::Value::from(name)).into()
}

/// Appends an object, whose members `write` appends each after a comma.
#[inline]
pub(crate) fn as_object(out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    write(out);
    match out.get_mut(start) {
        Some(comma) => *comma = b'{',
        None => out.push(b'{'),
    }
    out.push(b'}');
}

fn hexadecimal(bytes: &[u8], out: &mut Vec<u8>) {
    for byte in bytes {
        show!(out, "{byte:02x}");
    }
}

fn uuid(bytes: &[u8], out: &mut Vec<u8>) {
    for group in [0..4, 4..6, 6..8, 8..10, 10..16] {
        out.extend((group.start > 0).then_some(b'-'));
        hexadecimal(&bytes[group], out);
    }
}

/// `range` gives the items of a row.
fn items<'a>(
    field: &Field,
    all: &'a dyn Array,
    range: impl Fn(usize) -> Range<usize> + 'a,
) -> Result<Print<'a>, ArrowError> {
    let items = Printer::of(field, all)?;
    Ok(Box::new(move |row, out| {
        out.push(b'[');
        for (index, item) in range(row).enumerate() {
            out.extend((index > 0).then_some(b','));
            items.json(item, out);
        }
        out.push(b']');
    }))
}

fn members(structs: &StructArray) -> Result<Print<'_>, ArrowError> {
    let members = structs.fields().iter().zip(structs.columns());
    let members = members.map(|(field, array)| Ok((key(field.name()), Printer::of(field, array)?)));
    let members = members.collect::<Result<Vec<_>, ArrowError>>()?;
    Ok(Box::new(move |row, out| {
        as_object(out, |out| {
            for (key, values) in &members {
                out.extend_from_slice(key);
                values.json(row, out);
            }
        });
    }))
}

fn entries(map: &MapArray) -> Result<Print<'_>, ArrowError> {
    let keys = Printer::of(map.entries_fields().0, map.keys())?;
    let values = Printer::of(map.entries_fields().1, map.values())?;
    Ok(Box::new(move |row, out| {
        as_object(out, |out| {
            for entry in map.offsets()[row] as usize..map.offsets()[row + 1] as usize {
                out.push(b',');
                let start = out.len();
                keys.plain(entry, out);
                quote(start, out);
                out.push(b':');
                values.json(entry, out);
            }
        });
    }))
}
