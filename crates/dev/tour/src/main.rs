//! From a place to its cells and its tile, and from the bundled cities to a map:
//! `cargo run -p tour [LAT,LNG]`.

use std::{env, error::Error, process::ExitCode, sync::Arc};

use geocell_map::{
    Figure, MapWriter, Metadata, Output, OutputOptions, Overwrite, Report, Size,
    arrow_array::{Float64Array, Int64Array},
};
use h3_grid::{CellIndex, Resolution, prelude::*};
use s2_cell::{CellId, LatLng, Level};
use s2tiles_convert::{Options, convert};
use s2tiles_io::Reader;

const BUENOS_AIRES: &str = "-34.6,-58.4";
const WORLD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../fixtures/world.mbtiles");
const PLACES: &str = include_str!("../../../../fixtures/places.csv");
const MAP: &str = "places.s2tiles";

fn map_the_places() -> Result<Report, Box<dyn Error>> {
    let (mut lats, mut lngs, mut people) = (Vec::new(), Vec::new(), Vec::new());
    for row in csv::Reader::from_reader(PLACES.as_bytes()).records() {
        let row = row?;
        lats.push(row[1].parse::<f64>()?);
        lngs.push(row[2].parse::<f64>()?);
        people.push(row[3].parse::<i64>()?);
    }

    let mut metadata = Metadata::new();
    metadata.insert("name", "Cities of 50,000 people or more");
    metadata
        .insert("attribution", r#"<a href="https://www.geonames.org/">GeoNames</a>, CC BY 4.0"#);
    let options = geocell_map::Options::new(Size::H3(Resolution::new(5)?))
        .figure(Figure::sum("population"))
        .metadata(metadata);
    let output = Output::new(MAP, &OutputOptions::new().overwrite(Overwrite::Replace))?;
    let map = MapWriter::new(output, options)?;
    map.add_points(
        &Float64Array::from(lats),
        &Float64Array::from(lngs),
        &[Arc::new(Int64Array::from(people))],
    )?;
    Ok(map.finish()?)
}

fn tour(place: &str) -> Result<(), Box<dyn Error>> {
    let place: LatLng = place.parse()?;
    println!("place    latitude {}, longitude {}", place.lat(), place.lng());

    let s2 = CellId::from_lat_lng(place, Level::new(12)?);
    println!("S2 cell  {s2}, of level {} and {:.1} km²", s2.level(), s2.area_m2() / 1e6);

    let h3 = CellIndex::from_lat_lng(place, Resolution::new(7)?);
    println!("H3 cell  {h3}, of resolution {} and {:.1} km²", h3.resolution(), h3.area_m2() / 1e6);

    let folder = tempfile::tempdir()?;
    let archive = folder.path().join("world.s2tiles");
    let tiles = convert(WORLD, &archive, &Options::new())?.summary.tiles;
    println!("archive  {tiles} tiles, converted from fixtures/world.mbtiles");

    let reader = Reader::open(&archive)?;
    match reader.entry_at(place, reader.header().max_zoom())? {
        Some(tile) => println!("tile     {}, of {} bytes", tile.address, reader.read(tile)?.len()),
        None => println!("tile     none: the map has no land there"),
    }

    let Report { rows, cells, .. } = map_the_places()?;
    println!("map      {rows} cities of fixtures/places.csv in {cells} hexagons, as {MAP}");
    println!("to see   cargo run -p s2tiles-cli -- serve {MAP}, and open http://127.0.0.1:8080/");
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = tour(env::args().nth(1).as_deref().unwrap_or(BUENOS_AIRES)) else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
