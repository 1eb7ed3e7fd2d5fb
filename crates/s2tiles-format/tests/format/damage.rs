use proptest::prelude::*;
use s2tiles_format::ScanStep;
use test_support::Handmade;

use crate::{AFTER_SEVEN, AFTER_SIX as DATA, ROOT, at, bytes, open, scan, walk};

const OTHER: usize = DATA + 13_650;

fn with_leaf(max_zoom: u8) -> Handmade {
    Handmade::new(max_zoom, "{}", DATA + 30_000).entry(ROOT, 341, DATA, 13_650)
}

#[test]
fn errors_say_what_and_where() {
    let files = [
        Handmade::new(0, "{}", AFTER_SEVEN - 1),
        Handmade::new(0, "{}", DATA - 1).entry(ROOT, 0, DATA, 1),
        with_leaf(6).entry(ROOT, 0, DATA + 29_999, 2),
        with_leaf(6).entry(DATA, 1, 1 << 40, 9),
        with_leaf(6).entry(DATA, 1, DATA - 1, 9),
        with_leaf(30).entry(DATA, 341, DATA, 13_650),
        with_leaf(30).entry(DATA, 341, OTHER, 13_650).entry(OTHER, 341, DATA, 13_650),
        (341..1365).fold(with_leaf(30), |file, slot| file.entry(DATA, slot, OTHER, 13_650)),
    ];
    insta::assert_snapshot!(files.map(|file| scan(&file.0).unwrap_err().to_string()).join("\n"));
}

#[test]
fn a_walk_does_not_go_round_a_cycle() {
    let Handmade(file) = with_leaf(30).entry(DATA, 341, DATA, 13_650);
    let layout = open(&file).unwrap();
    assert!(walk(&file, &layout, at("30/0/0")).is_err());
    assert_eq!(walk(&file, &layout, at("30/1/0")), Ok(None));
}

#[test]
fn a_scan_tells_what_comes_and_skips_what_is_dropped() {
    let Handmade(file) = with_leaf(6).entry(ROOT, 342, OTHER, 13_650).entry(DATA, 0, OTHER + 99, 1);
    let (layout, mut seen) = (open(&file).unwrap(), Vec::new());
    let mut scan = layout.scan();
    while let Some(ScanStep::Read(directory)) = scan.advance() {
        let extent = directory.extent();
        let upcoming = Vec::from_iter(directory.upcoming().map(|it| it.offset() as usize));
        seen.push((directory.first_tile().to_string(), extent.length(), upcoming));
        if extent.offset() == ROOT as u64 {
            directory.enter(bytes(&file, extent)).unwrap();
        }
    }
    let expected = [("0/0/0", 13_650, vec![]), ("5/0/0", 50, vec![OTHER]), ("5/1/0", 50, vec![])];
    assert_eq!(seen, expected.map(|(first, length, next)| (first.into(), length, next)));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn whatever_a_scan_finds_a_walk_finds(
        max_zoom in 0..=30_u8,
        entries in prop::collection::vec((0..4_usize, 339..344_usize, 1..5_usize, 0..14_000_u32), 0..12),
    ) {
        let places = [ROOT, DATA, DATA + 10, OTHER, DATA + 29_000];
        let empty = Handmade::new(max_zoom, "{}", DATA + 40_000).entry(ROOT, 0, DATA, 1);
        let Handmade(file) = entries.into_iter().fold(empty, |file, (from, slot, to, length)| {
            file.entry(places[from], slot, places[to], length)
        });
        if let (Ok(tiles), Ok(layout)) = (scan(&file), open(&file)) {
            for (address, extent) in tiles {
                prop_assert_eq!(walk(&file, &layout, address)?, Some(extent));
            }
        }
    }
}
