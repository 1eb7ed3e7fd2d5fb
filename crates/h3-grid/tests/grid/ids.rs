//! The batches on plain IDs, against one row at a time.

use h3_grid::{
    CellIndex, Lat, LatLng, Lng, ancestor_ids, decode_ids, encode_ids, format_ids, parse_ids,
    prelude::*, validate_ids,
};
use proptest::prelude::*;

use crate::resolution;

fn degrees() -> impl Strategy<Value = f64> {
    let odd = prop::sample::select(&[f64::NAN, f64::INFINITY, 1e300, 90.0, 45.0, 0.0]);
    prop_oneof![6 => -99.0..99.0, 1 => odd]
}

proptest! {
    #[test]
    fn bad_rows_are_marked_and_the_others_are_right(
        rows in prop::collection::vec((degrees(), degrees(), 0..200_u32), 0..700), sizes in (0..=15_u8, 0..=15_u8),
    ) {
        let (len, fine, coarse) = (rows.len(), resolution(sizes.0), resolution(sizes.1));
        let zeros = |ids: &[u64]| ids.iter().filter(|&&id| id == 0).count();
        let (mut lats, mut lngs): (Vec<_>, Vec<_>) = rows.iter().map(|it| (it.0, it.1)).unzip();
        let (mut ids, mut out) = (vec![1; len], vec![1; len]);
        prop_assert_eq!(encode_ids(Lat(&lats), Lng(&lngs), fine, &mut ids)?, zeros(&ids));
        for (&(lat, lng, bit), id) in rows.iter().zip(&mut ids) {
            let cell = LatLng::new(Lat(lat), Lng(lng)).map(|it| CellIndex::from_lat_lng(it, fine));
            prop_assert_eq!(*id, cell.map_or(0, CellIndex::get));
            *id ^= 1_u64.checked_shl(bit).unwrap_or(0);
        }

        let cells = Vec::from_iter(ids.iter().map(|&id| CellIndex::new(id).ok()));
        let invalid = cells.iter().filter(|it| it.is_none()).count();
        let (mut are_valid, mut text, mut ends) = (vec![false; len], vec![0; 16 * len], vec![0; len]);
        prop_assert_eq!(validate_ids(&ids, &mut are_valid)?, invalid);
        prop_assert_eq!(decode_ids(&ids, Lat(&mut lats), Lng(&mut lngs))?, invalid);
        prop_assert_eq!(format_ids(&ids, &mut text, &mut ends)?, invalid);
        prop_assert_eq!(ancestor_ids(&ids, coarse, &mut out)?, zeros(&out));
        let texts = Vec::from_iter(cells.iter().map(|it| it.map(|it| it.to_string()).unwrap_or_default()));
        for (row, cell) in cells.iter().enumerate() {
            prop_assert_eq!(are_valid[row], cell.is_some());
            prop_assert_eq!(LatLng::new(Lat(lats[row]), Lng(lngs[row])).ok(), cell.map(CellIndex::center));
            prop_assert_eq!(out[row], cell.and_then(|it| it.ancestor(coarse)).map_or(0, CellIndex::get));
            let start = row.checked_sub(1).map_or(0, |it| ends[it]);
            prop_assert_eq!(&text[start..ends[row]], texts[row].as_bytes());
        }
        prop_assert_eq!(parse_ids(texts.iter().map(String::as_str), &mut out)?, invalid);
        prop_assert!(out.into_iter().eq(cells.iter().map(|it| it.map_or(0, CellIndex::get))));
    }
}

#[test]
fn too_little_room_is_an_error() {
    let message = "the input has 2 rows, and the output has room for 1";
    assert_eq!(validate_ids(&[0; 2], &mut [false]).unwrap_err().to_string(), message);
    assert_eq!(format_ids(&[0; 2], &mut [0; 31], &mut [0; 2]).unwrap_err().to_string(), message);
}
