//! How long a column's rows are once they are decoded.
//!
//! The footer gives only an average, and the long rows may all be in one place. So each kind of column is measured in
//! the cheapest way that finds them:
//!
//! | Column | Its long rows show in |
//! |---|---|
//! | Texts in a dictionary, which stores a long one only once | The dictionary |
//! | Plain texts | The headers of its pages |
//! | Lists, and texts in `DELTA_BYTE_ARRAY` | Nothing but the rows, which are read ahead |

use std::ops::Range;

use parquet::{
    basic::{Encoding, Type as Physical},
    column::page::{Page, PageReader},
    data_type::{
        AsBytes, BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType,
        Int32Type, Int64Type, Int96Type,
    },
    errors::Result,
};

use super::stored::Chunk;

/// Reading ahead takes time, so it is left out for lists that cannot come to more than this in all.
const FEW_LIST_BYTES: u64 = 32 << 20;
/// So many rows are read ahead at a time, and count as being equally long.
const STEP: usize = 16;

impl Chunk<'_> {
    /// The bytes of its values, as far as the footer tells.
    pub(super) fn decoded_bytes(self) -> u64 {
        let width = self.metadata.column_descr().type_length().max(8);
        let texts = self.metadata.unencoded_byte_array_data_bytes().unwrap_or(0);
        let slots = self.metadata.num_values().saturating_mul(width.into());
        slots.saturating_add(texts).max(self.metadata.uncompressed_size()).max(0).cast_unsigned()
    }

    /// About the bytes of the longest of some `rows`. It may be less if the whole chunk is small: under `harmless`
    /// bytes, or for lists under [`FEW_LIST_BYTES`].
    pub(super) fn longest_row(self, rows: Range<usize>, harmless: u64) -> Result<u64> {
        // Each text is stored as its difference from the one before, and PyArrow's footers count only that.
        if self.metadata.encodings().any(|encoding| encoding == Encoding::DELTA_BYTE_ARRAY) {
            return self.read_ahead(rows);
        }
        let longest = self.longest_text(harmless)?;
        let at_most = longest.saturating_mul(self.metadata.num_values().cast_unsigned());
        let is_list = self.metadata.column_descr().max_rep_level() > 0;
        if is_list && at_most.max(self.decoded_bytes()) > FEW_LIST_BYTES {
            return self.read_ahead(rows);
        }
        Ok(longest)
    }

    /// The longest text in its dictionary, or the average one of a page if that is longer.
    fn longest_text(self, harmless: u64) -> Result<u64> {
        let is_known = self.metadata.unencoded_byte_array_data_bytes().is_some();
        if self.metadata.column_type() != Physical::BYTE_ARRAY
            || (is_known && self.decoded_bytes() < harmless)
        {
            return Ok(0);
        }
        let file = self.file.for_pages();
        let mut pages = self.pages(file.clone())?;
        let mut longest = 0;
        while let Some(page) = pages.peek_next_page()? {
            if !page.is_dict {
                pages.skip_next_page()?;
            } else if let Some(Page::DictionaryPage { buf, .. }) = pages.get_next_page()? {
                // Each value stands after its length.
                let mut rest = &buf[..];
                while let Some((len, values)) = rest.split_first_chunk() {
                    let len = (u32::from_le_bytes(*len) as usize).min(values.len());
                    longest = longest.max(len as u64);
                    rest = &values[len..];
                }
            }
        }
        Ok(longest.max(file.most_bytes_per_value()))
    }

    fn read_ahead(self, rows: Range<usize>) -> Result<u64> {
        match self.metadata.column_type() {
            Physical::BOOLEAN => self.measure::<BoolType>(rows),
            Physical::INT32 => self.measure::<Int32Type>(rows),
            Physical::INT64 => self.measure::<Int64Type>(rows),
            Physical::INT96 => self.measure::<Int96Type>(rows),
            Physical::FLOAT => self.measure::<FloatType>(rows),
            Physical::DOUBLE => self.measure::<DoubleType>(rows),
            Physical::BYTE_ARRAY => self.measure::<ByteArrayType>(rows),
            Physical::FIXED_LEN_BYTE_ARRAY => self.measure::<FixedLenByteArrayType>(rows),
        }
    }

    fn measure<T: DataType>(self, rows: Range<usize>) -> Result<u64> {
        let mut reader = self.reader::<T>()?;
        reader.skip_records(rows.start)?;
        let (mut definitions, mut repetitions, mut values) = (vec![], vec![], vec![]);
        let mut longest = 0;
        for _ in rows.step_by(STEP) {
            let (rows, _, slots) = reader.read_records(
                STEP,
                Some(&mut definitions),
                Some(&mut repetitions),
                &mut values,
            )?;
            let bytes: usize = values.drain(..).map(|value| value.as_bytes().len()).sum();
            // A null takes room too.
            longest = longest.max(bytes.max(8 * slots) / rows.max(1));
            definitions.clear();
            repetitions.clear();
        }
        Ok(longest as u64)
    }
}
