use std::fs;

use proptest::prelude::*;
use s2tiles_io::{
    Compression, Metadata, OnConflict, Overwrite, Reader, Scratch, Spool, Surface, TileAddress,
    WriteError, Writer, Zoom,
};
use test_support::walk_archive;

use crate::{Tiles, at, named, read_all, write};

/// Tiles that often share leaves and contents, under every maximum zoom.
fn tilesets() -> impl Strategy<Value = Tiles> {
    (0..=30_u8, 0..7_usize).prop_flat_map(|(max_zoom, first_surface)| {
        let index = || prop_oneof![any::<u32>(), any::<u32>().prop_map(|bits| bits & 0x0421_8421)];
        let zoom = prop_oneof![0..=max_zoom, Just(max_zoom)];
        let address =
            (first_surface..7, zoom, index(), index()).prop_map(|(surface, zoom, x, y)| {
                let zoom = Zoom::new(zoom).unwrap();
                TileAddress::new(
                    Surface::all().nth(surface).unwrap(),
                    zoom,
                    x % zoom.width(),
                    y % zoom.width(),
                )
                .unwrap()
            });
        prop::collection::btree_map(address, prop::collection::vec(0..3_u8, 1..4), 0..60)
    })
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn both_readers_find_what_was_written_and_nothing_else(tiles in tilesets(), others in tilesets()) {
        let file = write(Compression::None, &tiles);
        let reader = Reader::from_bytes(&file)?;
        let has_faces = tiles.keys().any(|address| address.surface() != Surface::WebMercator);
        for &address in tiles.keys().chain(others.keys()) {
            let expected = tiles.get(&address).map(Vec::as_slice);
            let walk = |root| walk_archive(&file, root, address.zoom().get(), address.x(), address.y());
            let ours = reader.tile(address)?;
            prop_assert_eq!(ours.as_deref(), expected);
            prop_assert_eq!(reader.contains(address)?, expected.is_some());
            match address.surface().face_number() {
                Some(face) if has_faces => prop_assert_eq!(walk(face.into()), expected),
                Some(_) => {}
                None => prop_assert_eq!([walk(6), walk(if has_faces { 6 } else { 0 })], [expected; 2]),
            }
        }
        prop_assert_eq!(reader.verify()?.tiles, tiles.len() as u64);
        prop_assert_eq!(read_all(&reader), tiles);
    }

    #[test]
    fn order_and_repeats_change_no_byte(tiles in tilesets(), seed: u64) {
        let mut shuffled: Vec<_> = tiles.iter().chain(&tiles).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut shuffled);
        prop_assert!(write(Compression::None, shuffled) == write(Compression::None, &tiles));
    }

    #[test]
    fn any_budget_gives_the_tiles_that_a_map_keeps(
        arrivals in prop::collection::vec((0..2_u32, 0..8_u32, 0..30_u8), 0..150),
        memory in 0..4000_usize,
        keeps_last: bool,
    ) {
        let folder = tempfile::tempdir()?;
        let scratch = Scratch::new(folder.path()).with_memory(memory);
        let (mut spool, mut expected) = (Spool::with_scratch(scratch, Compression::None)?, Tiles::new());
        for (x, y, byte) in arrivals {
            let (address, tile) = (at(&format!("3/{x}/{y}")), vec![byte; 1 + 300 * usize::from(byte)]);
            spool.add_stored(address, &tile)?;
            if keeps_last || !expected.contains_key(&address) {
                expected.insert(address, tile);
            }
        }
        let sorted = spool.sort(if keeps_last { OnConflict::KeepLast } else { OnConflict::KeepFirst })?;
        let tiles = sorted.iter().collect::<Result<Vec<_>, _>>()?;
        prop_assert_eq!(tiles.len(), expected.len());
        let mut stored = Vec::new();
        for (&(address, content), (&expected_address, tile)) in tiles.iter().zip(&expected) {
            sorted.read(content, &mut stored)?;
            prop_assert_eq!((address, &stored), (expected_address, tile));
            let twins = tiles.iter().filter(|other| other.1 == content).count();
            prop_assert_eq!(twins, expected.values().filter(|&other| other == tile).count());
        }
        let path = folder.path().join("a.s2tiles");
        sorted.write_archive(&path, Overwrite::Refuse, &Metadata::new())?;
        prop_assert!(fs::read(path)? == write(Compression::None, &expected));
    }
}

#[test]
fn equal_tiles_are_stored_once_and_leaves_overlap() {
    // Two leaves of 13,650 bytes: one with only its first entry, and one with only its last.
    let tiles = ["5/0/0", "10/993/992"].map(|address| (at(address), b"sea".to_vec()));
    let file = write(Compression::None, &Tiles::from(tiles));
    assert_eq!(file.len(), 294_872 + 3 + 13_660);

    let summary = Reader::from_bytes(file).unwrap().verify().unwrap();
    assert_eq!((summary.tiles, summary.distinct_tiles), (2, 1));
    assert_eq!((summary.tile_bytes, summary.directory_bytes), (3, 13_660));
}

#[test]
fn face_0_is_never_taken_for_web_mercator() {
    let twins = Tiles::from(["0/1/1/0", "1/1/0"].map(|address| (at(address), vec![7])));
    for tiles in [twins, named(&["0/1/1/0"])] {
        assert_eq!(read_all(&Reader::from_bytes(write(Compression::None, &tiles)).unwrap()), tiles);
    }
}

#[test]
fn a_refusal_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.s2tiles");
    fs::write(&path, "old").unwrap();
    let attempt = |overwrite, tiles: &[&[u8]], text_len: usize| -> Result<_, WriteError> {
        let mut writer = Writer::create_with(&path, Compression::None, overwrite)?;
        tiles.iter().try_for_each(|tile| writer.add(at("1/0/0"), tile))?;
        let mut metadata = Metadata::new();
        metadata.insert("text", "x".repeat(text_len));
        writer.finish(&metadata)
    };
    let errors = [
        attempt(Overwrite::Refuse, &[b"a"], 0),
        attempt(Overwrite::Replace, &[b"a", b"b"], 0),
        attempt(Overwrite::Replace, &[b""], 0),
        attempt(Overwrite::Replace, &[b"a"], 131_052),
        attempt(Overwrite::Replace, &[b"a"], 8 << 20),
    ];
    let messages = errors.map(|result| result.unwrap_err().to_string()).join("\n");
    insta::assert_snapshot!(messages.replace(path.to_str().unwrap(), "PATH"));
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);

    attempt(Overwrite::Replace, &[b"a"], 131_051).unwrap();
    assert_eq!(Reader::open(&path).unwrap().header().metadata_range().end, 131_072);
}

#[test]
fn a_file_that_appears_meanwhile_is_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.s2tiles");
    let writer = Writer::create_with(&path, Compression::None, Overwrite::Refuse).unwrap();
    fs::write(&path, "theirs").unwrap();
    assert!(matches!(writer.finish(&Metadata::new()), Err(WriteError::Exists(_))));
    assert_eq!(fs::read(&path).unwrap(), b"theirs");
}
