//! Work on the layers of vector tiles, against Tippecanoe's `tile-join`. Both read and write MBTiles.

use std::{collections::BTreeMap, process::Command};

use criterion::Criterion;
use geocell_mvt::Tile;
use s2tiles_store::{Error, Item, Store, TileAddress};

use crate::{Job, ours, run, tilesets::file};

pub(crate) fn bench(criterion: &mut Criterion) {
    let [fine, coarse, both] =
        ["fine7", "coarse7", "both7"].map(|name| file(name).with_extension("mbtiles"));
    let s2tiles = |arguments: &[&str], inputs: &[_]| {
        let mut command = ours("s2tiles");
        command.args(arguments).args(inputs);
        command
    };
    let tile_join = |arguments: &[&str], inputs: &[_]| {
        // The system's, since the one in the PyPI package crashes as it loads.
        let mut command = Command::new("tile-join");
        // It is four times as fast if the allocator keeps its memory.
        let tuning = ["MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_", "MALLOC_TOP_PAD_"];
        command.envs(tuning.map(|name| (name, "100000000")));
        command
            .args(["--quiet", "--no-tile-size-limit", "--no-tile-stats"])
            .args(arguments)
            .args(inputs)
            .arg("-o");
        command
    };
    let join = || s2tiles(&["merge", "--on-conflict", "join", "--force"], &[&fine, &coarse]);
    assert!(join().arg(&both).output().unwrap().status.success());
    race(criterion, "tiles/layers_join", join, || tile_join(&[], &[&fine, &coarse]));
    race(
        criterion,
        "tiles/layers_drop",
        || s2tiles(&["convert", "--drop-layer", "countries110m"], &[&both]),
        || tile_join(&["--exclude-layer", "countries110m"], &[&both]),
    );
}

fn race(
    criterion: &mut Criterion,
    name: &str,
    geocell: impl Fn() -> Command,
    peer: impl Fn() -> Command,
) {
    let output = file("out.mbtiles");
    let result = |mut command: Command| {
        assert!(command.arg(&output).output().unwrap().status.success());
        let contents = contents(&Store::open(&output).unwrap());
        std::fs::remove_file(&output).map(|()| contents).unwrap()
    };
    assert!(result(geocell()) == result(peer()));
    let job = Job::new(criterion, name, 1).slow().whole("geocell", || run(&mut geocell(), &output));
    job.whole("tile-join", || run(&mut peer(), &output));
}

/// The features of each layer of each tile.
fn contents(store: &Store) -> BTreeMap<(TileAddress, String), Vec<geocell_mvt::Feature>> {
    let mut all = BTreeMap::new();
    let read = store.for_each_tile(|item| {
        let Item::Tile(address, stored) = item else { panic!("{item:?}") };
        for layer in Tile::parse(&store.encoding().decompress(stored).unwrap()).unwrap().layers() {
            all.insert((address, layer.name().into()), layer.features().unwrap());
        }
        Ok::<_, Error>(())
    });
    read.map(|()| all).unwrap()
}
