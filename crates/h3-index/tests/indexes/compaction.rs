use std::collections::BTreeSet;

use h3_index::{BaseCell, CellIndex, Resolution, compact, uncompact};
use proptest::prelude::*;

use crate::{cell, properties::by_brute_force, resolution};

proptest! {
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

    /// The expected cells are picked first, and the input is what they break into.
    #[test]
    fn many_cells_compact_alike_in_any_order(
        depths in prop::collection::vec(0..3_u8, 122),
        gaps in prop::collection::vec(any::<prop::sample::Index>(), 1..20),
        window in prop_oneof![Just(2_usize), Just(30), Just(10_000)],
        seed: u64,
    ) {
        let bases = BaseCell::all().map(CellIndex::from_base_cell);
        let (mut input, mut expected) = (Vec::new(), Vec::new());
        for (index, (base, depth)) in bases.zip(depths).enumerate() {
            let has_gap = gaps.iter().any(|gap| gap.index(122) == index);
            let children = by_brute_force(base, 1);
            let kept = if has_gap { children[1..].to_vec() } else { vec![base] };
            input.extend(kept.iter().flat_map(|&it| by_brute_force(it, depth)));
            expected.extend(kept);
        }
        input.extend_from_within(..100);
        let mut random = fastrand::Rng::with_seed(seed);
        input.chunks_mut(window).for_each(|chunk| random.shuffle(chunk));
        prop_assert_eq!(compact(input), expected);
    }
}

#[test]
fn repeats_do_not_make_a_parent() {
    let [a, b] = ["89283082803ffff", "89283082807ffff"].map(cell);
    assert_eq!(compact([a, a, a, b, a, a, a]), [a, b]);
}

#[test]
fn seven_base_cells_are_not_siblings() {
    let seven = Vec::from_iter(BaseCell::all().take(7).map(CellIndex::from_base_cell));
    assert_eq!(compact(seven.repeat(100)), seven);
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

#[test]
fn a_cell_that_is_too_fine_is_named() {
    let error = uncompact([cell("8928308280fffff")], resolution(8)).err().unwrap();
    insta::assert_snapshot!(error);
}
