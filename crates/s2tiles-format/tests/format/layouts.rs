//! Archives as other writers lay them out.

use s2tiles_format::{Extent, Surface};
use test_support::Handmade;

use crate::{AFTER_SEVEN, AFTER_SIX, ROOT, at, open, scan, walk};

/// Whether the first tile of Web Mercator and of face 0 are there.
fn answers(Handmade(file): Handmade) -> [bool; 2] {
    let layout = open(&file).unwrap();
    ["0/0/0", "0/0/0/0"].map(|address| walk(&file, &layout, at(address)).unwrap().is_some())
}

#[test]
fn root_0_of_six_serves_what_the_file_says() {
    let six = |json| Handmade::new(0, json, AFTER_SIX + 1).entry(ROOT, 0, AFTER_SIX, 1);
    assert_eq!(answers(six("{}")), [true, true]);
    assert_eq!(answers(six(r#"{"scheme":"xyz"}"#)), [true, false]);
    assert_eq!(answers(six(r#"{"scheme":"fzxy"}"#)), [false, true]);
    assert_eq!(answers(six(r#"{"scheme":"tfzxy"}"#)), [false, true]);
    assert_eq!(answers(six("{}").entry(Handmade::root(3), 0, AFTER_SIX, 1)), [false, true]);
}

#[test]
fn a_seventh_root_serves_web_mercator() {
    let seven = || Handmade::new(0, "{}", AFTER_SEVEN + 2).entry(AFTER_SIX, 0, AFTER_SEVEN, 1);
    assert_eq!(answers(seven()), [true, false]);
    assert_eq!(answers(seven().entry(ROOT, 0, AFTER_SEVEN, 1)), [true, false]);
    assert_eq!(answers(seven().entry(ROOT, 0, AFTER_SEVEN + 1, 1)), [true, true]);
    assert_eq!(answers(Handmade::new(0, "{}", AFTER_SEVEN)), [false, false]);
}

/// The only other entry points far behind, so only the bytes themselves can tell.
#[test]
fn the_bytes_after_six_roots_say_whether_they_are_one() {
    const SOUND: (usize, u32) = (AFTER_SEVEN, 50);
    const LOST: (usize, u32) = (AFTER_SEVEN + 1, 50);
    const EMPTY: (usize, u32) = (0, 0);
    let verdict = |first, others| {
        let empty = Handmade::new(5, "{}", AFTER_SEVEN + 50);
        let file =
            (0..1365).fold(empty.entry(Handmade::root(2), 0, AFTER_SEVEN, 1), |file, slot| {
                let (offset, length) = if slot == 0 { first } else { others };
                file.entry(AFTER_SIX, slot, offset, length)
            });
        match open(&file.0).map(|it| it.surfaces().any(|it| it == Surface::WebMercator)) {
            Ok(true) => "a root",
            Ok(false) => "tile data",
            Err(_) => "cut short",
        }
    };
    assert_eq!([verdict(SOUND, SOUND), verdict(SOUND, (0, 7))], ["a root"; 2]);
    assert_eq!([verdict(LOST, EMPTY), verdict(SOUND, LOST)], ["cut short"; 2]);
    let odd = [(LOST, LOST), (LOST, (0, 7)), ((1 << 44, 1), EMPTY), ((AFTER_SEVEN - 1, 1), EMPTY)];
    assert_eq!(odd.map(|(first, others)| verdict(first, others)), ["tile data"; 4]);
}

#[test]
fn what_a_short_leaf_lacks_is_absent() {
    let leaf = AFTER_SIX + 1;
    let Handmade(file) = Handmade::new(6, "{}", leaf + 30)
        .entry(ROOT, 341, leaf, 20)
        .entry(leaf, 1, AFTER_SIX, 1)
        .entry(leaf, 2, AFTER_SIX, 1);
    let (layout, tile) = (open(&file).unwrap(), Extent::new(AFTER_SIX as u64, 1).unwrap());
    let found = ["6/0/0", "6/32/0"].map(|address| walk(&file, &layout, at(address)).unwrap());
    assert_eq!(found, [Some(tile), None]);
    assert_eq!(scan(&file), Ok(vec![(at("6/0/0"), tile)]));
}

#[test]
fn what_a_long_leaf_has_too_much_is_not_read() {
    let leaf = AFTER_SIX + 1;
    let Handmade(file) = Handmade::new(6, "{}", leaf + 20_000)
        .entry(ROOT, 341, leaf, 20_000)
        .entry(leaf, 1, AFTER_SIX, 1)
        .entry(leaf, 1400, AFTER_SIX, 1);
    let tile = Extent::new(AFTER_SIX as u64, 1).unwrap();
    assert_eq!(walk(&file, &open(&file).unwrap(), at("6/0/0")), Ok(Some(tile)));
    assert_eq!(scan(&file), Ok(vec![(at("6/0/0"), tile)]));
}
