use h3_index::{BaseCell, CellIndex, Digit, Resolution};
use proptest::prelude::*;

use crate::cell;

/// Cells anywhere, and often at or near a pentagon.
fn cells() -> impl Strategy<Value = CellIndex> {
    let digits = prop::collection::vec(prop_oneof![Just(0), 0..=6_u8], 0..=15);
    (prop_oneof![Just(14), 0..122_u8], digits).prop_filter_map("no such child", |(base, digits)| {
        let digits: Vec<_> = digits.into_iter().map(|it| Digit::new(it).unwrap()).collect();
        CellIndex::from_parts(BaseCell::new(base).unwrap(), &digits).ok()
    })
}

/// All digit strings under a cell that make a valid index.
pub(crate) fn by_brute_force(cell: CellIndex, depth: u8) -> Vec<CellIndex> {
    if depth == 0 {
        return vec![cell];
    }
    let child = |digit| {
        CellIndex::from_parts(cell.base_cell(), &cell.digits().chain([digit]).collect::<Vec<_>>())
    };
    Digit::all().flat_map(child).flat_map(|child| by_brute_force(child, depth - 1)).collect()
}

proptest! {
    #[test]
    fn descendants_are_all_valid_digit_strings(cell in cells(), depth in 0..4_u8, skip in 0..400_usize) {
        let Ok(finer) = Resolution::new(cell.resolution().get() + depth) else { return Ok(()) };
        let (expected, descendants) = (by_brute_force(cell, depth), cell.descendants(finer));
        prop_assert_eq!(descendants.size_hint(), (expected.len(), Some(expected.len())));
        prop_assert!(descendants.clone().eq(expected.iter().copied()));
        prop_assert!(descendants.clone().skip(skip).eq(expected.iter().copied().skip(skip)));
        let mut folded = Vec::new();
        descendants.clone().skip(skip % 9).for_each(|cell| folded.push(cell));
        prop_assert!(folded.iter().eq(expected.iter().skip(skip % 9)));
        prop_assert!(descendants.rev().eq(expected.iter().copied().rev()));
        for (position, child) in (0..).zip(&expected) {
            prop_assert_eq!(child.child_position(cell.resolution()), Some(position));
            prop_assert_eq!((cell.contains(*child), child.contains(cell)), (true, depth == 0));
        }
        prop_assert_eq!(cell.child_at(expected.len() as u64, finer), None);
    }

    #[test]
    fn edges_and_vertices_are_shared(cell in cells()) {
        for edge in cell.edges() {
            let neighbor = edge.destination();
            prop_assert_eq!((edge.reversed().origin(), edge.reversed().reversed()), (neighbor, edge));
            let shared = cell.vertices().filter(|&it| neighbor.vertices().any(|other| other == it));
            prop_assert_eq!(shared.count(), 2);
            prop_assert_eq!(edge.to_string().parse(), Ok(edge));
        }
        for vertex in cell.vertices() {
            prop_assert_eq!(vertex.owner().vertex(vertex.number()), Some(vertex));
        }
    }
}

#[test]
fn descendants_can_be_taken_up_anywhere() {
    for parent in ["8009fffffffffff", "8d080000000003f", "8d28308280f18ff"].map(cell) {
        let expected = by_brute_force(parent, 2);
        for skip in 0..=expected.len() {
            let mut rest = parent.descendants(expected[0].resolution());
            assert_eq!(rest.clone().nth(skip).as_ref(), expected.get(skip));
            rest.by_ref().take(skip).for_each(drop);
            assert_eq!(rest.clone().last().as_ref(), expected[skip..].last());
            assert_eq!(rest.fold(vec![], |all, it| [all, vec![it]].concat()), expected[skip..]);
        }
    }
}
