//! A look at values as they are stored, for what their type does not tell.

use std::sync::Arc;

use arrow_schema::DataType as ArrowType;
use parquet::{
    basic::{ConvertedType, LogicalType, Type as Physical},
    column::reader::ColumnReaderImpl,
    data_type::{DataType, Int32Type, Int64Type, Int96, Int96Type},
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
    pub(super) fn pages(self, file: Shared) -> Result<SerializedPageReader<Shared>> {
        SerializedPageReader::new(Arc::new(file), self.metadata, 0, None)
    }

    pub(super) fn reader<T: DataType>(self) -> Result<ColumnReaderImpl<T>> {
        let pages = self.pages(self.file.for_pages())?;
        Ok(ColumnReaderImpl::new(self.metadata.column_descr_ptr(), Box::new(pages)))
    }

    fn has<T: DataType>(self, test: impl Fn(&T::T) -> bool) -> Result<bool> {
        let mut reader = self.reader::<T>()?;
        loop {
            let mut values = Vec::new();
            let (rows, ..) =
                reader.read_records(1 << 12, Some(&mut vec![]), Some(&mut vec![]), &mut values)?;
            if rows == 0 || values.iter().any(&test) {
                return Ok(rows > 0);
            }
        }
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
}
