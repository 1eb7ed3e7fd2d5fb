use std::fs;

use s2tiles_io::{Compression, ReadError, Reader};
use test_support::Handmade;

use crate::{COMPRESSIONS, Tiles, at, named, write};

const ROOT: usize = Handmade::root(0);
const DATA: usize = Handmade::root(6);

#[test]
fn a_cut_anywhere_is_found_on_opening() {
    for addresses in [&["1/0/0", "6/1/1"][..], &["2/6/1/1"], &["0/0/0/0", "6/63/63"]] {
        let file = write(Compression::None, &named(addresses));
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
#[cfg(all(feature = "gzip", feature = "zstd"))]
fn errors_say_what_and_where() {
    let leaf = || Handmade::new(6, "{}", DATA + 30_000).entry(ROOT, 341, DATA, 13_650);
    let files = [
        leaf().entry(DATA, 1, 1 << 40, 9),
        leaf().entry(ROOT, 342, DATA, 50),
        leaf().entry(ROOT, 0, DATA + 5, 5),
        Handmade::new(0, "[]", DATA),
        Handmade::new(0, "{}", DATA).put(5, &[2]),
        Handmade::new(0, "", DATA + 20).put(5, &[4]).entry(ROOT, 0, DATA, 20),
    ];
    let verify = |file: Handmade| Reader::from_bytes(file.0)?.verify();
    insta::assert_snapshot!(files.map(|file| verify(file).unwrap_err().to_string()).join("\n"));
}

#[test]
fn a_tile_stops_at_the_limit() {
    for &compression in COMPRESSIONS {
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
