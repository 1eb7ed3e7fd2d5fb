//! The hot paths whose instructions `cargo xtask instructions` counts.
//!
//! Callgrind zeroes its count as [`counted`] starts, and writes it out as that returns. So making the
//! inputs is left out, and work on other threads is not. This program prints the name of the platform,
//! and then each path's name and number of items, in the order of the counts.

use std::{env::consts::ARCH, fs, hint::black_box};

use benchmarks::{Points, h3_encoding, tileset};
use h3_grid::{CellIndex, Resolution, prelude::*};
use s2_cell::{CellId, Lat, LatLng, Level, Lng};
use s2tiles_io::Reader;

fn main() {
    println!("{}", platform());
    let points = Points::uniform();
    s2(&points);
    h3(&points);
    archives();
}

/// Valgrind offers AVX2 at most, so all x86 processors that have it run the same kernels.
fn platform() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        return "x86_64-avx2";
    }
    ARCH
}

#[inline(never)]
fn counted(name: &str, items: usize, work: &mut dyn FnMut()) {
    black_box(work)();
    println!("{name} {items}");
}

fn each<I, O>(name: &str, inputs: &[I], work: impl Fn(&I) -> O) {
    counted(name, inputs.len(), &mut || {
        for input in inputs {
            black_box(work(input));
        }
    });
}

fn s2(Points { rows, lats, lngs }: &Points) {
    each("s2/encode", rows, |&(lat, lng)| {
        CellId::from_lat_lng(LatLng::new(Lat(lat), Lng(lng)).unwrap(), Level::MAX)
    });
    let mut cells = vec![CellId::MIN; rows.len()];
    counted("s2/encode_batch", rows.len(), &mut || {
        s2_cell::encode_batch(Lat(lats), Lng(lngs), Level::MAX, &mut cells).unwrap();
    });
    let (mut lats, mut lngs) = (lats.clone(), lngs.clone());
    counted("s2/decode_batch", rows.len(), &mut || {
        s2_cell::decode_batch(&cells, Lat(&mut lats), Lng(&mut lngs)).unwrap();
    });
    let tokens = Vec::from_iter(cells.iter().map(CellId::to_string));
    each("s2/from_token", &tokens, |token| token.parse::<CellId>().unwrap());
}

fn h3(Points { rows, lats, lngs }: &Points) {
    each("h3/encode", rows, h3_encoding::ours);
    let nine = Resolution::new(9).unwrap();
    let mut cells = vec![CellIndex::MIN; rows.len()];
    counted("h3/encode_batch", rows.len(), &mut || {
        h3_grid::encode_batch(Lat(lats), Lng(lngs), nine, &mut cells).unwrap();
    });
    let (mut lats, mut lngs) = (lats.clone(), lngs.clone());
    counted("h3/decode_batch", rows.len(), &mut || {
        h3_grid::decode_batch(&cells, Lat(&mut lats), Lng(&mut lngs)).unwrap();
    });
    each("h3/boundary", &cells, |cell| cell.boundary());
    each("h3/disk", &cells[..4096], |cell| cell.disk(5).map(black_box).count());

    let texts = Vec::from_iter(cells.iter().map(CellIndex::to_string));
    each("h3/parse", &texts, |text| text.parse::<CellIndex>().unwrap());
    let mut disk = Vec::from_iter(cells[0].disk(200));
    fastrand::Rng::with_seed(1).shuffle(&mut disk);
    counted("h3/compact_shuffled", disk.len(), &mut || {
        black_box(h3_grid::compact(disk.clone()));
    });
}

fn archives() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tiles.s2tiles");
    let tiles = tileset::tiles();
    counted("archives/write", tiles.len(), &mut || tileset::write(&path, &tiles));

    let file = fs::read(&path).unwrap();
    let walk = tileset::walker(&file);
    each("archives/walk", &tiles, |(address, _)| walk(*address));
    let reader = Reader::map(&path).unwrap();
    each("archives/get", &tiles, |(address, _)| reader.stored_tile(*address).unwrap().unwrap());
}
