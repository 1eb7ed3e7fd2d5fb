//! Archives, against the `pmtiles` crate and PyPI's `pmtiles-convert`.

use std::{hint::black_box, path::Path};

use criterion::Criterion;
use pmtiles::{AsyncPmTilesReader, HashMapCache, TileCoord};
use s2tiles_io::{Reader, Surface, TileAddress, Zoom};

use crate::{Job, ours, provided, python, run};

pub(crate) fn bench(criterion: &mut Criterion) {
    let inputs = provided("GEOCELL_BENCH_TILESETS");
    get(criterion, "tiles/get_dense", &inputs.join("world9"));
    get(criterion, "tiles/get_sparse", &inputs.join("cities14"));
    convert(criterion, &inputs);
}

/// The stored bytes of every tile, in random order, from memory maps that are already warm.
fn get(criterion: &mut Criterion, name: &str, tileset: &Path) {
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

fn convert(criterion: &mut Criterion, inputs: &Path) {
    let (input, output) =
        (inputs.join("world9.mbtiles"), |format| inputs.join("out").with_extension(format));
    Job::new(criterion, "tiles/convert", 1)
        .slow()
        .whole("geocell", || run(ours("s2tiles").arg("convert").arg(&input), &output("s2tiles")))
        .whole("pmtiles-convert", || {
            run(python("pmtiles-convert").arg(&input), &output("pmtiles"));
        });
}
