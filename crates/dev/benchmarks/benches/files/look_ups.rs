//! The stored bytes of every tile in random order, from each format, with all caches warm.

use std::{borrow::Cow, fs, hint::black_box, path::Path};

use benchmarks::{Job, tileset::touch};
use criterion::Criterion;
use pmtiles::{AsyncPmTilesReader, HashMapCache, MmapBackend, TileCoord};
use s2tiles_io::Reader;
use s2tiles_store::{OpenOptions, Store, Surface, TileAddress, Zoom};
use tokio::runtime::Runtime;

use crate::tilesets::{file, on_a_face, www};

type Tile = (u8, u32, u32);

pub(crate) fn bench(criterion: &mut Criterion) {
    for (kind, name) in [("dense", "world9"), ("sparse", "cities14")] {
        let [archive, compact] = ["s2tiles", "pmtiles"].map(|it| file(name).with_extension(it));
        let (reader, peer) = (Reader::map(&archive).unwrap(), Peer::open(&compact));
        let addresses = reader.entries().map(|entry| entry.unwrap().address);
        let tiles = &mut Vec::from_iter(addresses.map(|it| (it.zoom().get(), it.x(), it.y())));
        fastrand::Rng::with_seed(1).shuffle(tiles);

        let job = format!("tiles/get_{kind}");
        peer.race(criterion, &job, tiles, |tile| {
            reader.stored_tile(address(Surface::WebMercator, tile)).unwrap().unwrap()
        });
        for (format, path, surface) in [
            ("s2tiles", archive, Surface::WebMercator),
            ("pmtiles", compact, Surface::WebMercator),
            ("s2pmtiles", on_a_face(name), Surface::Face0),
        ] {
            let store = Store::open_with(path, &OpenOptions::new().memory_map(true)).unwrap();
            peer.race(criterion, &format!("{job}_{format}"), tiles, |tile| {
                store.stored_tile(address(surface, tile)).unwrap().unwrap()
            });
        }
        if kind == "dense" {
            by_hand(criterion, &tiles[..tiles.len().min(20_000)]);
        }
    }
}

#[inline(always)]
fn address(surface: Surface, &(zoom, x, y): &Tile) -> TileAddress {
    TileAddress::new(surface, Zoom::new(zoom).unwrap(), x, y).unwrap()
}

/// The crate `pmtiles`, with its memory map and its cache of directories.
struct Peer(Runtime, AsyncPmTilesReader<MmapBackend, HashMapCache>);

impl Peer {
    fn open(path: &Path) -> Self {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        let reader = AsyncPmTilesReader::new_with_cached_path(HashMapCache::default(), path);
        let reader = runtime.block_on(reader).unwrap();
        Self(runtime, reader)
    }

    fn race<'a>(
        &self,
        criterion: &mut Criterion,
        name: &str,
        tiles: &[Tile],
        ours: impl Fn(&Tile) -> Cow<'a, [u8]>,
    ) {
        let Self(runtime, reader) = self;
        let theirs = async |&(zoom, x, y): &Tile| {
            reader.get_tile(TileCoord::new(zoom, x, y).unwrap()).await.unwrap().unwrap()
        };
        for tile in tiles {
            assert_eq!(*ours(tile), *runtime.block_on(theirs(tile)));
        }
        // The peer enters its runtime once for all tiles.
        let all = async || {
            for tile in tiles {
                black_box(touch(&theirs(tile).await));
            }
        };
        let job = Job::new(criterion, name, tiles.len()).slow();
        job.each("geocell", tiles, |tile| touch(&ours(tile)))
            .whole("pmtiles", || runtime.block_on(all()))
            .run();
    }
}

/// MBTiles and a folder, against the one query or the one read that a program would otherwise make.
fn by_hand(criterion: &mut Criterion, tiles: &[Tile]) {
    const QUERY: &str =
        "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?";
    let (database, folder) = (file("world9.mbtiles"), www().join("world9"));
    let connection = rusqlite::Connection::open(&database).unwrap();
    connection.execute_batch("BEGIN").unwrap();
    let query = |&(zoom, x, y): &Tile| {
        let mut statement = connection.prepare_cached(QUERY).unwrap();
        statement.query_row((zoom, x, (1 << zoom) - 1 - y), |row| row.get(0)).unwrap()
    };
    let read = |(zoom, x, y): &Tile| fs::read(folder.join(format!("{zoom}/{x}/{y}.pbf"))).unwrap();
    for (format, path, peer, theirs) in [
        ("mbtiles", &database, "rusqlite", &query as &dyn Fn(&Tile) -> Vec<u8>),
        ("folder", &folder, "std::fs", &read),
    ] {
        let store = Store::open(path).unwrap();
        let ours =
            |tile: &Tile| store.stored_tile(address(Surface::WebMercator, tile)).unwrap().unwrap();
        assert!(tiles.iter().all(|tile| ours(tile) == theirs(tile)));
        let job = Job::new(criterion, &format!("tiles/get_dense_{format}"), tiles.len()).slow();
        job.each("geocell", tiles, |it| touch(&ours(it)))
            .each(peer, tiles, |it| touch(&theirs(it)))
            .run();
    }
}
