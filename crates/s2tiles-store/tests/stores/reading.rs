//! What is written comes back, by every way of asking.

use std::ops::{Range, RangeInclusive};

use proptest::{collection::vec, prelude::*};
use s2tiles_store::{
    Error, Format, Item, Metadata, OpenOptions, Store, Surface, TileAddress, TileFilter, Zoom,
    edit_metadata,
};

use crate::{Tiles, all_tiles, at, into, labelled, whole_zoom, write};

const FORMATS: &[Format] = &[
    Format::S2Tiles,
    Format::PmTiles,
    Format::S2PmTiles,
    #[cfg(feature = "sqlite")]
    Format::MbTiles,
    Format::Folder,
];

/// The tiles of some zooms that lie in or around one tile, on any surface.
struct Around(TileAddress, RangeInclusive<Zoom>);

impl TileFilter for Around {
    fn zooms(&self) -> RangeInclusive<Zoom> {
        self.1.clone()
    }

    fn overlaps(&mut self, tile: TileAddress) -> bool {
        let common = tile.zoom().min(self.0.zoom()).get();
        let ancestor = |it: TileAddress| [it.x(), it.y()].map(|n| n >> (it.zoom().get() - common));
        ancestor(tile) == ancestor(self.0)
    }
}

/// Most lie at low zooms and have one of a few contents, so that they form runs.
fn tile() -> impl Strategy<Value = (TileAddress, Vec<u8>)> {
    let zoom = prop_oneof![4 => 0..4_u8, 1 => 0..=30_u8];
    let surface =
        prop_oneof![Just(Surface::WebMercator), Just(Surface::Face0), Just(Surface::Face5)];
    (surface, zoom, any::<[u32; 2]>(), "a|b|[c-z]{1,9}").prop_map(|(surface, zoom, place, text)| {
        let [x, y] = place.map(|n| n % (1 << zoom));
        (TileAddress::new(surface, Zoom::new(zoom).unwrap(), x, y).unwrap(), text.into())
    })
}

fn assert_holds(store: &Store, tiles: &Tiles, mut filter: Around, others: &[TileAddress]) {
    assert_eq!(&all_tiles(store), tiles);
    for address in tiles.keys().chain(others) {
        assert_eq!(store.tile(*address).unwrap().as_deref(), tiles.get(address).map(|it| &it[..]));
    }
    let mut sizes = Vec::new();
    let list = store.for_each_size(|item| {
        let Item::Tile(address, size) = item else { panic!("{item:?}") };
        sizes.push((address, size));
        Ok::<_, Error>(())
    });
    list.unwrap();
    sizes.sort();
    assert_eq!(sizes, Vec::from_iter(tiles.iter().map(|(&at, it)| (at, it.len() as u64))));

    let (mut found, mut expected) = (Tiles::new(), tiles.clone());
    store.for_each_tile_in(&mut filter, into(&mut found)).unwrap();
    expected.retain(|&it, _| filter.1.contains(&it.zoom()) && filter.overlaps(it));
    assert_eq!(found, expected);

    let mut surfaces = Vec::from_iter(tiles.keys().map(|it| it.surface()));
    surfaces.dedup();
    assert_eq!(Vec::from_iter(store.surfaces()), surfaces);
    assert_eq!(Some(*store.zooms().end()), tiles.keys().map(|it| it.zoom()).max());
    let verified = store.verify().unwrap();
    assert_eq!((verified.summary.tiles, verified.warnings), (tiles.len() as u64, vec![]));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn every_format_holds_any_tiles(
        tiles in vec(tile(), 1..120),
        others in vec(tile(), 1..9),
        zooms in (0..4_u8, 2..=30_u8),
        is_mapped: bool,
    ) {
        let folder = tempfile::tempdir().unwrap();
        let others = Vec::from_iter(others.into_iter().map(|it| it.0));
        let zooms = Zoom::new(zooms.0).unwrap()..=Zoom::new(zooms.1).unwrap();
        for &format in FORMATS {
            let held = Tiles::from_iter(tiles.iter().filter(|it| format.holds(it.0.surface())).cloned());
            if !held.is_empty() {
                let path = folder.path().join("a").with_extension(format.extension().unwrap_or(""));
                let mut metadata = Metadata::new();
                metadata.insert("scheme", if format == Format::S2PmTiles { "fzxy" } else { "xyz" });
                write(&path, &held, &metadata);
                let store = Store::open_with(&path, &OpenOptions::new().memory_map(is_mapped)).unwrap();
                prop_assert_eq!(store.format(), format);
                assert_holds(&store, &held, Around(others[0], zooms.clone()), &others);
            }
        }
    }
}

#[test]
fn tiles_in_leaves_survive_an_edit() {
    let folder = tempfile::tempdir().unwrap();
    for (name, prefixes) in [("a.pmtiles", &[""][..]), ("a.s2pmtiles", &["1/", "4/"])] {
        let path = folder.path().join(name);
        let tiles = labelled(prefixes.iter().flat_map(|prefix| whole_zoom(prefix, 7)));
        write(&path, &tiles, &Metadata::new());
        let mut metadata = Store::open(&path).unwrap().metadata().clone();
        metadata.insert("description", "long ".repeat(9000));
        edit_metadata(&path, &OpenOptions::new(), |old| old.clone_from(&metadata)).unwrap();

        let store = Store::open(&path).unwrap();
        assert_eq!(store.metadata(), &metadata);
        assert!(store.verify().unwrap().summary.directory_bytes > 0);
        let others = ["6/0/0", "8/0/0", "4/8/255/255", "5/7/0/0"].map(at);
        assert_holds(&store, &tiles, Around(at("2/1/2"), Zoom::MIN..=Zoom::MAX), &others);
    }
}

#[test]
fn a_range_must_lie_in_the_file() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.s2tiles", "a.pmtiles"] {
        let path = folder.path().join(name);
        write(&path, &labelled(whole_zoom("", 1)), &Metadata::new());
        let file = std::fs::read(&path).unwrap();
        let (len, origin) = (file.len() as u64, test_support::Origin::of_file(file.clone()));
        let url = cfg!(feature = "remote").then(|| Store::open(origin.url.as_str()));
        for store in [Store::open(&path)].into_iter().chain(url).map(Result::unwrap) {
            assert_eq!(store.read_range(5..len).unwrap(), file[5..]);
            assert_eq!(store.read_range(len..len).unwrap(), b"");
            for (start, end, cause) in [
                (0, len + 1, "past the end"),
                (len + 9, u64::MAX, "past the end"),
                (9, 5, "reversed"),
            ] {
                let error = store.read_range(Range { start, end }).unwrap_err();
                assert!(error.to_string().contains(cause), "{error}");
                assert!(!error.as_read_error().unwrap().is_replaced());
            }
        }
    }
}
