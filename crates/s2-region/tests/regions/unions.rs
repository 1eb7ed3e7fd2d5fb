use std::collections::BTreeSet;

use proptest::prelude::*;
use s2_region::{CellId, CellUnion};

use crate::level;

fn cells() -> impl Strategy<Value = Vec<CellId>> {
    let cell = (prop_oneof![1 => 0..2_u8, 9 => 2..4_u8], 0..384_usize);
    let nth = |(at, n)| CellId::all(level(3)).nth(n).unwrap().ancestor(level(at)).unwrap();
    prop::collection::vec(cell.prop_map(nth), 0..80)
}

fn small_cells(cells: &[CellId]) -> BTreeSet<CellId> {
    cells.iter().flat_map(|cell| cell.descendants(level(3))).collect()
}

proptest! {
    #[test]
    fn a_union_is_the_set_of_its_smallest_cells(a in cells(), b in cells()) {
        let (set_a, set_b) = (small_cells(&a), small_cells(&b));
        let (union_a, union_b) = (CellUnion::from_iter(a), CellUnion::from_iter(b.clone()));
        prop_assert!(union_a.cells_at(level(3)).eq(set_a.iter().copied()));
        prop_assert!(union_a.cells_at(level(1)).eq(set_a.iter().filter_map(|it| it.ancestor(level(1))).collect::<BTreeSet<_>>()));
        prop_assert_eq!(union_a.union(&union_b), (&set_a | &set_b).into_iter().collect());
        prop_assert_eq!(union_a.intersection(&union_b), (&set_a & &set_b).into_iter().collect());
        prop_assert_eq!(union_a.difference(&union_b), (&set_a - &set_b).into_iter().collect());
        prop_assert_eq!(union_a.is_disjoint(&union_b), set_a.is_disjoint(&set_b));
        prop_assert_eq!(union_a.is_superset(&union_b), set_a.is_superset(&set_b));
        for cell in b {
            prop_assert_eq!(union_a.contains(cell), set_a.is_superset(&small_cells(&[cell])));
        }
        for cell in CellId::all(level(3)) {
            prop_assert_eq!(union_a.id_ranges().any(|range| range.contains(&cell)), set_a.contains(&cell));
        }
        let area: f64 = set_a.iter().map(|cell| cell.area_m2()).sum();
        prop_assert!((union_a.area_m2() - area).abs() <= 1e-12 * area);
    }
}

#[test]
fn the_globe_is_one_range_for_each_sign() {
    let ranges = CellUnion::from_iter(CellId::all(level(1))).id_ranges().collect::<Vec<_>>();
    let signed = ranges.into_iter().map(|range| [*range.start(), *range.end()].map(i64::from));
    assert!(signed.eq([[1, i64::MAX], [i64::MIN + 1, -(1 << 62) - 1]]));
}
