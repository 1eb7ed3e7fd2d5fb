//! Where the fields of a block are.

use std::borrow::Cow;

use super::{blocks::Chunk, decimal, dialect::Dialect, record::Records, regular};
use crate::{
    error::{Error, Result, error},
    hint::hint,
};

/// The rows of a block that are not blank.
pub(crate) struct Index<'a> {
    pub(crate) text: &'a Chunk,
    pub(crate) dialect: Dialect,
    /// For each row, where it starts, and then one more than where each of its fields ends.
    bounds: Vec<u32>,
    /// Each row's range within `bounds`.
    rows: Vec<[u32; 2]>,
    /// The rows with more fields than columns, and what to say of each.
    pub(crate) broken: Vec<(usize, String)>,
}

impl<'a> Index<'a> {
    pub(crate) fn new(text: &'a Chunk, dialect: Dialect) -> Result<Self> {
        let bytes = &text.bytes[..];
        let width = dialect.width;
        if let Some((bounds, stride)) = regular::bounds(bytes, dialect) {
            let row =
                |row: usize| [row * stride, row * stride + width + 1].map(|bound| bound as u32);
            let rows = (0..(bounds.len() - 1) / stride).map(row).collect();
            return Ok(Self { text, dialect, bounds, rows, broken: Vec::new() });
        }
        let (mut bounds, mut rows) = (Vec::new(), Vec::new());
        let mut records = Records::new(bytes, dialect, true);
        let mut line = text.line;
        let mut broken = Vec::new();
        loop {
            let first = bounds.len();
            bounds.push(records.position() as u32);
            let record = records.read(
                #[inline(always)]
                |end| bounds.push(end as u32 + 1),
            );
            let count = bounds.len() - first - 1;
            if let Some(record) = &record {
                if record.is_in_doubt {
                    return Err(doubtful_quote(line, record.lines));
                }
                line += record.lines;
            }
            match record {
                // DOS ends a file with this byte.
                Some(record)
                    if count > 1 || record.text.trim_ascii().iter().any(|&byte| byte != 0x1a) =>
                {
                    let is_filled = |&[from, to]: &[u32; 2]| {
                        !dialect.bare(&bytes[from as usize..to as usize - 1]).is_empty()
                    };
                    if count > width && bounds[first + width..].array_windows().any(is_filled) {
                        let cause = format!(
                            "has {count} fields, and the header {width}: is a delimiter in a field not quoted?"
                        );
                        broken.push((rows.len(), cause));
                    }
                    rows.push([first as u32, bounds.len() as u32]);
                }
                Some(_) => bounds.truncate(first),
                None => return Ok(Self { text, dialect, bounds, rows, broken }),
            }
        }
    }

    pub(crate) const fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    fn bounds(&self, row: usize) -> &[u32] {
        &self.bounds[self.rows[row][0] as usize..self.rows[row][1] as usize]
    }

    /// Where the header's columns end in a row, and how many of them it lacks.
    #[inline]
    pub(crate) fn cut(&self, row: usize) -> (usize, usize) {
        let bounds = self.bounds(row);
        let count = self.dialect.width.min(bounds.len() - 1);
        (bounds[count] as usize - 1, self.dialect.width - count)
    }

    /// A field as it is written. One that the row lacks is empty.
    #[inline]
    pub(crate) fn field(&self, row: usize, column: usize) -> &'a [u8] {
        match self.bounds(row).get(column..column + 2) {
            Some(&[from, to]) => &self.text.bytes[from as usize..to as usize - 1],
            _ => &[],
        }
    }

    /// A column's fields. If a row has too many, the last column takes the surplus too.
    pub(crate) fn fields(&self, column: usize) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map(move |row| match *self.bounds(row) {
            [.., end] if column + 1 == self.dialect.width && self.is_broken(row) => {
                &self.text.bytes[self.bounds(row)[column] as usize..end as usize - 1]
            }
            _ => self.field(row, column),
        })
    }

    #[inline]
    fn is_broken(&self, row: usize) -> bool {
        !self.broken.is_empty() && self.broken.binary_search_by_key(&row, |&(own, _)| own).is_ok()
    }

    /// Where a row starts in the block.
    pub(crate) fn start(&self, row: usize) -> usize {
        self.bounds(row)[0] as usize
    }

    /// The last row that starts at or before a position in the block.
    pub(crate) fn row_at(&self, position: usize) -> Option<usize> {
        let starts_before =
            |&[first, _]: &[u32; 2]| self.bounds[first as usize] as usize <= position;
        self.rows.partition_point(starts_before).checked_sub(1)
    }

    pub(crate) fn line(&self, row: usize) -> u64 {
        let mut before = Records::new(&self.text.bytes[..self.start(row)], self.dialect, true);
        self.text.line
            + std::iter::from_fn(|| before.read(|_| {})).map(|record| record.lines).sum::<u64>()
    }

    /// What a row has beyond the header's columns, with the delimiter before it.
    pub(crate) fn surplus(&self, row: usize) -> &'a [u8] {
        let end = self.bounds(row).last().map_or(0, |&end| end as usize - 1);
        if self.is_broken(row) { &self.text.bytes[self.cut(row).0..end] } else { &[] }
    }

    pub(crate) const fn column(&'a self, column: usize) -> Column<'a> {
        Column { index: self, column }
    }
}

fn doubtful_quote(line: u64, lines: u64) -> Error {
    let last = line + lines - 1;
    error!(
        Format,
        "line {line}: a quote may open a field that ends on line {last}, or be a character"
    )
    .with(hint!("pass {} for a field, or {} for a character", CsvQuotes, NoQuotes))
}

/// One column of an [`Index`].
pub(crate) struct Column<'a> {
    index: &'a Index<'a>,
    column: usize,
}

impl<'a> Column<'a> {
    /// A field as it is written. A broken row's may be another column's, so it is empty.
    #[inline]
    fn field(&self, row: usize) -> &'a [u8] {
        if self.index.is_broken(row) { &[] } else { self.index.field(row, self.column) }
    }

    #[inline]
    pub(crate) fn bare(&self, row: usize) -> &'a [u8] {
        self.index.dialect.bare(self.field(row))
    }

    pub(crate) fn content(&self, row: usize) -> Cow<'a, [u8]> {
        self.index.dialect.content(self.field(row))
    }

    /// The fields that are plain numbers, and NaN for the others.
    pub(crate) fn plain_numbers(&self) -> Vec<f64> {
        let Self { index, column } = *self;
        let fraction = |row: usize| {
            let &[from, to] = index.bounds(row).get(column..)?.first_chunk()?;
            decimal::parse(&index.text.bytes, from as usize..to as usize - 1).or_else(|| {
                Some([fast_float2::parse(index.dialect.bare(index.field(row, column))).ok()?, 1.0])
            })
        };
        // The divisions have a loop of their own, where they need not wait for the parsing.
        let fractions =
            Vec::from_iter((0..index.len()).map(|row| fraction(row).unwrap_or([f64::NAN; 2])));
        let mut numbers = Vec::from_iter(fractions.iter().map(|[digits, scale]| digits / scale));
        index.broken.iter().for_each(|&(row, _)| numbers[row] = f64::NAN);
        numbers
    }
}
