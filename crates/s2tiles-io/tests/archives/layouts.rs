//! Archives as other writers lay them out.

use std::collections::BTreeMap;

use s2tiles_io::{ReadError, Reader, Surface};
use test_support::{corpus, corpus_rows};

use crate::{Handmade, Tiles, at, read_all};

const AFTER_SIX: usize = Handmade::root(6);
const AFTER_SEVEN: usize = Handmade::root(7);

/// Whether the first tile of Web Mercator and of face 0 are there.
fn answers(file: Handmade) -> [bool; 2] {
    let reader = Reader::from_bytes(file.0).unwrap();
    ["0/0/0", "0/0/0/0"].map(|address| reader.contains(at(address)).unwrap())
}

#[test]
fn root_0_of_six_serves_what_the_file_says() {
    let six =
        |json| Handmade::new(0, json, AFTER_SIX + 1).entry(Handmade::root(0), 0, AFTER_SIX, 1);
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
    assert_eq!(answers(seven().entry(Handmade::root(0), 0, AFTER_SEVEN, 1)), [true, false]);
    assert_eq!(answers(seven().entry(Handmade::root(0), 0, AFTER_SEVEN + 1, 1)), [true, true]);
}

#[test]
fn tile_data_is_not_a_seventh_root() {
    // The root's only entry is a leaf far behind, so only the bytes themselves can tell.
    let mut noise = vec![0; 13_650];
    fastrand::Rng::with_seed(1).fill(&mut noise);
    let file = Handmade::new(6, "{}", AFTER_SEVEN + 50)
        .put(AFTER_SIX, &noise)
        .entry(Handmade::root(2), 341, AFTER_SEVEN, 50)
        .entry(AFTER_SEVEN, 0, AFTER_SIX, 13_650);
    let reader = Reader::from_bytes(file.0).unwrap();
    assert!(reader.surfaces().eq([Surface::Face2]));
    assert_eq!(read_all(&reader), Tiles::from([(at("2/5/0/0"), noise)]));
}

#[test]
fn what_a_short_leaf_lacks_is_absent() {
    let leaf = AFTER_SIX + 1;
    let file = Handmade::new(6, "{}", leaf + 30)
        .entry(Handmade::root(0), 341, leaf, 20)
        .entry(leaf, 1, AFTER_SIX, 1)
        .entry(leaf, 2, AFTER_SIX, 1);
    let reader = Reader::from_bytes(file.0).unwrap();
    assert!(!reader.contains(at("6/32/0")).unwrap());
    assert_eq!(read_all(&reader), Tiles::from([(at("6/0/0"), vec![0])]));
}

#[test]
#[ignore = "conformance"]
fn corpus_archives_have_their_tiles_and_no_others() {
    let mut files = BTreeMap::<_, Tiles>::new();
    for [file, face, zoom, x, y, length] in corpus_rows("s2tiles/tiles.csv") {
        let address = at(format!("{face}/{zoom}/{x}/{y}").trim_start_matches('/'));
        let text = format!("{}/{zoom}/{x}/{y}", if face.is_empty() { "wm" } else { &face });
        let tile = format!("{text:.<width$}", width = length.parse().unwrap());
        files.entry(file).or_default().insert(address, tile.into());
    }
    for (file, tiles) in files {
        let reader = Reader::open(corpus(&format!("s2tiles/{file}"))).unwrap();
        for (&address, tile) in &tiles {
            assert_eq!(reader.tile(address).unwrap().as_deref(), Some(&tile[..]), "{file}");
        }
        assert_eq!(read_all(&reader), tiles, "{file}");
        assert_eq!(reader.verify().unwrap().tiles, tiles.len() as u64);

        let bytes = std::fs::read(corpus(&format!("s2tiles/{file}"))).unwrap();
        for len in
            (0..bytes.len()).rev().step_by(97).chain([AFTER_SIX, AFTER_SEVEN.min(bytes.len() - 1)])
        {
            let verified = Reader::from_bytes(&bytes[..len]).and_then(|cut| cut.verify());
            assert!(verified.is_err(), "{file} cut to {len} bytes");
        }
    }
}

#[test]
#[ignore = "conformance"]
fn corpus_tiles_that_were_cut_short_are_errors() {
    let verified = Reader::open(corpus("s2tiles/damaged-gzip.s2tiles")).and_then(|it| it.verify());
    assert!(matches!(verified, Err(ReadError::Tile { .. })), "{verified:?}");
}
