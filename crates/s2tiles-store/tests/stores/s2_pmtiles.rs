//! S2-PMTiles beside the libraries of the format's author.

use std::fs;

use s2_pmtiles::{
    Compression,
    reader::{LocalManager, PMTilesReader},
    writer::{LocalWriter, PMTilesWriter},
};
use s2tiles_store::{Metadata, OpenOptions, Store, TileAddress, edit_metadata};
use test_support::corpus;

use crate::{Tiles, all_tiles, at, labelled, whole_zoom, write};

fn parts(address: TileAddress) -> (s2_tilejson::Face, u8, u64, u64) {
    let face = address.surface().face_number().unwrap().into();
    (face, address.zoom().get(), address.x().into(), address.y().into())
}

fn six_faces() -> Tiles {
    let faces = ["0/", "1/", "2/", "3/", "4/", "5/"];
    labelled(faces.iter().flat_map(|face| (0..=2).flat_map(|zoom| whole_zoom(face, zoom))))
}

#[test]
fn the_library_reads_what_we_write() {
    let json = r#"{"name": "Mine", "attribution": "© Someone", "bounds": [1, 2, 3, 4], "minzoom": 0,
        "center": [2, 3, 1], "version": 7, "vector_layers": [{"id": "roads", "fields": {}}], "scheme": "fzxy"}"#;
    let metadata = Metadata::from_json(json.as_bytes()).unwrap();
    let deep = ["2/26/67108863/12345", "5/0/0/0"].map(String::from);
    let with_leaves = labelled(whole_zoom("1/", 7).chain(whole_zoom("4/", 6)).chain(deep));
    for (tiles, is_edited) in [
        (six_faces(), false),
        (labelled(whole_zoom("2/", 4).skip(9)), true),
        (with_leaves.clone(), false),
        (with_leaves, true),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.s2pmtiles");
        if is_edited {
            write(&path, &tiles, &Metadata::new());
            edit_metadata(&path, &OpenOptions::new(), |old| old.clone_from(&metadata)).unwrap();
        } else {
            write(&path, &tiles, &metadata);
        }

        let mut reader =
            PMTilesReader::new(Box::new(LocalManager::new(fs::read(&path).unwrap())), None);
        let header = reader.get_header();
        assert_eq!((header.is_s2, header.n_addressed_tiles), (true, tiles.len() as u64));
        assert_eq!(header.internal_compression, Compression::None);
        let theirs = reader.get_metadata();
        assert_eq!([&theirs.name, &theirs.vector_layers[0].id], ["Mine", "roads"]);
        assert!(theirs.attribution.contains_key("© Someone"));
        // That reader copies a directory for each look-up, so a large set is sampled.
        let sample = tiles.keys().copied().step_by(1 + tiles.len() / 500);
        for address in
            sample.chain(["2/26/67108863/12345", "5/0/0/0", "4/5/0/0", "0/9/0/0"].map(at))
        {
            let (face, zoom, x, y) = parts(address);
            assert_eq!(
                reader.get_tile_s2(face, zoom, x, y).as_ref(),
                tiles.get(&address),
                "{address}"
            );
        }

        let ours = Store::open(&path).unwrap();
        for key in ["name", "attribution", "vector_layers"] {
            assert_eq!(ours.metadata().get(key), metadata.get(key));
        }
        assert_eq!(ours.metadata().bounds(), metadata.bounds());
    }
}

#[test]
fn we_read_what_the_library_writes() {
    for tiles in [six_faces(), labelled(whole_zoom("0/", 7).chain(whole_zoom("3/", 7)))] {
        let mut writer = PMTilesWriter::new(Compression::None, Box::new(LocalWriter::new()));
        for (&address, bytes) in &tiles {
            let (face, zoom, x, y) = parts(address);
            writer.write_tile_s2(face, zoom, x, y, bytes);
        }
        writer.commit(&s2_tilejson::Metadata { name: "Theirs".into(), ..<_>::default() });
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, writer.take()).unwrap();

        let store = Store::open(file.path()).unwrap();
        assert_eq!(store.metadata().name(), Some("Theirs"));
        assert!(all_tiles(&store) == tiles);
        assert!(store.warnings().concat().contains("swapped"));
        assert_eq!(store.verify().unwrap().summary.tiles, tiles.len() as u64);
    }
}

#[test]
#[ignore = "conformance"]
fn corpus_files_of_the_typescript_library() {
    let tops = ["0/0/0/0", "1/0/0/0", "4/0/0/0"].map(String::from);
    let leaves = labelled(whole_zoom("1/", 6).chain(whole_zoom("4/", 6)).chain(tops));
    for (name, tiles) in [("six-faces-gzip", six_faces()), ("leaves", leaves)] {
        let store = Store::open(corpus(&format!("s2pmtiles/{name}.s2pmtiles"))).unwrap();
        assert!(all_tiles(&store).keys().eq(tiles.keys()), "{name}");
        for (&address, bytes) in &tiles {
            assert_eq!(store.tile(address).unwrap().as_deref(), Some(&bytes[..]));
        }
        assert_eq!(store.verify().unwrap().summary.tiles, tiles.len() as u64);
    }
}
