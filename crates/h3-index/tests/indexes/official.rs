use h3_index::{BaseCell, CellIndex, Digit, DirectedEdgeIndex, Index, Resolution, VertexIndex};
use serde::Deserialize;

use crate::resolution;

#[derive(Deserialize)]
struct Official {
    index: u64,
    text: String,
    parts: Vec<u8>,
    is_pentagon: bool,
    ancestor: u64,
    position: u64,
    children: Vec<u64>,
    leaf_count: u64,
}

fn samples() -> impl Iterator<Item = (CellIndex, Official)> {
    let rows = test_support::json_lines::<Official>("h3/cells.jsonl");
    rows.into_iter().map(|row| (CellIndex::new(row.index).unwrap(), row))
}

#[test]
fn fields_and_text() {
    for (cell, official) in samples() {
        let digits: Vec<_> =
            official.parts[1..].iter().map(|&it| Digit::new(it).unwrap()).collect();
        assert_eq!(
            CellIndex::from_parts(BaseCell::new(official.parts[0]).unwrap(), &digits),
            Ok(cell)
        );
        assert_eq!((cell.base_cell().get(), cell.digits().collect()), (official.parts[0], digits));
        assert_eq!(cell.is_pentagon(), official.is_pentagon);
        assert_eq!(official.text.to_uppercase().parse(), Ok(cell));
        assert_eq!(cell.to_string(), official.text);
    }
}

#[test]
fn hierarchy() {
    for (cell, official) in samples() {
        let coarser = resolution(cell.resolution().get() / 2);
        let ancestor = cell.ancestor(coarser).unwrap();
        assert_eq!(ancestor.get(), official.ancestor);
        assert_eq!(cell.child_position(coarser), Some(official.position));
        assert_eq!(ancestor.child_at(official.position, cell.resolution()), Some(cell));
        assert!(cell.children().map(CellIndex::get).eq(official.children));
        assert_eq!(cell.descendants(Resolution::MAX).remaining(), official.leaf_count);
    }
}

#[test]
fn validity_of_every_one_bit_and_one_digit_change() {
    let indexes = samples().flat_map(|(cell, _)| {
        [cell.get()]
            .into_iter()
            .chain(cell.edges().map(u64::from))
            .chain(cell.vertices().map(u64::from))
    });
    let mutants = indexes.flat_map(|index| {
        let shifts = (0..45).step_by(3).chain([56]);
        let digits =
            shifts.flat_map(move |at| (0..8).map(move |digit| index & !(7 << at) | digit << at));
        (0..64).map(move |bit| index ^ (1 << bit)).chain(digits)
    });
    let answers = mutants.map(|bits| {
        let modes = [
            CellIndex::new(bits).is_ok(),
            DirectedEdgeIndex::new(bits).is_ok(),
            VertexIndex::new(bits).is_ok(),
        ];
        assert_eq!(Index::new(bits).is_ok(), modes.contains(&true));
        modes.into_iter().rfold(0, |answer, is_valid| 2 * answer + u64::from(is_valid))
    });
    test_support::assert_digest("h3/digests.txt", "validity", answers);
}

/// As the specification lists them.
#[test]
fn pentagons_and_classes() {
    let pentagons = BaseCell::all().filter(|it| it.is_pentagon()).map(BaseCell::get);
    assert!(pentagons.eq([4, 14, 24, 38, 49, 58, 63, 72, 83, 97, 107, 117]));
    let turned = Resolution::all().filter(|it| it.is_class_iii()).map(Resolution::get);
    assert!(turned.eq([1, 3, 5, 7, 9, 11, 13, 15]));
}

#[test]
fn the_null_index_takes_no_room() {
    assert_eq!(
        size_of::<(Option<CellIndex>, Option<DirectedEdgeIndex>, Option<VertexIndex>, Option<Index>)>(
        ),
        32
    );
}
