//! A look at values as they are stored, for what their type does not tell.

use std::sync::Arc;

use arrow_schema::DataType as ArrowType;
use parquet::{
    basic::{ConvertedType, Encoding, LogicalType, Type as Physical},
    column::{
        page::{Page, PageReader},
        reader::ColumnReaderImpl,
    },
    data_type::{ByteArrayType, DataType, Int32Type, Int64Type, Int96, Int96Type},
    errors::Result,
    file::{metadata::ColumnChunkMetaData, serialized_reader::SerializedPageReader},
};

use super::guard::Shared;
use crate::values::footer::spark::OldCalendar;

/// From these on, Spark's two calendars agree: 1582-10-15 for dates, and 1900-01-01 for times, whose zones were
/// local mean time before. They are in days since 1970.
const FIRST_SAFE_DATE: i32 = -141_427;
const FIRST_SAFE_TIME: i64 = -25_567;

const MILLISECONDS_IN_A_DAY: i64 = 86_400_000;

/// One column of one row group.
#[derive(Clone, Copy)]
pub(super) struct Chunk<'a> {
    pub(super) file: &'a Shared,
    pub(super) metadata: &'a ColumnChunkMetaData,
}

impl Chunk<'_> {
    fn pages(self) -> Result<SerializedPageReader<Shared>> {
        SerializedPageReader::new(Arc::new(self.file.for_pages()), self.metadata, 0, None)
    }

    /// Returns the values of so many rows at a time, without their nulls.
    fn values<T: DataType>(self, rows: usize) -> Result<impl Iterator<Item = Result<Vec<T::T>>>> {
        let mut reader =
            ColumnReaderImpl::<T>::new(self.metadata.column_descr_ptr(), Box::new(self.pages()?));
        Ok(std::iter::from_fn(move || {
            let mut values = Vec::new();
            let read = reader.read_records(
                rows,
                Some(&mut Vec::new()),
                Some(&mut Vec::new()),
                &mut values,
            );
            read.map(|(rows, ..)| (rows > 0).then_some(values)).transpose()
        }))
    }

    fn has<T: DataType>(self, test: impl Fn(&T::T) -> bool) -> Result<bool> {
        let mut found = self.values::<T>(1 << 12)?.map(|values| Ok(values?.iter().any(&test)));
        found.find(|found| !matches!(found, Ok(false))).unwrap_or(Ok(false))
    }

    /// Returns what it has that would come out wrong as `decoded`, if anything.
    pub(super) fn misread_times(
        self,
        decoded: &ArrowType,
        calendar: OldCalendar,
    ) -> Result<Option<&'static str>> {
        const OLD: &str = "dates in Spark's old calendar";
        let column = self.metadata.column_descr();
        let is_old = match (column.physical_type(), column.converted_type()) {
            (Physical::INT96, _) => {
                let has_nanoseconds =
                    |time: &Int96| time.to_nanos() != time.to_micros().wrapping_mul(1000);
                let drops_them = matches!(
                    decoded,
                    ArrowType::Timestamp(arrow_schema::TimeUnit::Microsecond, None)
                );
                if drops_them && self.has::<Int96Type>(has_nanoseconds)? {
                    return Ok(Some("nanoseconds in INT96"));
                }
                let first = FIRST_SAFE_TIME * MILLISECONDS_IN_A_DAY;
                calendar.has_int96 && self.has::<Int96Type>(|time| time.to_millis() < first)?
            }
            _ if !calendar.has_others => false,
            // Spark has never rebased times without a zone.
            _ if matches!(column.logical_type_ref(), Some(LogicalType::Timestamp(own)) if !own.is_adjusted_to_u_t_c) => {
                false
            }
            (_, ConvertedType::DATE) => self.has::<Int32Type>(|&day| day < FIRST_SAFE_DATE)?,
            (_, unit @ (ConvertedType::TIMESTAMP_MILLIS | ConvertedType::TIMESTAMP_MICROS)) => {
                let scale = if unit == ConvertedType::TIMESTAMP_MICROS { 1000 } else { 1 };
                self.has::<Int64Type>(|&time| {
                    time < FIRST_SAFE_TIME * MILLISECONDS_IN_A_DAY * scale
                })?
            }
            _ => false,
        };
        Ok(is_old.then_some(OLD))
    }

    /// The bytes of its values once they are decoded, as far as the footer tells.
    pub(super) fn decoded_bytes(self) -> u64 {
        let width = self.metadata.column_descr().type_length().max(8);
        let texts = self.metadata.unencoded_byte_array_data_bytes().unwrap_or(0);
        let slots = self.metadata.num_values().saturating_mul(width.into());
        slots.saturating_add(texts).max(self.metadata.uncompressed_size()).max(0).cast_unsigned()
    }

    /// The most values in a row, each of up to `longest` bytes. The average of its `rows` will do, unless its lists
    /// may stand for far more than they store.
    pub(super) fn values_in_a_row(self, rows: usize, longest: usize) -> Result<usize> {
        let values = self.metadata.num_values() as usize;
        let harmless =
            (self.metadata.uncompressed_size().max(0) as usize).saturating_mul(64).max(128 << 20);
        if values <= rows || values.saturating_mul(longest) <= harmless {
            return Ok(values.div_ceil(rows.max(1)));
        }
        self.values::<ByteArrayType>(1)?.try_fold(0, |most, row| Ok(row?.len().max(most)))
    }

    /// The length of the longest value that it may repeat without storing it again: among the first that are stored
    /// as differences, or in its dictionary. That is not read if all values take less than `harmless` bytes.
    pub(super) fn longest_repeated(self, harmless: u64) -> Result<usize> {
        if self.metadata.column_type() != Physical::BYTE_ARRAY {
            return Ok(0);
        }
        let mut longest = 0;
        // For these, the size in PyArrow's footers counts only the differences.
        if self.metadata.encodings().any(|encoding| encoding == Encoding::DELTA_BYTE_ARRAY) {
            let first = self.values::<ByteArrayType>(16)?.next().transpose()?;
            longest = first.into_iter().flatten().map(|value| value.len()).fold(0, usize::max);
        }
        let is_known = self.metadata.unencoded_byte_array_data_bytes().is_some();
        let mut pages = self.pages()?;
        if !(is_known && self.decoded_bytes() < harmless)
            && pages.peek_next_page()?.is_some_and(|page| page.is_dict)
            && let Some(Page::DictionaryPage { buf, .. }) = pages.get_next_page()?
        {
            // Each value stands after its length.
            let mut rest = &buf[..];
            while let Some((len, values)) = rest.split_first_chunk() {
                let len = (u32::from_le_bytes(*len) as usize).min(values.len());
                longest = longest.max(len);
                rest = &values[len..];
            }
        }
        Ok(longest)
    }
}
