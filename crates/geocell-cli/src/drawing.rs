//! Polygons on the flat map, as GeoJSON and WKT.

use geocell_shape::flat::{Ring, draw_cell, draw_rings, to_geo};
use h3_grid::Polygon;
use serde_json::json;

use crate::grid::Cell;

pub(crate) struct Drawing(Vec<Vec<Ring>>);

impl Drawing {
    pub(crate) fn of(cell: impl Cell) -> Self {
        Self(draw_cell(&cell.boundary()))
    }

    pub(crate) fn of_outline(polygons: &[Polygon]) -> Self {
        Self(polygons.iter().flat_map(|it| draw_rings(it.rings().map(|(ring, _)| ring))).collect())
    }

    pub(crate) fn geojson(&self) -> String {
        match &self.0[..] {
            [polygon] => format!(r#"{{"type":"Polygon","coordinates":{}}}"#, json!(polygon)),
            polygons => format!(r#"{{"type":"MultiPolygon","coordinates":{}}}"#, json!(polygons)),
        }
    }

    pub(crate) fn wkt(self) -> String {
        geocell_shape::well_known::write_text(&to_geo(self.0))
    }
}
