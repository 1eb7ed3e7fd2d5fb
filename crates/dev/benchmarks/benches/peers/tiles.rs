//! Archives, against the `pmtiles` crate and PyPI's `pmtiles-convert`.

use std::{
    hint::black_box,
    path::{Path, PathBuf},
    sync::Arc,
};

use criterion::Criterion;
use futures_util::TryStreamExt;
use pmtiles::{AsyncPmTilesReader, HashMapCache, TileCoord};
use s2tiles_io::{Reader, Surface, TileAddress, Zoom};

use crate::{Job, ours, provided, python, run};

pub(crate) fn get(criterion: &mut Criterion) {
    let inputs = provided("GEOCELL_BENCH_TILESETS");
    get_all(criterion, "tiles/get_dense", &inputs.join("world9"));
    get_all(criterion, "tiles/get_sparse", &inputs.join("cities14"));
}

/// The stored bytes of every tile, in random order, from memory maps that are already warm.
fn get_all(criterion: &mut Criterion, name: &str, tileset: &Path) {
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    let ours = Reader::map(tileset.with_extension("s2tiles")).unwrap();
    let peer = AsyncPmTilesReader::new_with_cached_path(
        HashMapCache::default(),
        tileset.with_extension("pmtiles"),
    );
    let peer = runtime.block_on(peer).unwrap();

    let addresses = ours.entries().map(|entry| entry.unwrap().address);
    let mut tiles: Vec<_> = addresses.map(|it| (it.zoom().get(), it.x(), it.y())).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut tiles);

    let get_ours = |&(zoom, x, y): &_| {
        let address =
            TileAddress::new(Surface::WebMercator, Zoom::new(zoom).unwrap(), x, y).unwrap();
        ours.stored_tile(address).unwrap().unwrap()
    };
    let get_peer = async |&(zoom, x, y): &_| {
        peer.get_tile(TileCoord::new(zoom, x, y).unwrap()).await.unwrap().unwrap()
    };
    for tile in &tiles {
        assert_eq!(*get_ours(tile), *runtime.block_on(get_peer(tile)));
    }

    // The peer enters its runtime once for all tiles.
    Job::new(criterion, name, tiles.len()).slow().each("geocell", &tiles, get_ours).whole(
        "pmtiles",
        || {
            runtime.block_on(async {
                for tile in &tiles {
                    black_box(get_peer(tile).await);
                }
            });
        },
    );
}

fn file(name: &str) -> PathBuf {
    provided("GEOCELL_BENCH_TILESETS").join(name)
}

pub(crate) fn convert(criterion: &mut Criterion) {
    let convert = |from, to| move || run(ours("s2tiles").arg("convert").arg(file(from)), &file(to));
    let peer = |from, to| move || run(python("pmtiles-convert").arg(file(from)), &file(to));
    Job::new(criterion, "tiles/convert", 1)
        .slow()
        .whole("geocell", convert("world9.mbtiles", "out.s2tiles"))
        .whole("pmtiles-convert", peer("world9.mbtiles", "out.pmtiles"));
    Job::new(criterion, "tiles/convert_to_mbtiles", 1)
        .slow()
        .whole("geocell", convert("world9.s2tiles", "out.mbtiles"))
        .whole("pmtiles-convert", peer("world9.pmtiles", "out.mbtiles"));
    Job::new(criterion, "tiles/convert_from_pmtiles", 1)
        .slow()
        .whole("geocell", convert("world9.pmtiles", "out.s2tiles"))
        .whole("scan", scan_pmtiles);
}

/// Reads and decompresses every tile.
fn scan_pmtiles() {
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
        let reader = AsyncPmTilesReader::new_with_cached_path(
            HashMapCache::default(),
            file("world9.pmtiles"),
        );
        let reader = Arc::new(reader.await.unwrap());
        let mut entries = reader.clone().entries();
        while let Some(entry) = entries.try_next().await.unwrap() {
            for id in entry.iter_coords() {
                black_box(reader.get_tile_decompressed(id).await.unwrap());
            }
        }
    });
}

/// Europe from the whole world.
pub(crate) fn extract(criterion: &mut Criterion) {
    let input = file("world9.s2tiles");
    Job::new(criterion, "tiles/extract", 1)
        .slow()
        .whole("geocell", || {
            run(
                ours("s2tiles").args(["extract", "--bbox=-11,35,40,71"]).arg(&input),
                &file("out.s2tiles"),
            );
        })
        .whole("scan", || {
            let reader = Reader::map(&input).unwrap();
            reader.entries().map(|entry| reader.read(entry.unwrap()).unwrap().len()).sum::<usize>()
        });
}
