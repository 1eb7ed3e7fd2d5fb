//! What a column of 64-bit IDs can hold: the cells of either grid, and H3's edges and vertexes.

use std::fmt::Display;

use h3_grid::{BatchError, DirectedEdgeIndex, Index, Text, VertexIndex};

use super::text;
use crate::{CellId, CellIndex, Invalid, Reason, invalid::Checked, table::Answer};

/// The methods from `validate` to `parse` work on whole slices, and return the number of rows that they marked
/// as invalid.
pub(crate) trait Id:
    Copy + Display + Send + Sync + Into<u64> + TryFrom<u64, Error: Display> + 'static
{
    /// What one is called, with its article.
    const NOUN: &str;
    const REASON: Reason;

    fn validate(ids: &[u64], are_valid: &mut [bool]) -> usize;
    fn format(ids: &[u64], text: &mut [u8], ends: &mut [usize]) -> usize;
    /// It may mark any text but the usual form, which is then left to `read`.
    fn parse<'a>(texts: impl ExactSizeIterator<Item = &'a str>, ids: &mut [u64]) -> usize;

    /// Reads any form that people write.
    fn read(text: &str) -> Checked<Self>;
    fn answer(self) -> Answer;

    /// Whether a text says that there is none.
    fn is_none(text: &str) -> bool {
        text.trim().is_empty()
    }

    #[cold]
    fn refusal(value: &dyn Display, cause: &dyn Display) -> Invalid {
        Invalid::new(Self::REASON, format_args!("{value} is not {}: {cause}", Self::NOUN))
    }

    /// As `read`, with an error that shows the text.
    #[inline]
    fn of_text(text: &str) -> Checked<Self> {
        Self::read(text).map_err(|cause| {
            Self::refusal(&format_args!("{:?}", &text[..text.floor_char_boundary(64)]), &cause)
        })
    }
}

pub(super) fn marked(result: Result<usize, BatchError>) -> usize {
    result.expect("the slices of a block have one length")
}

/// The batches of a grid's cells.
macro_rules! batches {
    ($grid:ident) => {
        fn validate(ids: &[u64], are_valid: &mut [bool]) -> usize {
            marked($grid::validate_ids(ids, are_valid))
        }

        fn format(ids: &[u64], text: &mut [u8], ends: &mut [usize]) -> usize {
            marked($grid::format_ids(ids, text, ends))
        }

        fn parse<'a>(texts: impl ExactSizeIterator<Item = &'a str>, ids: &mut [u64]) -> usize {
            marked($grid::parse_ids(texts, ids))
        }
    };
}

impl Id for CellId {
    const NOUN: &str = "an S2 cell";
    const REASON: Reason = Reason::Cell;

    batches!(s2_cell);

    fn read(text: &str) -> Checked<Self> {
        text::read_s2(text)
    }

    fn answer(self) -> Answer {
        Answer::S2(self)
    }

    fn is_none(text: &str) -> bool {
        Self::from_token(text) == Ok(None)
    }
}

/// One of H3's kinds of index, with its batches.
macro_rules! h3 {
    ($name:ident, $noun:literal, $reason:ident, $($batches:tt)+) => {
        impl Id for $name {
            const NOUN: &str = $noun;
            const REASON: Reason = Reason::$reason;

            $($batches)+

            #[inline]
            fn read(text: &str) -> Checked<Self> {
                text::read_h3(text)
            }

            #[inline]
            fn answer(self) -> Answer {
                Answer::H3(self.into())
            }
        }
    };
}

/// Batches that go row by row. A column of any indexes is most often one of cells, so with `$may_be_cells`, the
/// batch for those is tried first.
macro_rules! row_by_row {
    ($may_be_cells:literal) => {
        fn validate(ids: &[u64], are_valid: &mut [bool]) -> usize {
            if $may_be_cells && CellIndex::validate(ids, are_valid) == 0 {
                return 0;
            }
            marked(geocell_kernel::ids::map_ids(ids, are_valid, false, |id| Self::new(id).is_ok()))
        }

        fn format(ids: &[u64], text: &mut [u8], ends: &mut [usize]) -> usize {
            if $may_be_cells && CellIndex::format(ids, text, ends) == 0 {
                return 0;
            }
            marked(geocell_kernel::ids::format_ids(ids, text, ends, |id| {
                Self::new(id).map_or(([0; 2], 0), |index| words(index.to_text()))
            }))
        }

        fn parse<'a>(texts: impl ExactSizeIterator<Item = &'a str>, ids: &mut [u64]) -> usize {
            if $may_be_cells {
                return CellIndex::parse(texts, ids);
            }
            marked(geocell_kernel::ids::parse_ids(texts, ids, |text| {
                text.parse().map_or(0, Self::get)
            }))
        }
    };
}

h3!(CellIndex, "an H3 cell", Cell, batches!(h3_grid););
h3!(DirectedEdgeIndex, "a directed edge of H3", Edge, row_by_row!(false););
h3!(VertexIndex, "a vertex of H3", Vertex, row_by_row!(false););
h3!(Index, "an H3 cell, edge or vertex", Index, row_by_row!(true););

/// A text as the kernel's `format_ids` takes it: in two big-endian words, and with its length.
fn words(text: Text) -> ([u64; 2], u64) {
    let mut bytes = [[0; 8]; 2];
    bytes.as_flattened_mut()[..text.len()].copy_from_slice(text.as_bytes());
    (bytes.map(u64::from_be_bytes), text.len() as u64)
}
