//! Arrow's values as text. Lists, structs and maps are JSON, times ISO 8601, geometries WKT, and other
//! bytes hexadecimal.
//!
//! Arrow's own crates for this bring all its casts with them, which would add minutes to a build.

use std::{collections::HashMap, io::Write, ops::Range};

use arrow_array::{
    Array, ArrayRef, Int64Array, OffsetSizeTrait,
    cast::AsArray,
    downcast_integer_array, downcast_temporal_array,
    types::{
        Decimal32Type, Decimal64Type, Decimal128Type, Decimal256Type, DecimalType, Float16Type,
        Float32Type, Float64Type,
    },
};
use arrow_buffer::NullBuffer;
use arrow_schema::{DataType, Field, FieldRef, TimeUnit, extension::EXTENSION_TYPE_NAME_KEY};

use super::geometry::{self, Geometry};
use crate::error::{Error, Result, error};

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

type Print = Box<dyn Fn(usize, &mut Vec<u8>)>;

/// Prints the values of one array.
pub(crate) struct Printer {
    pub(crate) kind: Kind,
    nulls: Option<NullBuffer>,
    print: Print,
}

fn boxed(print: impl Fn(usize, &mut Vec<u8>) + 'static) -> Print {
    Box::new(print)
}

/// Nothing that is written to a vector can fail.
macro_rules! show {
    ($out:expr, $($what:tt)*) => { drop(write!($out, $($what)*)) };
}

impl Printer {
    pub(crate) fn new(field: &Field, array: &ArrayRef) -> Result<Self> {
        let extension = field.extension_type_name();
        let (kind, print) = match array.data_type() {
            _ if Geometry::of_field(field).is_some_and(|it| it.encoding != "wkt") => {
                let wkb = geometry::to_wkb(field, array)?;
                let print = move |row, out: &mut _| {
                    geometry::write::write_wkt(wkb.value(row), out)
                        .unwrap_or_else(|| hexadecimal(wkb.value(row), out));
                };
                (Kind::Text, boxed(print))
            }
            DataType::Dictionary(..) => {
                let dictionary = array.as_any_dictionary();
                let values = Self::new(field, dictionary.values())?;
                let keys = if dictionary.values().is_empty() {
                    Vec::new()
                } else {
                    dictionary.normalized_keys()
                };
                (values.kind, boxed(move |row, out| values.plain(keys[row], out)))
            }
            DataType::FixedSizeBinary(16) if extension == Some("arrow.uuid") => {
                (Kind::Text, uuids(array))
            }
            nested if nested.is_nested() => (Kind::Json, nested_values(array)?),
            &DataType::Duration(unit) => (Kind::Text, durations(array, unit)?),
            _ => match (numbers(array), texts(array).or_else(|| times(array))) {
                (Some(print), _) => (Kind::Bare, print),
                (_, Some(print)) => {
                    (if extension == Some("arrow.json") { Kind::Json } else { Kind::Text }, print)
                }
                _ => {
                    return Err(error!(
                        Format,
                        "{:?} has the type {}, which has no form in text",
                        field.name(),
                        array.data_type()
                    ));
                }
            },
        };
        Ok(Self { kind, nulls: array.logical_nulls(), print })
    }

    #[inline]
    pub(crate) fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|it| it.is_null(row))
    }

    /// Appends a value without quotes or escapes, or nothing for a null.
    #[inline]
    pub(crate) fn plain(&self, row: usize, out: &mut Vec<u8>) {
        if !self.is_null(row) {
            (self.print)(row, out);
        }
    }

    /// Appends a value as JSON, which has no NaN or infinity.
    pub(crate) fn json(&self, row: usize, out: &mut Vec<u8>) {
        let start = out.len();
        self.plain(row, out);
        let is_no_number = self.kind == Kind::Bare && matches!(out[start..], [.., b'N' | b'f']);
        if self.is_null(row) || is_no_number {
            out.splice(start.., *b"null");
        } else if self.kind == Kind::Text
            || (self.kind == Kind::Json && !is_json_on_a_line(&out[start..]))
        {
            quote(start, out);
        }
    }
}

/// A file may say that text is JSON when it is not.
fn is_json_on_a_line(text: &[u8]) -> bool {
    !text.contains(&b'\n') && serde_json::from_slice::<&serde_json::value::RawValue>(text).is_ok()
}

/// Makes a string of JSON of the text from `start` on.
fn quote(start: usize, out: &mut Vec<u8>) {
    let text = out.split_off(start);
    drop(serde_json::to_writer(out, &String::from_utf8_lossy(&text)));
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

fn numbers(array: &ArrayRef) -> Option<Print> {
    fn decimals<T: DecimalType>(array: &ArrayRef) -> Print {
        let array = array.as_primitive::<T>().clone();
        boxed(move |row, out| out.extend(array.value_as_string(row).bytes()))
    }
    macro_rules! floats {
        ($array:expr) => {{
            let array = $array;
            boxed(move |row, out| match array.value(row) {
                finite if finite.is_finite() => drop(serde_json::to_writer(out, &finite)),
                other => show!(out, "{other}"),
            })
        }};
    }
    Some(downcast_integer_array!(
        array => {
            let array = array.clone();
            boxed(move |row, out| drop(serde_json::to_writer(out, &array.value(row))))
        }
        DataType::Float16 => floats!(array.as_primitive::<Float16Type>().unary::<_, Float32Type>(f32::from)),
        DataType::Float32 => floats!(array.as_primitive::<Float32Type>().clone()),
        DataType::Float64 => floats!(array.as_primitive::<Float64Type>().clone()),
        DataType::Decimal32(..) => decimals::<Decimal32Type>(array),
        DataType::Decimal64(..) => decimals::<Decimal64Type>(array),
        DataType::Decimal128(..) => decimals::<Decimal128Type>(array),
        DataType::Decimal256(..) => decimals::<Decimal256Type>(array),
        DataType::Boolean => {
            let array = array.as_boolean().clone();
            boxed(move |row, out| show!(out, "{}", array.value(row)))
        }
        DataType::Null => boxed(|_, _| {}),
        _ => return None,
    ))
}

fn texts(array: &ArrayRef) -> Option<Print> {
    macro_rules! each {
        ($array:expr, $print:expr) => {{
            let array = $array.clone();
            boxed(move |row, out| $print(array.value(row), out))
        }};
    }
    let text = |text: &str, out: &mut Vec<u8>| out.extend_from_slice(text.as_bytes());
    Some(match array.data_type() {
        DataType::Utf8 => each!(array.as_string::<i32>(), text),
        DataType::LargeUtf8 => each!(array.as_string::<i64>(), text),
        DataType::Utf8View => each!(array.as_string_view(), text),
        DataType::Binary => each!(array.as_binary::<i32>(), hexadecimal),
        DataType::LargeBinary => each!(array.as_binary::<i64>(), hexadecimal),
        DataType::BinaryView => each!(array.as_binary_view(), hexadecimal),
        DataType::FixedSizeBinary(_) => each!(array.as_fixed_size_binary(), hexadecimal),
        _ => return None,
    })
}

fn hexadecimal(bytes: &[u8], out: &mut Vec<u8>) {
    out.extend(
        bytes
            .iter()
            .flat_map(|byte| [byte >> 4, byte & 15])
            .map(|it| b"0123456789abcdef"[usize::from(it)]),
    );
}

fn uuids(array: &ArrayRef) -> Print {
    let array = array.as_fixed_size_binary().clone();
    boxed(move |row, out| {
        for group in [0..4, 4..6, 6..8, 8..10, 10..16] {
            out.extend((group.start > 0).then_some(b'-'));
            hexadecimal(&array.value(row)[group], out);
        }
    })
}

/// A time with a zone is given in UTC. One beyond the calendar stays a number.
fn times(array: &ArrayRef) -> Option<Print> {
    Some(downcast_temporal_array!(
        array => {
            let array = array.clone();
            boxed(move |row, out| {
                let text = match array.data_type() {
                    DataType::Date32 | DataType::Date64 => array.value_as_date(row).map(|it| it.to_string()),
                    DataType::Timestamp(_, None) => array.value_as_datetime(row).map(|it| format!("{it:?}")),
                    DataType::Timestamp(..) => array.value_as_datetime(row).map(|it| format!("{it:?}Z")),
                    _ => array.value_as_time(row).map(|it| it.to_string()),
                };
                out.extend(text.unwrap_or_else(|| array.value(row).to_string()).bytes());
            })
        }
        _ => return None,
    ))
}

/// A duration in seconds, as ISO 8601 has it.
fn durations(array: &ArrayRef, unit: TimeUnit) -> Result<Print> {
    let counts = Int64Array::from(
        array
            .to_data()
            .into_builder()
            .data_type(DataType::Int64)
            .build()
            .map_err(Error::of_data)?,
    );
    let digits = match unit {
        TimeUnit::Second => 0,
        TimeUnit::Millisecond => 3,
        TimeUnit::Microsecond => 6,
        TimeUnit::Nanosecond => 9,
    };
    Ok(boxed(move |row, out| {
        let seconds =
            Decimal128Type::format_decimal(i128::from(counts.value(row)) * 10, 38, digits + 1);
        show!(out, "PT{}S", seconds.trim_end_matches('0').trim_end_matches('.'));
    }))
}

fn nested_values(array: &ArrayRef) -> Result<Print> {
    fn ranges<O: OffsetSizeTrait>(offsets: &[O]) -> Vec<Range<usize>> {
        offsets.array_windows().map(|[from, to]| from.as_usize()..to.as_usize()).collect()
    }
    let (item, items, ranges) = match array.data_type() {
        DataType::List(item) => {
            (item, array.as_list::<i32>().values(), ranges(array.as_list::<i32>().offsets()))
        }
        DataType::LargeList(item) => {
            (item, array.as_list::<i64>().values(), ranges(array.as_list::<i64>().offsets()))
        }
        &DataType::FixedSizeList(ref item, len) => {
            let range = |row| row * len as usize..(row + 1) * len as usize;
            (item, array.as_fixed_size_list().values(), (0..array.len()).map(range).collect())
        }
        DataType::Struct(fields) => {
            let member = |(field, array): (&FieldRef, _)| {
                Ok((key(field.name()), Printer::new(field, array)?))
            };
            let members = fields.iter().zip(array.as_struct().columns()).map(member);
            let members = members.collect::<Result<Vec<_>>>()?;
            return Ok(boxed(move |row, out| {
                as_object(out, |out| {
                    for (key, values) in &members {
                        out.extend_from_slice(key);
                        values.json(row, out);
                    }
                });
            }));
        }
        DataType::Map(..) => {
            let (map, (key, value)) = (array.as_map(), array.as_map().entries_fields());
            let (keys, values, ranges) = (
                Printer::new(key, map.keys())?,
                Printer::new(value, map.values())?,
                ranges(map.offsets()),
            );
            return Ok(joined(ranges, *b"{}", move |entry, out| {
                let start = out.len();
                keys.plain(entry, out);
                quote(start, out);
                out.push(b':');
                values.json(entry, out);
            }));
        }
        other => return Err(error!(Format, "the type {other} has no form in text")),
    };
    let items = Printer::new(item, items)?;
    Ok(joined(ranges, *b"[]", move |item, out| items.json(item, out)))
}

fn joined(
    ranges: Vec<Range<usize>>,
    brackets: [u8; 2],
    print: impl Fn(usize, &mut Vec<u8>) + 'static,
) -> Print {
    boxed(move |row, out| {
        out.push(brackets[0]);
        for item in ranges[row].clone() {
            out.extend((item > ranges[row].start).then_some(b','));
            print(item, out);
        }
        out.push(brackets[1]);
    })
}
