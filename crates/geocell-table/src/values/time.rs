//! Dates and times as ISO 8601. One with a zone is given in UTC.

use std::io::Write;

use arrow_array::{Array, cast::AsArray, downcast_temporal_array, types::Int64Type};
use arrow_schema::{DataType, TimeUnit};

const SECONDS_IN_A_DAY: i64 = 86_400;

/// The calendar ends some 262,000 years from now, and durations end later.
const MOST_SECONDS: i64 = 250_000 * 365 * SECONDS_IN_A_DAY;

/// DuckDB's infinity is the largest number of a type. In nanoseconds that is a day in 2262, and taken as such.
const fn infinity(data_type: &DataType) -> i64 {
    if matches!(data_type, DataType::Date32) { i32::MAX as i64 } else { i64::MAX }
}

/// Returns a stored number that stands for no date, time or duration, if an array has one.
pub(super) fn first_invalid(array: &dyn Array) -> Option<i64> {
    let in_units = |seconds: i64, unit: &TimeUnit| {
        seconds.saturating_mul(match unit {
            TimeUnit::Second => 1,
            TimeUnit::Millisecond => 1_000,
            TimeUnit::Microsecond => 1_000_000,
            TimeUnit::Nanosecond => 1_000_000_000,
        })
    };
    let around_zero = |most: i64| -most - 1..=most;
    let (valid, may_be_infinite) = match array.data_type() {
        DataType::Date32 => (around_zero(MOST_SECONDS / SECONDS_IN_A_DAY), true),
        DataType::Date64 => (around_zero(MOST_SECONDS * 1000), true),
        DataType::Timestamp(unit, _) => (around_zero(in_units(MOST_SECONDS, unit)), true),
        DataType::Time32(unit) | DataType::Time64(unit) => {
            (0..=in_units(SECONDS_IN_A_DAY, unit), false)
        }
        DataType::Duration(unit) => (around_zero(in_units(1000 * MOST_SECONDS, unit)), false),
        _ => return None,
    };
    let infinity = infinity(array.data_type());
    let numbers = arrow_cast::cast(array, &DataType::Int64).ok()?;
    numbers.as_primitive::<Int64Type>().iter().flatten().find(|&number| {
        !(valid.contains(&number) || (may_be_infinite && [infinity, -infinity].contains(&number)))
    })
}

/// Appends a date, a time or both, from an array without invalid ones. `is_in_utc` is for a time of day.
pub(super) fn write(array: &dyn Array, row: usize, is_in_utc: bool, out: &mut Vec<u8>) {
    let zone = if is_in_utc { "Z" } else { "" };
    // Nothing that is written to a vector can fail.
    drop(downcast_temporal_array!(
        array => match (array.data_type(), array.value_as_datetime(row)) {
            (DataType::Time32(_) | DataType::Time64(_), _) => match array.value_as_time(row) {
                Some(time) => write!(out, "{time:?}{zone}"),
                None => write!(out, "24:00:00{zone}"),
            },
            (_, None) => write!(out, "{}infinity", if array.value(row) < 0 { "-" } else { "" }),
            (DataType::Timestamp(_, None), Some(time)) => write!(out, "{time:?}"),
            (DataType::Timestamp(..), Some(time)) => write!(out, "{time:?}Z"),
            (_, Some(time)) => write!(out, "{}", time.date()),
        },
        _other => Ok(())
    ));
}
