//! The library's own promises. Other people's decoders check the tiles in the command's tests.

use std::{ops::ControlFlow, sync::Arc};

use geocell_map::{
    Error, Figure, Level, MapWriter, Options, Output, OutputOptions, Projection, Report,
    Resolution, Size,
    arrow_array::{Array, Float64Array, Int32Array, StringArray},
};
use geocell_mvt::{Geometry, Tile};
use proptest::prelude::*;
use s2tiles_store::{LatLng, Store};

fn write(
    options: Options,
    add: impl FnOnce(&MapWriter) -> Result<(), Error>,
) -> Result<(Report, Store, tempfile::TempDir), Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.s2tiles");
    let map = MapWriter::new(Output::new(&path, &OutputOptions::new())?, options)?;
    add(&map)?;
    Ok((map.finish()?, Store::open(&path)?, folder))
}

fn hexagons() -> Options {
    Options::new(Size::H3(Resolution::new(9).unwrap())).figure(Figure::sum("n"))
}

#[test]
fn errors() {
    let floats = |values: &[f64]| Float64Array::from(values.to_vec());
    let (one, mut many) = (floats(&[1.0]), vec![0.0; 20_000]);
    many.push(91.0);
    let points = |options, lats: &dyn Array, values: &[&dyn Array]| {
        let values = Vec::from_iter(values.iter().map(|it| it.slice(0, it.len())));
        write(options, |map| map.add_points(lats, lats, &values))
    };
    let cells = |cell: &str| {
        write(hexagons(), |map| {
            map.add_cells(&StringArray::from(vec![cell]), &[Arc::new(Int32Array::from(vec![1]))])
        })
    };
    let results = [
        points(hexagons(), &one, &[]),
        points(hexagons(), &one, &[&floats(&[])]),
        points(hexagons(), &one, &[&floats(&[f64::INFINITY])]),
        points(hexagons(), &one, &[&StringArray::from(vec!["1"])]),
        points(hexagons(), &floats(&many), &[&floats(&many)]),
        points(hexagons(), &floats(&[f64::NAN]), &[&one]),
        points(hexagons(), &floats(&[89.0]), &[&one]),
        points(hexagons().on_progress(|_, _| ControlFlow::Break(())), &one, &[&one]),
        cells("871fb4662ffffff"),
        cells("89c25"),
    ];
    insta::assert_snapshot!(results.map(|it| it.unwrap_err().to_string()).join("\n"));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn a_place_is_in_a_tile_of_every_zoom(
        lat in prop_oneof![-85.0..85.0, Just(85.05), Just(0.0)],
        lng in prop_oneof![-180.0..180.0, Just(179.999_999_999), Just(45.0)],
        size in prop_oneof![
            (0..=15_u8).prop_map(|it| Size::H3(Resolution::new(it).unwrap())),
            (0..=30_u8).prop_map(|it| Size::S2(Level::new(it).unwrap())),
        ],
        projection in prop_oneof![Just(Projection::WebMercator), Just(Projection::S2)],
    ) {
        let [lats, lngs] = [lat, lng].map(|it| Float64Array::from(vec![it]));
        let (report, store, _folder) = write(Options::new(size).projection(projection), |map| map.add_points(&lats, &lngs, &[])).unwrap();
        let place: LatLng = format!("{lat},{lng}").parse().unwrap();
        prop_assert!(store.metadata().bounds().unwrap().contains(place));
        for zoom in geocell_map::Zoom::all().take_while(|&it| it <= report.max_zoom) {
            let tile = store.addresses_at(place, zoom).find_map(|it| store.tile(it).unwrap()).unwrap();
            let features = Tile::parse(&tile).unwrap().layers()[0].features().unwrap();
            prop_assert!(matches!(&features[..], [it] if it.properties["count"] == 1 && matches!(it.geometry, Some(Geometry::Polygons(_)))));
        }
    }
}
