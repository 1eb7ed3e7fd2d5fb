//! `s2tiles-format` and `s2tiles-io` by themselves, against the crate `pmtiles` on the same tiles.

use std::{
    fs::{self, File},
    hint::black_box,
    io::BufWriter,
    path::Path,
    sync::Arc,
};

use benchmarks::{
    Job,
    tileset::{self, Tile, touch},
};
use criterion::Criterion;
use futures_util::TryStreamExt;
use pmtiles::{
    AsyncPmTilesReader, Compression, HashMapCache, PmTilesWriter, TileCoord, TileId, TileType,
};
use s2tiles_io::{Reader, TileAddress};

fn main() {
    benchmarks::run(&[("archives/", bench)]);
}

fn bench(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let ours = &folder.path().join("tiles.s2tiles");
    let theirs = &folder.path().join("tiles.pmtiles");
    let tiles = &tileset::tiles();
    Job::new(criterion, "archives/write", tiles.len())
        .slow()
        .whole("geocell", || (tileset::write(ours, tiles), fs::remove_file(ours).unwrap()))
        .whole("pmtiles", || (write_pmtiles(theirs, tiles), fs::remove_file(theirs).unwrap()))
        .run();

    // Reading these back also checks both writers.
    tileset::write(ours, tiles);
    write_pmtiles(theirs, tiles);
    read(criterion, ours, theirs, tiles);
}

fn coord(address: TileAddress) -> TileCoord {
    TileCoord::new(address.zoom().get(), address.x(), address.y()).unwrap()
}

/// Sorts the tiles and syncs the file, as our writer does.
fn write_pmtiles(path: &Path, tiles: &[Tile]) {
    let mut sorted =
        Vec::from_iter(tiles.iter().map(|(address, bytes)| (TileId::from(coord(*address)), bytes)));
    sorted.sort_unstable_by_key(|(id, _)| id.value());
    let file = File::create(path).unwrap();
    let writer = PmTilesWriter::new(TileType::Unknown).precompressed(Compression::None);
    let mut writer = writer.create(BufWriter::with_capacity(1 << 20, &file)).unwrap();
    for (id, bytes) in sorted {
        writer.add_tile(id.into(), bytes).unwrap();
    }
    writer.finalize().unwrap();
    file.sync_all().unwrap();
}

fn read(criterion: &mut Criterion, ours: &Path, theirs: &Path, tiles: &[Tile]) {
    let file = fs::read(ours).unwrap();
    let walk = tileset::walker(&file);
    let reader = Reader::map(ours).unwrap();
    let get = |address| reader.stored_tile(address).unwrap().unwrap();

    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    let peer = AsyncPmTilesReader::new_with_cached_path(HashMapCache::default(), theirs);
    let peer = Arc::new(runtime.block_on(peer).unwrap());
    let peer_get = async |address| peer.get_tile(coord(address)).await.unwrap().unwrap();
    for (address, bytes) in tiles {
        let found = runtime.block_on(peer_get(*address));
        assert_eq!([walk(*address), &get(*address), &found], [bytes; 3], "{address}");
    }

    // The peer enters its runtime once for all tiles.
    let peer_get_all = async || {
        for (address, _) in tiles {
            black_box(touch(&peer_get(*address).await));
        }
    };
    Job::new(criterion, "archives/walk", tiles.len())
        .slow()
        .each("geocell", tiles, |(address, _)| touch(walk(*address)))
        .whole("pmtiles", || runtime.block_on(peer_get_all()))
        .run();
    Job::new(criterion, "archives/get", tiles.len())
        .slow()
        .each("geocell", tiles, |(address, _)| touch(&get(*address)))
        .whole("pmtiles", || runtime.block_on(peer_get_all()))
        .run();

    let list = || reader.entries().map(|entry| entry.unwrap().address).map(black_box).count();
    let peer_list = || {
        let count = peer.clone().entries().try_fold(0, async |count, entry| {
            Ok(count + entry.iter_coords().map(TileCoord::from).map(black_box).count())
        });
        runtime.block_on(count).unwrap()
    };
    assert_eq!([list(), peer_list()], [tiles.len(); 2]);
    Job::new(criterion, "archives/list", tiles.len())
        .whole("geocell", list)
        .whole("pmtiles", peer_list)
        .run();
}
