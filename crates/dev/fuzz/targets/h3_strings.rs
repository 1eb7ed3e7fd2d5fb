//! Any text as an H3 index, beside the standard library's reading of hexadecimal.

#![no_main]

use h3_grid::{CellIndex, DirectedEdgeIndex, Fields, Index, Mode, VertexIndex, prelude::*};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let digits = Some(text.trim()).filter(|it| it.len() <= 16 && !it.starts_with('+'));
    let bits = digits.and_then(|it| u64::from_str_radix(it, 16).ok());
    let index = text.parse::<Index>().map_err(|error| error.to_string()).ok();
    assert_eq!(index.map(Index::get), bits.filter(|&bits| Fields::new(bits).fault().is_none()));
    assert!(bits.is_none_or(|bits| Fields::new(bits).to_string().lines().count() == 6));

    let is = |mode| index.is_some_and(|index| index.mode() == mode);
    assert_eq!(text.parse::<CellIndex>().is_ok(), is(Mode::Cell));
    assert_eq!(text.parse::<DirectedEdgeIndex>().is_ok(), is(Mode::DirectedEdge));
    assert_eq!(text.parse::<VertexIndex>().is_ok(), is(Mode::Vertex));

    let Some(index) = index else { return };
    let cell = index.cell();
    assert_eq!(index.to_text(), format!("{:x}", index.get()).as_str());
    assert_eq!(CellIndex::from_lat_lng(cell.center(), cell.resolution()), cell);
    assert!(cell.edges().all(|edge| edge.reversed().destination() == cell));
});
