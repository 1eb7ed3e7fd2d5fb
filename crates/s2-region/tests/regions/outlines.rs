use proptest::prelude::*;
use s2_region::{CellId, CellUnion, Region};

use crate::level;

proptest! {
    /// Whole families merge, so the cells are of mixed levels.
    #[test]
    fn just_the_cells_of_a_union_are_in_a_polygon_of_its_outline(
        are_chosen in (0.05..0.95).prop_flat_map(|share| prop::collection::vec(prop::bool::weighted(share), 384)),
        size in 0..=3_u8,
    ) {
        let cells = || CellId::all(level(size)).zip(&are_chosen);
        let union = CellUnion::from_iter(cells().filter(|&(_, &is_chosen)| is_chosen).map(|(cell, _)| cell));
        let regions = union.outline().iter().map(Region::polygon).collect::<Result<Vec<_>, _>>()?;
        for (cell, &is_chosen) in cells() {
            let holders = regions.iter().filter(|region| region.contains(cell.center()));
            prop_assert_eq!(holders.count(), usize::from(is_chosen), "{}", cell);
        }
    }
}
