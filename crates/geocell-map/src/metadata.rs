//! What a map says of itself. Beside the usual keys, `geocell` has what a legend needs:
//!
//! ```json
//! {"version": 2, "grid": "h3", "figures": ["count", "sum_fare"], "bounds": [177, -19, 182, -16], "zooms": [
//!   {"zoom": 0, "size": 1, "cells": 12, "breaks": {"count": [1, 3, 40, 978], "sum_fare": […]}}, …]}
//! ```

use geocell_arrow::arrow_array::UInt64Array;
use geocell_figures::Totals;
use s2tiles_io::{Center, Lat, LatLngBounds, Lng, Scheme, SortedTiles, Surface, TileKind};
use s2tiles_store::CELL_MAP_VERSION;
use serde_json::{Map, Value, json};

use crate::{Error, Metadata, Options, Projection, Size, Zoom, draw::MAX_LATITUDE, size, tiles};

/// How many cells are looked at at a time.
const BATCH_LEN: usize = 1 << 14;

/// A box round some cells, which crosses the antimeridian if that makes it much narrower.
pub(crate) fn bounds(
    totals: &Totals,
    size: Size,
    projection: Projection,
) -> Result<LatLngBounds, Error> {
    let widened = |[low, high]: [f64; 2], it: f64| [low.min(it), high.max(it)];
    // The longitudes from −180 to 180, and from 0 to 360.
    let [mut lats, mut lngs, mut shifted] = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
    for batch in totals.batches(BATCH_LEN) {
        let cells = UInt64Array::from(batch.map_err(Error::figures)?.into_cells());
        let [more_lats, more_lngs] = size::centres(size.grid(), &cells)?;
        for (&lat, &lng) in more_lats.values().iter().zip(more_lngs.values()) {
            (lats, lngs) = (widened(lats, lat), widened(lngs, lng));
            shifted = widened(shifted, if lng < 0.0 { lng + 360.0 } else { lng });
        }
    }

    // No corner of a cell is as far from its centre as the side of a square of the average area.
    let radius = (4.0 * std::f64::consts::PI * size::share(size)).sqrt();
    let highest = lats[0].abs().max(lats[1].abs()).to_radians();
    let has_pole = highest + radius >= std::f64::consts::FRAC_PI_2;
    let margin = (radius.sin() / highest.cos()).asin().to_degrees();
    let [west, east] =
        if shifted[1] - shifted[0] + 90.0 < lngs[1] - lngs[0] { shifted } else { lngs };
    let is_all_round = has_pole || east - west + 2.0 * margin > 300.0;
    let lngs = if is_all_round {
        [-180.0, 180.0]
    } else {
        [west - margin, east + margin].map(|it| (it + 180.0).rem_euclid(360.0) - 180.0)
    };
    let edge = if projection == Projection::WebMercator { MAX_LATITUDE } else { 90.0 };
    let lats = [lats[0] - radius.to_degrees(), lats[1] + radius.to_degrees()]
        .map(|it| it.clamp(-edge, edge));
    Ok(LatLngBounds::from_sides(Lat(lats), Lng(lngs)).unwrap_or(LatLngBounds::WORLD))
}

/// What is known of the map once its tiles are drawn.
pub(crate) struct Facts {
    pub(crate) finest: Size,
    /// The names of `count` and of the figures.
    pub(crate) figures: Vec<String>,
    /// An entry of `geocell.zooms` for each zoom, from 0.
    pub(crate) zooms: Vec<Value>,
    pub(crate) max_zoom: Zoom,
    pub(crate) bounds: LatLngBounds,
}

pub(crate) fn of_map(options: &Options, facts: Facts, tiles: &SortedTiles) -> Metadata {
    let (Facts { finest, figures, zooms, max_zoom, bounds }, mut metadata) =
        (facts, options.metadata.clone());
    if metadata.name().is_none() {
        metadata.insert("name", format!("{} cells", finest.grid()));
    }
    if metadata.description().is_none() {
        metadata.insert("description", format!("Figures by cell, up to {finest}"));
    }
    metadata.set_kind(TileKind::Vector);
    metadata.insert("extension", "pbf");
    metadata.set_zooms(Zoom::MIN..=max_zoom);
    metadata.set_bounds(bounds);
    let fitting = (360.0 / bounds.width().max(bounds.north() - bounds.south())).log2() as u8;
    metadata.set_center(Center {
        point: bounds.center(),
        zoom: Zoom::new(fitting).unwrap_or(max_zoom).min(max_zoom),
    });
    metadata.set_scheme(if options.projection == Projection::S2 {
        Scheme::Fzxy
    } else {
        Scheme::Xyz
    });
    let faces = Vec::from_iter(tiles.surfaces().filter_map(Surface::face_number));
    if !faces.is_empty() {
        metadata.insert("faces", faces);
    }

    let mut fields = Map::from_iter(figures.iter().map(|name| (name.clone(), "Number".into())));
    fields.insert("cell".into(), "String".into());
    metadata.insert(
        "vector_layers",
        json!([{"id": tiles::LAYER, "fields": fields, "minzoom": 0, "maxzoom": max_zoom.get()}]),
    );
    // PMTiles and MBTiles widen bounds across the antimeridian to the whole map.
    let sides = [bounds.west(), bounds.south(), bounds.west() + bounds.width(), bounds.north()];
    let grid = finest.grid().name();
    metadata.insert(
        "geocell",
        json!({"version": CELL_MAP_VERSION, "grid": grid, "figures": figures, "bounds": sides, "zooms": zooms}),
    );
    metadata
}
