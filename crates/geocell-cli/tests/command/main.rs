//! The `geocell` command, run as a user runs it.

mod cells;
#[cfg(unix)]
mod destinations;
mod figures;
#[cfg(feature = "parquet")]
mod folders;
mod formats;
mod headers;
mod inputs;
mod joins;
#[cfg(unix)]
mod limits;
#[cfg(all(unix, feature = "parquet"))]
mod manual;
mod maps;
#[cfg(all(unix, feature = "parquet"))]
mod memory;
mod places;
mod quotes;
mod reading;
mod rings;
mod shapes;
mod tables;
mod values;

use test_support::Desk;

fn desk() -> Desk {
    Desk::new(env!("CARGO_BIN_EXE_geocell"), &["shapes/countries-110m.geojson"])
}
