//! Archives as other writers lay them out.

use std::collections::BTreeMap;

use s2tiles_io::{ReadError, Reader};
use test_support::{Handmade, corpus, corpus_rows};

use crate::{Tiles, at, read_all};

const AFTER_SIX: usize = Handmade::root(6);
const AFTER_SEVEN: usize = Handmade::root(7);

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
