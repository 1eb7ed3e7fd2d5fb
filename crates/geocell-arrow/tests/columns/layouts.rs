use std::{num::NonZero, sync::Arc};

use geocell_arrow::{
    CellIndex, CellType, Column, Options,
    arrow_array::{Array, ArrayRef, DictionaryArray, Float64Array, Int16Array, UInt64Array},
    h3,
};
use h3_grid::{Lat, LatLng, Lng, prelude::*};
use proptest::prelude::*;

use crate::{ids, lenient, lists, resolution};

/// The same rows whole, in sliced chunks, and in a dictionary.
fn layouts(array: &dyn Array, cut: usize) -> [Column; 3] {
    let (len, cut) = (array.len(), cut.min(array.len()));
    let chunks = [array.slice(0, cut), array.slice(0, 0), array.slice(cut, len - cut)];
    let keys = Int16Array::from_iter(
        (0..len).map(|row| (array.is_valid(row) || row % 2 == 0).then_some(row as i16)),
    );
    [
        array.into(),
        Column::chunked(chunks),
        (&DictionaryArray::new(keys, array.slice(0, len))).into(),
    ]
}

fn degrees() -> impl Strategy<Value = Option<f64>> {
    prop::option::weighted(
        0.9,
        prop_oneof![20 => -100.0..100.0, 1 => Just(f64::NAN), 1 => Just(f64::INFINITY), 1 => Just(1e15)],
    )
}

/// Cells of any resolution, pentagons, and cells with a wrong bit.
fn cells() -> impl Strategy<Value = Option<u64>> {
    let cell = (0..122_usize, any::<u64>(), 0..=15_u8, any::<bool>()).prop_map(
        |(base, position, fine, is_center)| {
            let base = CellIndex::all(resolution(0)).nth(base).unwrap();
            let position = if is_center {
                0
            } else {
                position % base.descendants(resolution(fine)).remaining()
            };
            base.child_at(position, resolution(fine)).unwrap().get()
        },
    );
    prop::option::weighted(
        0.9,
        (cell, 0..200_u32).prop_map(|(id, bit)| id ^ 1_u64.checked_shl(bit).unwrap_or(0)),
    )
}

proptest! {
    #[test]
    fn places_in_any_layout(rows in prop::collection::vec((degrees(), degrees()), 0..600), cuts: (u8, u8)) {
        let cell = |&(lat, lng): &(Option<f64>, Option<f64>)| {
            Some(CellIndex::from_lat_lng(LatLng::new(Lat(lat?), Lng(lng?)).ok()?, resolution(7)).get())
        };
        let expected = Vec::from_iter(rows.iter().map(cell));
        let (lats, lngs): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let [lats, lngs] = [lats, lngs].map(Float64Array::from);
        for (lats, lngs) in layouts(&lats, cuts.0.into()).into_iter().zip(layouts(&lngs, cuts.1.into())) {
            prop_assert_eq!(&ids(&h3::latlng_to_cell(lats, lngs, resolution(7), &lenient())?), &expected);
        }
    }

    #[test]
    fn cells_in_any_layout_and_type(rows in prop::collection::vec(cells(), 0..300), cut: u8, threads in 1..4_usize) {
        let (array, options) = (UInt64Array::from(rows.clone()), lenient().threads(NonZero::new(threads).unwrap()));
        let cells = || rows.iter().map(|&id| CellIndex::new(id?).ok());
        let as_ids = &options.clone().cell_type(CellType::UInt64);
        for cell_type in [CellType::UInt64, CellType::Int64, CellType::Utf8, CellType::LargeUtf8, CellType::Utf8View] {
            let typed: ArrayRef = match cell_type {
                CellType::UInt64 => Arc::new(array.clone()),
                CellType::Int64 => h3::str_to_int(&array, &options.clone().cell_type(cell_type))?,
                _ => h3::int_to_str(&array, &options.clone().cell_type(cell_type))?,
            };
            typed.to_data().validate_full()?;
            for column in layouts(&typed, cut.into()) {
                let parents = h3::cell_to_parent(column.clone(), resolution(4), &options)?;
                prop_assert_eq!(parents.data_type(), typed.data_type());
                let expected = cells().map(|it| Some(it?.ancestor(resolution(4))?.get()));
                prop_assert!(ids(&h3::str_to_int(&parents, &options)?).into_iter().eq(expected));

                let expected = cells().map(|it| Some(Vec::from_iter(it?.disk(2).map(u64::from))));
                prop_assert!(lists(&h3::grid_disk(column, 2, as_ids)?).into_iter().eq(expected));
            }
        }
    }
}

#[test]
fn long_lists_keep_their_rows() {
    let cells = Vec::from_iter(CellIndex::all(resolution(0)).take(6));
    let array = UInt64Array::from_iter_values(cells.iter().map(|it| it.get()));
    let options = Options::new().threads(NonZero::new(2).unwrap());
    let disks = lists(
        &h3::grid_disk(
            &h3::cell_to_center_child(&array, resolution(7), &options).unwrap(),
            250,
            &options,
        )
        .unwrap(),
    );
    // A disk has 3k(k + 1) cells around a hexagon, and five sixths of that around a pentagon.
    let lens = disks.iter().map(|it| it.as_ref().unwrap().len() - 1);
    assert!(lens.eq([188_250, 188_250, 188_250, 188_250, 156_875, 188_250]));
    for (cell, disk) in cells.iter().zip(disks) {
        assert_eq!(disk.unwrap()[0], cell.center_child(resolution(7)).unwrap().get());
    }
}
