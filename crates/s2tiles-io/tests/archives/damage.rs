use std::fs;

use proptest::prelude::*;
use s2tiles_io::{Compression, ReadError, Reader};

use crate::{COMPRESSIONS, Handmade, Tiles, at, named, write};

const ROOT: usize = Handmade::root(0);
const DATA: usize = Handmade::root(6);

#[test]
fn a_cut_anywhere_is_found_on_opening() {
    for addresses in [&["1/0/0", "6/1/1"][..], &["2/6/1/1"], &["0/0/0/0", "6/63/63"]] {
        let file = write(Compression::Gzip, &named(addresses));
        // Between these borders, one length is like the next.
        let borders = [0, 10, ROOT, DATA, Handmade::root(7), 294_872, file.len()];
        let is_near = |len: &usize| borders.iter().any(|border| border.abs_diff(*len) < 150);
        for len in (0..file.len()).filter(|len| is_near(len) || len % 997 == 0) {
            let error = Reader::from_bytes(&file[..len]).unwrap_err().to_string();
            assert!(error.contains("cut short"), "{addresses:?} cut to {len}: {error}");
        }
    }
}

#[test]
fn errors_say_what_and_where() {
    let leaf =
        |max_zoom| Handmade::new(max_zoom, "{}", DATA + 30_000).entry(ROOT, 341, DATA, 13_650);
    let other = DATA + 13_650;
    let files = [
        leaf(6).entry(ROOT, 0, DATA + 29_999, 2),
        leaf(6).entry(DATA, 1, 1 << 40, 9),
        leaf(6).entry(DATA, 1, 500, 9),
        leaf(30).entry(DATA, 341, DATA, 13_650),
        leaf(30).entry(DATA, 341, other, 13_650).entry(other, 341, DATA, 13_650),
        leaf(6).entry(ROOT, 342, DATA, 50),
        leaf(6).entry(ROOT, 0, DATA + 5, 5),
        (341..1365).fold(leaf(30), |file, slot| file.entry(DATA, slot, other, 13_650)),
        Handmade::new(0, "[]", DATA),
        Handmade::new(0, "{}", DATA).put(5, &[2]),
        Handmade::new(0, "", DATA + 20).put(5, &[4]).entry(ROOT, 0, DATA, 20),
    ];
    let verify = |file: Handmade| Reader::from_bytes(file.0)?.verify();
    insta::assert_snapshot!(files.map(|file| verify(file).unwrap_err().to_string()).join("\n"));
}

#[test]
fn a_walk_does_not_go_round_a_cycle() {
    let file = Handmade::new(30, "{}", DATA + 13_650).entry(ROOT, 341, DATA, 13_650);
    let reader = Reader::from_bytes(file.entry(DATA, 341, DATA, 13_650).0).unwrap();
    assert!(reader.tile(at("30/0/0")).is_err());
    assert!(!reader.contains(at("30/1/0")).unwrap());
}

#[test]
fn a_tile_stops_at_the_limit() {
    for compression in COMPRESSIONS {
        let file = write(compression, &Tiles::from([(at("0/0/0"), vec![0; 100_000])]));
        let read = |limit| {
            let reader = Reader::from_bytes(&file)?.with_tile_limit(limit);
            reader.tile(at("0/0/0")).map(|tile| tile.unwrap().len())
        };
        assert_eq!(read(100_000).unwrap(), 100_000);
        assert!(read(99_999).unwrap_err().to_string().ends_with("the limit of 99999 bytes"));
    }
}

#[test]
fn a_file_that_shrinks_while_open_is_an_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, write(Compression::None, &named(&["0/0/0"]))).unwrap();
    let reader = Reader::open(&file).unwrap();
    file.as_file().set_len(294_874).unwrap();
    assert!(matches!(reader.tile(at("0/0/0")), Err(ReadError::Io(_))));
}

proptest! {
    #[test]
    fn whatever_a_scan_finds_a_walk_finds(
        max_zoom in 0..=30_u8,
        entries in prop::collection::vec((0..4_usize, 339..344_usize, 0..5_usize, 0..14_000_u32), 0..30),
    ) {
        let places = [ROOT, DATA, DATA + 10, DATA + 13_650, DATA + 29_000];
        let empty = Handmade::new(max_zoom, "{}", DATA + 40_000).entry(ROOT, 0, DATA, 1);
        let file = entries.into_iter().fold(empty, |file, (from, slot, to, length)| {
            file.entry(places[from], slot, places[to], length)
        });
        if let Ok(reader) = Reader::from_bytes(file.0) {
            for entry in reader.entries().flatten() {
                prop_assert_eq!(reader.entry(entry.address)?, Some(entry));
                prop_assert_eq!(reader.read(entry)?.len(), entry.extent.length() as usize);
            }
        }
    }
}
