//! Any text as a place, a box or a tile's address. A place has cells and a tile, however it is spelled.

#![no_main]

use h3_grid::{CellIndex, Resolution, prelude::*};
use s2_cell::{CellId, LatLng, Level};
use s2tiles_format::{TileAddress, Zoom};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(place) = text.parse::<LatLng>().map_err(|error| error.to_string()) {
        assert!(place.lat().abs() <= 90.0 && place.lng().abs() <= 180.0);
        assert_eq!(place.to_string().parse(), Ok(place));
        let leaf = CellId::from_lat_lng(place, Level::MAX);
        assert_eq!(leaf, CellId::from_xyz(place.into(), Level::MAX));
        assert!(leaf.bounds().contains(place));
        assert!(CellIndex::new(CellIndex::from_lat_lng(place, Resolution::MAX).get()).is_ok());
        assert!(TileAddress::from_lat_lng(place, Zoom::MAX).is_some() || place.lat().abs() > 85.05);
    }
    if let Ok(bounds) = geocell_shell::parse_bbox(text) {
        assert!((0.0..=360.0).contains(&bounds.width()));
        assert!(bounds.contains(bounds.center()));
    }
    if let Ok(address) = text.parse::<TileAddress>().map_err(|error| error.to_string()) {
        assert_eq!(address.to_string().parse(), Ok(address));
    }
});
