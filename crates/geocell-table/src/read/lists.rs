//! Cells or geometries one after another, without a header, as the one column of a table.

use std::{
    io::{BufRead, BufReader, Read},
    sync::Arc,
};

use arrow_array::{
    ArrayRef, UInt64Array,
    builder::{LargeBinaryBuilder, StringBuilder},
};
use arrow_schema::{DataType, Field, Schema};
use geocell_shape::well_known;

use super::batches::InMemory;
use crate::{
    error::{Result, bad_shape, ensure},
    input::Batches,
    settings::Settings,
    split::scanner::Scanner,
    threads::until_none,
    values::{geometry::wkb_field, text::lossy},
};

/// The most bytes of a word, and of a geometry or a whole file of binary WKB.
const WORD_LIMIT: usize = 16 << 20;
pub(crate) const SHAPE_LIMIT: usize = 500_000_000;

/// A batch is ended once it has so many bytes.
const BATCH_BYTES: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum List {
    /// As people paste them from JSON, Python, SQL or prose.
    Cells,
    /// `CELL,COUNT` on each line.
    CountedCells,
    /// WKT, or WKB in hexadecimal.
    Texts,
    Wkb,
}

impl List {
    pub(crate) fn open(self, input: Box<dyn Read>, settings: &Settings) -> Result<InMemory> {
        let input = BufReader::with_capacity(1 << 16, input);
        let mut fields = vec![Field::new("cell", DataType::Utf8, true)];
        let (noun, batches): (_, Batches) = if matches!(self, Self::Texts | Self::Wkb) {
            fields = vec![wkb_field("geometry")];
            ("feature", Box::new(geometries(Scanner::new(input, SHAPE_LIMIT), self == Self::Wkb)))
        } else {
            let has_counts = self == Self::CountedCells;
            fields.extend(has_counts.then(|| Field::new("count", DataType::Utf8, true)));
            ("line", Box::new(cells(Scanner::new(input, WORD_LIMIT), has_counts)))
        };
        InMemory::new(&Schema::new(fields), batches, Some(noun), settings)
    }
}

/// What stands between cells. The last are the bytes of a byte-order mark and of a space that does not break.
pub(crate) fn is_gap(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b",;|[](){}\"'\xef\xbb\xbf\xc2\xa0".contains(&byte)
}

fn cells(
    mut input: Scanner<impl BufRead>,
    has_counts: bool,
) -> impl Iterator<Item = Result<Vec<ArrayRef>>> {
    let (mut line, mut open_brackets) = (1_u64, 0_i64);
    until_none(move || {
        let [mut cells, mut counts] = [(); 2].map(|()| StringBuilder::new());
        let mut lines = Vec::new();
        while cells.values_slice().len() + counts.values_slice().len() < BATCH_BYTES {
            input.text.clear();
            input.skip(|byte| {
                line += u64::from(byte == b'\n');
                open_brackets +=
                    i64::from(b"[{(".contains(&byte)) - i64::from(b"]})".contains(&byte));
                is_gap(byte)
            })?;
            let next = input.copy(|byte| !is_gap(byte))?;
            // The start of a token is often a token too.
            ensure!(
                next.is_some() || open_brackets <= 0,
                Format,
                "line {line}: the list is cut short"
            );
            if input.text.is_empty() {
                break;
            }
            cells.append_value(lossy(&input.text));
            lines.push(line);
            if has_counts {
                input.text.clear();
                input.skip(|byte| is_gap(byte) && !b"\r\n".contains(&byte))?;
                input.copy(|byte| !is_gap(byte))?;
                counts.append_value(lossy(&input.text));
                let rest = input.skip(|byte| is_gap(byte) && !b"\r\n".contains(&byte))?;
                ensure!(
                    matches!(rest, None | Some(b'\r' | b'\n')),
                    Format,
                    "line {line} has more than a cell and its count"
                );
            }
        }
        let mut arrays: Vec<ArrayRef> = vec![Arc::new(cells.finish())];
        arrays.extend(has_counts.then(|| Arc::new(counts.finish()) as _));
        arrays.push(Arc::new(UInt64Array::from(lines)));
        Ok(Some(arrays).filter(|arrays| !arrays[0].is_empty()))
    })
}

fn geometries(
    mut input: Scanner<impl BufRead>,
    is_binary: bool,
) -> impl Iterator<Item = Result<Vec<ArrayRef>>> {
    // Binary WKB has no marks between its geometries. It is read whole, and taken up to here.
    let (mut taken, mut count) = (0, 0_u64);
    until_none(move || {
        let mut all = LargeBinaryBuilder::new();
        let first = count + 1;
        while all.values_slice().len() < BATCH_BYTES {
            let start = taken;
            let end = if is_binary {
                input.copy(|_| true)?;
                // A line's end may follow the last geometry.
                let rest = &input.text[start..];
                let len = if rest.trim_ascii_start().is_empty() {
                    Ok(0)
                } else {
                    well_known::binary_len(rest)
                };
                taken += len
                    .map_err(|cause| bad_shape(cause).at(format_args!("feature {}", count + 1)))?;
                taken
            } else {
                next_text(&mut input)?
            };
            if start == end {
                break;
            }
            all.append_value(&input.text[start..end]);
            count += 1;
        }
        let numbers = UInt64Array::from_iter_values(first..=count);
        Ok((first <= count).then(|| vec![Arc::new(all.finish()) as _, Arc::new(numbers) as _]))
    })
}

/// Copies the next geometry, which may have several lines. Returns its length, which is 0 at the end.
fn next_text(input: &mut Scanner<impl BufRead>) -> Result<usize> {
    input.text.clear();
    input.skip(|byte| byte.is_ascii_whitespace() || b",;\"'\xef\xbb\xbf".contains(&byte))?;
    input.copy(|byte| !b"(\r\n,\"'".contains(&byte))?;
    let is_whole = input.text.trim_ascii_end().to_ascii_uppercase().ends_with(b"EMPTY");
    if !is_whole && input.skip(|byte| byte.is_ascii_whitespace())? == Some(b'(') {
        let (mut depth, mut has_closed) = (0_u64, false);
        input.copy(|byte| {
            let goes_on = !has_closed;
            depth = (depth + u64::from(byte == b'(')).saturating_sub((byte == b')').into());
            has_closed |= depth == 0;
            goes_on
        })?;
    }
    Ok(input.text.len())
}
