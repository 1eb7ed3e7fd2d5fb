use std::collections::BTreeSet;

use h3_index::{BaseCell, CellIndex, Digit, Resolution, compact, uncompact};
use proptest::prelude::*;

use crate::{cell, resolution};

/// Cells anywhere, and often at or near a pentagon.
fn cells() -> impl Strategy<Value = CellIndex> {
    let digits = prop::collection::vec(prop_oneof![Just(0), 0..=6_u8], 0..=15);
    (prop_oneof![Just(14), 0..122_u8], digits).prop_filter_map("no such child", |(base, digits)| {
        let digits: Vec<_> = digits.into_iter().map(|it| Digit::new(it).unwrap()).collect();
        CellIndex::from_parts(BaseCell::new(base).unwrap(), &digits).ok()
    })
}

/// All digit strings under a cell that make a valid index.
fn by_brute_force(cell: CellIndex, depth: u8) -> Vec<CellIndex> {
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

    #[test]
    fn compaction_keeps_the_set_and_leaves_nothing_to_merge(
        base in prop_oneof![Just("8009fffffffffff"), Just("800dfffffffffff")],
        picks in prop::collection::vec(prop_oneof![1 => Just(1_u8), 20 => Just(2), 150 => Just(3)].prop_flat_map(|r| (Just(r), 0..343_usize)), 0..600),
    ) {
        let picked = picks.into_iter().filter_map(|(r, n)| cell(base).descendants(resolution(r)).nth(n % 7_usize.pow(r.into())));
        let input: Vec<_> = picked.collect();
        let leaves = |cells: &[CellIndex]| -> Vec<_> {
            cells.iter().flat_map(|&it| by_brute_force(it, 3 - it.resolution().get())).collect()
        };
        let (expected, compacted) = (Vec::from_iter(BTreeSet::from_iter(leaves(&input))), compact(input.clone()));
        prop_assert_eq!(&leaves(&compacted), &expected);
        prop_assert_eq!(uncompact(input, resolution(3))?.collect::<Vec<_>>(), expected);
        for parent in compacted.iter().filter_map(|cell| cell.parent()) {
            prop_assert!(!parent.children().all(|child| compacted.contains(&child)));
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

#[test]
fn repeats_do_not_make_a_parent() {
    let [a, b] = ["89283082803ffff", "89283082807ffff"].map(cell);
    assert_eq!(compact([a, a, a, b, a, a, a]), [a, b]);
}

#[test]
fn the_whole_globe_compacts_to_the_base_cells() {
    assert_eq!(CellIndex::all(resolution(3)).count() as u64, resolution(3).cell_count());
    assert!(
        compact(CellIndex::all(resolution(3)))
            .into_iter()
            .eq(BaseCell::all().map(CellIndex::from_base_cell))
    );
    assert_eq!(CellIndex::pentagons(Resolution::MAX).filter(|cell| cell.is_pentagon()).count(), 12);
}
