//! The batches on plain IDs, with a tenth of the rows missing at random, beside the same batch without
//! any. The ratio is below 1 by what the missing rows cost.

use std::hint::black_box;

use criterion::Criterion;
use h3_grid::{BatchError, Lat, Lng, Resolution};
use s2_cell::Level;

use crate::{Job, POINTS, uniform_points};

type Encode = fn(&[f64], &[f64], &mut [u64]) -> Result<usize, BatchError>;
type Decode = fn(&[u64], Lat<&mut [f64]>, Lng<&mut [f64]>) -> Result<usize, BatchError>;

pub(crate) fn h3(criterion: &mut Criterion) {
    let encode: Encode = |lats, lngs, ids| {
        h3_grid::encode_ids(Lat(lats), Lng(lngs), Resolution::new(9).unwrap(), ids)
    };
    bench(criterion, "h3", encode, h3_grid::decode_ids);
}

pub(crate) fn s2(criterion: &mut Criterion) {
    let encode: Encode =
        |lats, lngs, ids| s2_cell::encode_ids(Lat(lats), Lng(lngs), Level::MAX, ids);
    bench(criterion, "s2", encode, s2_cell::decode_ids);
}

fn bench(criterion: &mut Criterion, grid: &str, encode: Encode, decode: Decode) {
    let (mut lats, mut lngs): (Vec<_>, Vec<_>) = uniform_points(POINTS).into_iter().unzip();
    let mut rng = fastrand::Rng::with_seed(2);
    let with_nans =
        Vec::from_iter(lats.iter().map(|&it| if rng.u8(..10) == 0 { f64::NAN } else { it }));
    let (mut clean, mut with_zeros) = (vec![0; POINTS], vec![0; POINTS]);
    Job::new(criterion, &format!("{grid}/nulls_encode"), POINTS)
        .whole("geocell", || encode(&with_nans, &lngs, black_box(&mut with_zeros)))
        .whole("no-nulls", || encode(&lats, &lngs, black_box(&mut clean)));
    let missing = encode(&with_nans, &lngs, &mut with_zeros).unwrap();
    assert_eq!(encode(&lats, &lngs, &mut clean), Ok(0));
    assert_eq!(clean.iter().zip(&with_zeros).filter(|(a, b)| a != b).count(), missing);

    Job::new(criterion, &format!("{grid}/nulls_decode"), POINTS)
        .whole("geocell", || decode(&with_zeros, Lat(black_box(&mut lats)), Lng(&mut lngs)))
        .whole("no-nulls", || decode(&clean, Lat(black_box(&mut lats)), Lng(&mut lngs)));
}
