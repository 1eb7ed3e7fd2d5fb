//! What the column functions need of a cell besides [`Cell`]: the batch functions of its grid.

use h3_grid::{BatchError, CellGeometry, Lat, Lng};

use super::Cell;
use crate::{CellId, CellIndex, Level, Resolution};

/// The methods from `encode` to `parse` work on whole slices, and return the number of rows that they marked
/// as invalid.
pub(crate) trait ColumnCell: Cell {
    const COARSEST: Self::Size;
    /// What a size must be.
    const SIZE_RULE: &str;

    fn encode(lats: &[f64], lngs: &[f64], size: Self::Size, ids: &mut [u64]) -> usize;
    fn decode(ids: &[u64], lats: &mut [f64], lngs: &mut [f64]) -> usize;
    fn validate(ids: &[u64], are_valid: &mut [bool]) -> usize;
    fn ancestors(ids: &[u64], size: Self::Size, ancestors: &mut [u64]) -> usize;
    fn format(ids: &[u64], text: &mut [u8], ends: &mut [usize]) -> usize;
    fn parse<'a>(texts: impl ExactSizeIterator<Item = &'a str>, ids: &mut [u64]) -> usize;

    /// Whether a text says that there is no cell.
    fn is_none(text: &str) -> bool;
    fn area_steradians(self) -> f64;
    fn descendant_count(self, size: Self::Size) -> u64;
}

fn marked(result: Result<usize, BatchError>) -> usize {
    result.expect("the slices of a block have one length")
}

/// The methods that the two grids have under the same names.
macro_rules! alike {
    ($grid:ident) => {
        fn encode(lats: &[f64], lngs: &[f64], size: Self::Size, ids: &mut [u64]) -> usize {
            marked($grid::encode_ids(Lat(lats), Lng(lngs), size, ids))
        }

        fn decode(ids: &[u64], lats: &mut [f64], lngs: &mut [f64]) -> usize {
            marked($grid::decode_ids(ids, Lat(lats), Lng(lngs)))
        }

        fn validate(ids: &[u64], are_valid: &mut [bool]) -> usize {
            marked($grid::validate_ids(ids, are_valid))
        }

        fn ancestors(ids: &[u64], size: Self::Size, ancestors: &mut [u64]) -> usize {
            marked($grid::ancestor_ids(ids, size, ancestors))
        }

        fn format(ids: &[u64], text: &mut [u8], ends: &mut [usize]) -> usize {
            marked($grid::format_ids(ids, text, ends))
        }

        fn parse<'a>(texts: impl ExactSizeIterator<Item = &'a str>, ids: &mut [u64]) -> usize {
            marked($grid::parse_ids(texts, ids))
        }

        fn descendant_count(self, size: Self::Size) -> u64 {
            self.descendants(size).remaining()
        }
    };
}

impl ColumnCell for CellIndex {
    const COARSEST: Resolution = Resolution::MIN;
    const SIZE_RULE: &str = "a resolution is a whole number from 0 to 15";

    alike!(h3_grid);

    fn is_none(text: &str) -> bool {
        text.trim().is_empty()
    }

    fn area_steradians(self) -> f64 {
        CellGeometry::area_steradians(self)
    }
}

impl ColumnCell for CellId {
    const COARSEST: Level = Level::MIN;
    const SIZE_RULE: &str = "a level is a whole number from 0 to 30";

    alike!(s2_cell);

    fn is_none(text: &str) -> bool {
        Self::from_token(text) == Ok(None)
    }

    fn area_steradians(self) -> f64 {
        self.area_steradians()
    }
}
