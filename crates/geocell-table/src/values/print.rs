//! Arrow's values as text. Lists, structs and maps are JSON, times ISO 8601, geometries WKT, and other
//! bytes hexadecimal.
//!
//! `arrow-cast` prints single values, and `arrow-json` nested ones. This module prints what they refuse or print in
//! another form: geometries, UUIDs, times with a named zone or beyond the calendar, and maps whose keys are not text.
//! It also prints strings, Booleans and the common numbers, because `arrow-cast` is a third slower for a whole table.

use std::{
    cell::RefCell,
    collections::HashMap,
    io::Write,
    sync::{Arc, LazyLock},
};

use arrow_array::{
    Array, ArrowPrimitiveType, LargeBinaryArray, MapArray,
    builder::LargeBinaryBuilder,
    cast::AsArray,
    downcast_temporal_array,
    types::{Float32Type, Float64Type, Int64Type, UInt64Type},
};
use arrow_buffer::NullBuffer;
use arrow_cast::display::{ArrayFormatter, FormatOptions};
use arrow_json::{
    Encoder, EncoderFactory, EncoderOptions,
    writer::{NullableEncoder, make_encoder},
};
use arrow_schema::{ArrowError, DataType, Field, FieldRef, extension::EXTENSION_TYPE_NAME_KEY};
use serde::Serialize;

use super::geometry::{self, Geometry, write::write_wkt};
use crate::error::{Result, error};

/// Returns a field with one of Arrow's extension types.
pub(crate) fn with_extension(field: Field, name: &str) -> Field {
    field.with_metadata(HashMap::from([(EXTENSION_TYPE_NAME_KEY.to_owned(), name.to_owned())]))
}

/// Returns the field of a column whose texts are JSON.
pub(crate) fn json_field(name: &str) -> Field {
    with_extension(Field::new(name, DataType::Utf8, true), "arrow.json")
}

/// The extension type of text that is members of JSON, each after a comma. They are written in its place.
pub(crate) const MEMBERS: &str = "geocell.members";

pub(crate) fn members_field() -> Field {
    with_extension(Field::new("", DataType::Utf8, true), MEMBERS)
}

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
    nulls: Option<NullBuffer>,
    print: Print<'a>,
}

/// Nothing that is written to a vector can fail.
macro_rules! show {
    ($out:expr, $($what:tt)*) => { drop(write!($out, $($what)*)) };
}

impl<'a> Printer<'a> {
    pub(crate) fn new(field: &Field, array: &'a dyn Array) -> Result<Self> {
        static UNNAMED: LazyLock<FieldRef> =
            LazyLock::new(|| Field::new("", DataType::Null, true).into());
        static OPTIONS: LazyLock<EncoderOptions> = LazyLock::new(|| {
            EncoderOptions::default()
                .with_explicit_nulls(true)
                .with_encoder_factory(Arc::new(Leaves))
        });
        let no_form = |cause| error!(Format, "{:?} has no form in text: {cause}", field.name());
        let value_type =
            array.as_any_dictionary_opt().map_or(array, |keyed| keyed.values()).data_type();
        let kind = match (value_type, field.extension_type_name()) {
            _ if is_geometry(field) => Kind::Text,
            (DataType::Boolean, _) => Kind::Bare,
            (other, _) if other.is_numeric() => Kind::Bare,
            (other, extension) if other.is_nested() || extension == Some("arrow.json") => {
                Kind::Json
            }
            _ => Kind::Text,
        };
        let print: Print<'a> = match array.data_type() {
            _ if is_geometry(field) => {
                let wkb = geometry::to_wkb(field, array)?;
                Box::new(move |row, out| {
                    write_wkt(wkb.value(row), out)
                        .unwrap_or_else(|| hexadecimal(wkb.value(row), out));
                })
            }
            DataType::FixedSizeBinary(16) if field.extension_type_name() == Some("arrow.uuid") => {
                Box::new(move |row, out| uuid(array.as_fixed_size_binary().value(row), out))
            }
            DataType::Date32 | DataType::Date64 | DataType::Timestamp(..) => {
                Box::new(move |row, out| instant(array, row, out))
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
            _ if value_type.is_nested() => {
                let encoder =
                    RefCell::new(make_encoder(&UNNAMED, array, &OPTIONS).map_err(no_form)?);
                Box::new(move |row, out| encoder.borrow_mut().encode(row, out))
            }
            _ => {
                let formatter =
                    ArrayFormatter::try_new(array, &FormatOptions::new()).map_err(no_form)?;
                Box::new(move |row, out| show!(out, "{}", formatter.value(row)))
            }
        };
        Ok(Self { kind, nulls: array.logical_nulls(), print })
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

    /// Appends a value as JSON. That has no NaN or infinity, so those are strings.
    pub(crate) fn json(&self, row: usize, out: &mut Vec<u8>) {
        let start = out.len();
        self.plain(row, out);
        let is_no_number = self.kind == Kind::Bare && matches!(out[start..], [.., b'N' | b'f']);
        if self.is_null(row) {
            out.extend_from_slice(b"null");
        } else if is_no_number
            || self.kind == Kind::Text
            || (self.kind == Kind::Json && !is_json_on_a_line(&out[start..]))
        {
            quote(start, out);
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

/// The text of each value of an array.
pub(crate) fn spell(field: &Field, array: &dyn Array) -> Result<LargeBinaryArray> {
    let printer = Printer::new(field, array)?;
    let (mut texts, mut text) = (LargeBinaryBuilder::new(), Vec::new());
    for row in 0..array.len() {
        text.clear();
        printer.plain(row, &mut text);
        texts.append_option((!printer.is_null(row)).then_some(&text));
    }
    Ok(texts.finish())
}

/// Has the values within a list or a struct spelled as they are by themselves.
#[derive(Debug)]
struct Leaves;

impl EncoderFactory for Leaves {
    fn make_default_encoder<'a>(
        &self,
        field: &'a FieldRef,
        array: &'a dyn Array,
        _: &'a EncoderOptions,
    ) -> Result<Option<NullableEncoder<'a>>, ArrowError> {
        if array.data_type().is_nested() && array.as_map_opt().is_none() && !is_geometry(field) {
            return Ok(None);
        }
        let printer =
            Printer::new(field, array).map_err(|error| ArrowError::JsonError(error.to_string()))?;
        Ok(Some(NullableEncoder::new(Box::new(printer), array.logical_nulls())))
    }
}

impl Encoder for Printer<'_> {
    fn encode(&mut self, row: usize, out: &mut Vec<u8>) {
        self.json(row, out);
    }
}

fn is_geometry(field: &Field) -> bool {
    Geometry::of_field(field).is_some_and(|geometry| geometry.encoding != "wkt")
}

/// A file may say that text is JSON when it is not.
fn is_json_on_a_line(text: &[u8]) -> bool {
    !text.contains(&b'\n') && serde_json::from_slice::<&serde_json::value::RawValue>(text).is_ok()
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

/// A time with a zone is given in UTC. One beyond the calendar, such as DuckDB's infinity, stays a number.
fn instant(array: &dyn Array, row: usize, out: &mut Vec<u8>) {
    downcast_temporal_array!(
        array => {
            match (array.value_as_datetime(row), array.data_type()) {
                (None, _) => show!(out, "{}", array.value(row)),
                (Some(time), DataType::Timestamp(_, None)) => show!(out, "{time:?}"),
                (Some(time), DataType::Timestamp(..)) => show!(out, "{time:?}Z"),
                (Some(time), _) => show!(out, "{}", time.date()),
            }
        }
        _other => {}
    );
}

fn entries(map: &MapArray) -> Result<Print<'_>> {
    let keys = Printer::new(map.entries_fields().0, map.keys())?;
    let values = Printer::new(map.entries_fields().1, map.values())?;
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
