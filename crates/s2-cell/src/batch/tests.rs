//! Each kernel on each instruction set of this processor, against the plain scalar code.

use std::{vec, vec::Vec};

use fearless_simd::Simd;
use geocell_kernel::{Encoder, InstructionSet, MAX_ROWS, Run, Vectors, decode, encode};

use super::{decode::ToCenter, encode::ToLevel};
use crate::{BatchError, CellId, Lat, LatLng, Level, Lng};

fn random_cells(level: Level, count: usize) -> Vec<CellId> {
    let mut rng = fastrand::Rng::with_seed(level.get().into());
    (0..count).map(|_| CellId::at_level(rng.u64(..=CellId::MAX.get()), level)).collect()
}

/// Random places, round ones, and ones at every distance from a cell's corner.
fn awkward_rows(level: Level) -> (Vec<f64>, Vec<f64>) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut spread = |reach: f64| reach * (2.0 * rng.f64() - 1.0);
    let mut rows: Vec<_> = (0..5000).map(|_| (spread(90.0), spread(720.0))).collect();
    rows.extend(
        (-6..=6)
            .flat_map(|lat| (-40..=40).map(move |lng| (f64::from(15 * lat), f64::from(15 * lng)))),
    );
    rows.extend([
        (-0.0, -0.0),
        (5e-324, -5e-324),
        (1.0, 999_999_999.9),
        (1.0, 1e22),
        (1.0, -f64::MAX),
    ]);
    for corner in random_cells(level, 200).into_iter().flat_map(CellId::boundary) {
        // The margins are about 1e-11° for `f64`, and 2e-5° for `f32`.
        for reach in [0.0, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 3e-6, 1e-5, 3e-5] {
            rows.push((
                (corner.lat() + spread(reach)).clamp(-90.0, 90.0),
                corner.lng() + spread(reach),
            ));
        }
    }
    rng.shuffle(&mut rows);
    rows.into_iter().unzip()
}

#[test]
fn every_instruction_set_gives_the_scalar_cells() {
    for level in Level::all() {
        let (lats, lngs) = awkward_rows(level);
        let places =
            lats.iter().zip(&lngs).map(|(&lat, &lng)| LatLng::new(Lat(lat), Lng(lng)).unwrap());
        for set in InstructionSet::all() {
            let mut cells = vec![CellId::MIN; lats.len()];
            encode(set, ToLevel(level), Lat(&lats), Lng(&lngs), &mut cells).unwrap();
            for (place, cell) in places.clone().zip(cells) {
                assert_eq!(cell, CellId::from_xyz(place.into(), level), "{place} on {set:?}");
            }
        }
    }
}

#[test]
fn every_instruction_set_gives_the_scalar_centres() {
    let mut cells: Vec<_> = Level::all().flat_map(|level| random_cells(level, 2000)).collect();
    fastrand::Rng::with_seed(2).shuffle(&mut cells);
    for set in InstructionSet::all() {
        for len in (0..2 * MAX_ROWS).chain([cells.len()]) {
            let (mut lats, mut lngs) = (vec![f64::NAN; len], vec![f64::NAN; len]);
            decode(set, ToCenter, &cells[..len], Lat(&mut lats), Lng(&mut lngs)).unwrap();
            for (cell, (lat, lng)) in cells.iter().zip(lats.into_iter().zip(lngs)) {
                let expected = [cell.center().lat(), cell.center().lng()].map(f64::to_bits);
                assert_eq!([lat, lng].map(f64::to_bits), expected, "{cell} on {set:?}");
            }
        }
    }
}

#[test]
fn the_first_bad_row_is_reported_from_every_lane() {
    let good = CellId::from_xyz("10,20".parse::<LatLng>().unwrap().into(), Level::MAX);
    let bad_rows =
        [(f64::NAN, 0.0), (0.0, f64::NAN), (0.0, f64::INFINITY), (90_f64.next_up(), 0.0)];
    for set in InstructionSet::all() {
        for (row, bad) in (0..109).flat_map(|row| bad_rows.map(|bad| (row, bad))) {
            let (mut lats, mut lngs, mut cells) = ([10.0; 110], [20.0; 110], [CellId::MIN; 110]);
            (lats[row], lngs[row]) = bad;
            lats[row + 1] = -91.0;
            let result = encode(set, ToLevel(Level::MAX), Lat(&lats), Lng(&lngs), &mut cells);
            assert!(
                matches!(result, Err(BatchError::Row { index, .. }) if index == row),
                "{result:?}"
            );
            assert!(cells[..row].iter().all(|&cell| cell == good));
        }
    }
}

#[test]
fn a_batch_of_any_length_is_whole() {
    let (lats, lngs) = awkward_rows(Level::MAX);
    let place = |row: usize| LatLng::new(Lat(lats[row]), Lng(lngs[row])).unwrap();
    let expected = Vec::from_iter(
        (0..2 * MAX_ROWS).map(|row| CellId::from_xyz(place(row).into(), Level::MAX)),
    );
    for (set, len) in
        InstructionSet::all().flat_map(|set| (0..2 * MAX_ROWS).map(move |len| (set, len)))
    {
        let mut cells = vec![CellId::MIN; len];
        encode(set, ToLevel(Level::MAX), Lat(&lats[..len]), Lng(&lngs[..len]), &mut cells).unwrap();
        assert_eq!(cells, expected[..len]);
    }
}

/// Gives a row that is in doubt no cell but the first.
#[derive(Clone, Copy)]
struct OnlyEstimates(Level);

impl Encoder for OnlyEstimates {
    type Cell = CellId;

    fn exact(self, _: LatLng) -> CellId {
        CellId::MIN
    }

    fn estimate<S: Simd>(self, simd: S, points: &Run<Vectors<S>>, cells: &mut [CellId]) -> u64 {
        ToLevel(self.0).estimate(simd, points, cells)
    }
}

/// A kernel that doubted every row would give the right cells too, only slowly.
#[test]
fn few_rows_are_in_doubt() {
    let mut rng = fastrand::Rng::with_seed(4);
    let [lats, lngs] = [180.0, 720.0].map(|span| [(); 1000].map(|()| span * (rng.f64() - 0.5)));
    for level in Level::all() {
        let mut cells = [CellId::MIN; 1000];
        encode(InstructionSet::best(), OnlyEstimates(level), Lat(&lats), Lng(&lngs), &mut cells)
            .unwrap();
        assert!(cells.iter().filter(|&&cell| cell == CellId::MIN).count() < 30, "{level}");
    }
}

#[test]
fn a_centre_has_the_bits_of_its_point_on_the_cube() {
    for cell in Level::all().flat_map(|level| random_cells(level, 200)) {
        let expected = geocell_kernel::lat_lng(crate::locate::on_cube(cell.center_si_ti()).0);
        let bits = |place: LatLng| [place.lat(), place.lng()].map(f64::to_bits);
        assert_eq!(bits(cell.center()), bits(expected), "{cell}");
    }
}
