//! What a map says of itself. Beside the usual keys, `geocell` has what a legend needs:
//!
//! ```json
//! {"version": 2, "grid": "h3", "figures": ["count", "sum_fare"], "bounds": [177, -19, 182, -16], "zooms": [
//!   {"zoom": 0, "size": 1, "cells": 12, "breaks": {"count": [1, 3, 40, 978], "sum_fare": […]}}, …]}
//! ```

use std::convert::Infallible;

use geocell_arrow::arrow_array::UInt64Array;
use geocell_figures::Totals;
use geocell_mvt::Value as Number;
use s2tiles_io::{Center, Lat, LatLngBounds, Lng, Scheme, SortedTiles, Surface, TileKind};
use s2tiles_store::CELL_MAP_VERSION;
use serde_json::{Map, Value, json};

use crate::{Error, Metadata, Options, Projection, Size, Zoom, draw::MAX_LATITUDE, size, tiles};

/// The most classes of a legend. More colours cannot be told apart.
const CLASSES: usize = 7;

/// How many cells are looked at at a time.
const BATCH_LEN: usize = 1 << 14;

/// The breaks of each figure, by its name.
pub(crate) fn breaks(totals: &Totals) -> Value {
    let mut all =
        Vec::from_iter(totals.fields().iter().map(|_| Vec::with_capacity(totals.rows().len())));
    for rows in totals.rows().chunks(BATCH_LEN) {
        for (numbers, array) in all.iter_mut().zip(totals.columns(rows)) {
            numbers.extend(tiles::values(&array).into_iter().filter_map(|value| match value? {
                Number::Whole(whole) => Some(whole as f64),
                Number::Real(real) => real.is_finite().then_some(real),
                Number::Unique(_) => None,
            }));
        }
    }
    let plain = |number: f64| {
        if number.fract() == 0.0 && number.abs() < 1e15 {
            json!(number as i64)
        } else {
            json!(number)
        }
    };
    let Ok(all) = geocell_stream::share(all, geocell_stream::cores(), &|| false, |numbers, _| {
        Ok::<_, Infallible>(Value::from_iter(quantiles(numbers).into_iter().map(plain)))
    });
    totals.fields().iter().map(|field| field.name().clone()).zip(all).collect()
}

/// The least value of each class, and then the greatest of all. Each class takes an equal share of the values
/// that are left, and all that tie with its last. So where most counts are 1, the others still get six colours.
fn quantiles(mut numbers: Vec<f64>) -> Vec<f64> {
    let greatest = numbers.iter().copied().reduce(f64::max);
    let mut breaks = Vec::new();
    for classes in (1..=CLASSES).rev() {
        let Some(least) = numbers.iter().copied().reduce(f64::min) else { break };
        breaks.push(least);
        let share = (numbers.len() - 1) / classes;
        let last = *numbers.select_nth_unstable_by(share, f64::total_cmp).1;
        numbers.retain(|&it| it > last);
    }
    breaks.into_iter().chain(greatest).collect()
}

/// A box round some cells, which crosses the antimeridian if that makes it much narrower.
pub(crate) fn bounds(
    totals: &Totals,
    size: Size,
    projection: Projection,
) -> Result<LatLngBounds, Error> {
    let widened = |[low, high]: [f64; 2], it: f64| [low.min(it), high.max(it)];
    // The longitudes from −180 to 180, and from 0 to 360.
    let [mut lats, mut lngs, mut shifted] = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
    for rows in totals.rows().chunks(BATCH_LEN) {
        let cells = UInt64Array::from_iter_values(rows.iter().map(|it| it.cell()));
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

#[cfg(test)]
mod tests {
    use super::quantiles;

    #[test]
    fn classes_share_what_ties_leave() {
        assert_eq!(
            quantiles((1..=14).map(f64::from).collect()),
            [1, 3, 5, 7, 9, 11, 13, 14].map(f64::from)
        );
        let skewed = [vec![1.0; 100], (2..=13).map(f64::from).collect()].concat();
        assert_eq!(quantiles(skewed), [1, 2, 4, 6, 8, 10, 12, 13].map(f64::from));
        assert_eq!([quantiles(vec![5.0; 3]), quantiles(Vec::new())], [vec![5.0, 5.0], Vec::new()]);
    }
}
