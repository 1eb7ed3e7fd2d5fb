//! Millions of answers of the official library, and its own test data.

use std::fs;

use h3_grid::{CellIndex, Lat, Lng, Resolution, encode_batch, prelude::*};
use test_support::{assert_digest, corpus, random_places, round_places};

use crate::{assert_near, cell, cell_at, resolution};

/// Checks the cells of some places, one at a time and as batches.
fn assert_cells(suite: &str, places: &[(f64, f64)], resolutions: &[Resolution]) {
    let singles = places
        .iter()
        .flat_map(|&place| resolutions.iter().map(move |&it| cell_at(place, it).get()));
    assert_digest("h3/digests.txt", suite, singles);

    let (lats, lngs): (Vec<_>, Vec<_>) = places.iter().copied().unzip();
    let mut columns = vec![vec![CellIndex::MIN; places.len()]; resolutions.len()];
    for (cells, &resolution) in columns.iter_mut().zip(resolutions) {
        encode_batch(Lat(&lats), Lng(&lngs), resolution, cells).unwrap();
    }
    let rows = (0..places.len()).flat_map(|row| columns.iter().map(move |cells| cells[row].get()));
    assert_digest("h3/digests.txt", suite, rows);
}

#[test]
#[ignore = "conformance"]
fn a_million_random_places_at_all_resolutions() {
    assert_cells("random", &random_places(1_000_000), &Resolution::all().collect::<Vec<_>>());
}

#[test]
#[ignore = "conformance"]
fn every_quarter_of_a_degree() {
    assert_cells("round", &round_places(), &[0, 5, 10, 15].map(resolution));
}

/// Each cell with the places after it, in the files whose names end in one of `endings`.
fn records(endings: &[&str]) -> Vec<(CellIndex, Vec<(f64, f64)>)> {
    let paths = fs::read_dir(corpus("h3")).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| endings.iter().any(|it| path.to_str().unwrap().ends_with(it)));
    let text: String = paths.map(|path| fs::read_to_string(path).unwrap()).collect();
    let mut words = text.split_whitespace().filter(|word| !"{}".contains(word)).peekable();
    let mut records = Vec::new();
    while let Some(index) = words.next() {
        let mut number = || words.next_if(|word| word.contains('.')).map(|it| it.parse().unwrap());
        records.push((cell(index), std::iter::from_fn(|| number().zip(number())).collect()));
    }
    assert!(records.len() > 5000);
    records
}

#[test]
#[ignore = "conformance"]
fn corpus_centers() {
    for (cell, place) in records(&["centers.txt", "ic.txt"]) {
        assert_eq!(cell_at(place[0], cell.resolution()), cell);
    }
    // The files of random cells have any place in the cell, whatever their names say.
    for (cell, center) in records(&["08centers.txt", "12centers.txt", "13centers.txt", "ic.txt"]) {
        assert_near(&[cell.center()], &center, 1e-6);
    }
}

#[test]
#[ignore = "conformance"]
fn corpus_boundaries() {
    for (cell, boundary) in records(&["cells.txt"]) {
        assert_near(&cell.boundary(), &boundary, 1e-8);
    }
}
