//! What the column functions need of a cell besides [`Cell`] and [`Id`].

use h3_grid::{CellGeometry, Lat, Lng};

use super::{
    Cell,
    id::{Id, marked},
};
use crate::{CellId, CellIndex, Level, Resolution, read::Whole, rows::Input};

/// The methods from `encode` to `ancestors` work on whole slices, and return the number of rows that they marked
/// as invalid.
pub(crate) trait ColumnCell: Cell<Size: Whole + Input> + Id {
    const COARSEST: Self::Size;

    fn encode(lats: &[f64], lngs: &[f64], size: Self::Size, ids: &mut [u64]) -> usize;
    fn decode(ids: &[u64], lats: &mut [f64], lngs: &mut [f64]) -> usize;
    fn ancestors(ids: &[u64], size: Self::Size, ancestors: &mut [u64]) -> usize;

    fn area_steradians(self) -> f64;
    fn descendant_count(self, size: Self::Size) -> u64;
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

        fn ancestors(ids: &[u64], size: Self::Size, ancestors: &mut [u64]) -> usize {
            marked($grid::ancestor_ids(ids, size, ancestors))
        }

        fn descendant_count(self, size: Self::Size) -> u64 {
            self.descendants(size).remaining()
        }
    };
}

impl ColumnCell for CellIndex {
    const COARSEST: Resolution = Resolution::MIN;

    alike!(h3_grid);

    fn area_steradians(self) -> f64 {
        CellGeometry::area_steradians(self)
    }
}

impl ColumnCell for CellId {
    const COARSEST: Level = Level::MIN;

    alike!(s2_cell);

    fn area_steradians(self) -> f64 {
        self.area_steradians()
    }
}
