//! From a place to its cells and its tile, on the bundled map: `cargo run -p tour [LAT,LNG]`.

use std::{env, error::Error, process::ExitCode};

use h3_grid::{CellIndex, Resolution, prelude::*};
use s2_cell::{CellId, LatLng, Level};
use s2tiles_convert::{Options, convert};
use s2tiles_io::Reader;

const BUENOS_AIRES: &str = "-34.6,-58.4";
const WORLD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../fixtures/world.mbtiles");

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
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = tour(env::args().nth(1).as_deref().unwrap_or(BUENOS_AIRES)) else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
