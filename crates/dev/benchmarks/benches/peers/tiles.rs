//! Whole jobs on tilesets, against the `pmtiles` crate and PyPI's `pmtiles-convert`.

use std::{hint::black_box, sync::Arc};

use criterion::Criterion;
use futures_util::TryStreamExt;
use pmtiles::{AsyncPmTilesReader, HashMapCache};
use s2tiles_io::Reader;

use crate::{Job, ours, python, run, tilesets::file};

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
