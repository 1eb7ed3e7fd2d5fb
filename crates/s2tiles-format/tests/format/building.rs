//! What the builder makes, a second reader finds.

use std::collections::BTreeSet;

use s2tiles_format::{
    Compression, DirectoryBuilder, Extent, Header, Surface, TileAddress, TilePath, Zoom,
};
use test_support::{random_words, walk_archive};

use crate::{at, bytes, open, scan, walk};

/// An archive in which each tile holds its address, and the bytes of its leaves.
fn build(max_zoom: Zoom, addresses: &BTreeSet<TileAddress>) -> (Vec<u8>, usize) {
    let (mut file, mut tiles) = (vec![0; DirectoryBuilder::DATA_START as usize], Vec::new());
    for &address in addresses {
        let text = address.to_string();
        tiles.push((TilePath::from(address), Extent::new(file.len() as u64, text.len() as u64)));
        file.extend(text.bytes());
    }
    tiles.sort_by_key(|&(path, _)| path);

    let (mut builder, tiles_end) =
        (DirectoryBuilder::new(max_zoom, file.len() as u64).unwrap(), file.len());
    for (path, extent) in tiles {
        builder.push(path, extent.unwrap(), &mut file).unwrap();
    }
    let roots = builder.finish(&mut file).unwrap();
    file[Header::LEN..][..roots.len()].copy_from_slice(&roots);
    file[..10].copy_from_slice(&Header::new(max_zoom, Compression::None, &[]).unwrap().to_bytes());
    let leaf_bytes = file.len() - tiles_end;
    (file, leaf_bytes)
}

/// Tiles that often share leaves, and often have the maximum zoom.
fn addresses(max_zoom: Zoom, seed: u64) -> BTreeSet<TileAddress> {
    let address = |word: u64| {
        let surface = [Surface::Face0, Surface::Face5, Surface::WebMercator][word as usize % 3];
        let zoom = Zoom::new((word >> 8) as u8 % 31).unwrap().min(max_zoom);
        let mask = if word.is_multiple_of(5) { u32::MAX } else { 0x0421_8421 };
        let [x, y] = [16, 32].map(|shift| ((word >> shift) as u32 & mask) % zoom.width());
        TileAddress::new(surface, zoom, x, y).unwrap()
    };
    random_words(seed).map(address).take(40).collect()
}

#[test]
fn every_reader_finds_what_was_built_and_nothing_else() {
    for max_zoom in Zoom::all() {
        let tiles = addresses(max_zoom, 1);
        let (file, _) = build(max_zoom, &tiles);
        let layout = open(&file).unwrap();
        assert_eq!((layout.header().max_zoom(), layout.file_len()), (max_zoom, file.len() as u64));
        for &address in tiles.iter().chain(&addresses(Zoom::MAX, 2)) {
            let (text, root) = (address.to_string(), address.surface().face_number().unwrap_or(6));
            let expected = tiles.contains(&address).then_some(text.as_bytes());
            let (zoom, x, y) = (address.zoom().get(), address.x(), address.y());
            assert_eq!(walk_archive(&file, root.into(), zoom, x, y), expected);
            assert_eq!(walk(&file, &layout, address).unwrap().map(|it| bytes(&file, it)), expected);
        }
        let mut found =
            Vec::from_iter(scan(&file).unwrap().into_iter().map(|(address, _)| address));
        found.sort();
        assert_eq!(found, Vec::from_iter(tiles));
    }
}

#[test]
fn web_mercator_alone_is_mirrored_for_six_root_readers() {
    let (file, _) = build(Zoom::MAX, &[at("7/100/27")].into());
    assert_eq!(walk_archive(&file, 0, 7, 100, 27), Some(&b"7/100/27"[..]));
    assert!(open(&file).unwrap().surfaces().eq([Surface::WebMercator]));
}

#[test]
fn a_leaf_has_only_the_levels_that_the_maximum_zoom_needs() {
    let leaf_bytes = |max_zoom| build(Zoom::new(max_zoom).unwrap(), &[at("5/0/0")].into()).1;
    assert_eq!([5, 6, 7, 8, 9, 10, 11].map(leaf_bytes), [0, 50, 210, 850, 3410, 13_650, 13_650]);
}

#[test]
fn a_leaf_starts_in_the_empty_end_of_the_one_before() {
    // Under zoom 10 a leaf has 13,650 bytes. These use only their first entry, or only their last.
    let leaf_bytes = |tiles: [&str; 2]| build(Zoom::new(10).unwrap(), &tiles.map(at).into()).1;
    assert_eq!(leaf_bytes(["5/0/0", "10/993/992"]), 13_660);
    assert_eq!(leaf_bytes(["10/992/992", "5/1/0"]), 27_300);
    assert_eq!(leaf_bytes(["5/0/0", "10/992/992"]), 13_650);
}
