//! Shapes from GeoJSON files and from the command line.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::{Context, bail, ensure};
use geocell_latlng::{Lat, LatLng, LatLngBounds, Lng};
use geocell_shape::Polygon;
use geojson::{Geometry, GeometryValue, Position};
use serde_json::Value;

use crate::{BOM, decode};

/// All that a GeoJSON file draws.
#[derive(Debug, Default)]
pub struct Shapes {
    /// Its polygons.
    pub polygons: Vec<Polygon>,
    /// Its lines, and its points as lines of one vertex.
    pub lines: Vec<Vec<LatLng>>,
}

impl Shapes {
    /// Reads a geometry, a feature or a collection, or several in a row. `-` is standard input.
    ///
    /// # Errors
    ///
    /// If the file is not GeoJSON in degrees, or has no shapes.
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let read = || {
            let mut bytes = Vec::new();
            if path == "-" { decode(io::stdin()) } else { decode(File::open(path)?) }?
                .read_to_end(&mut bytes)?;
            // Only names can be in another code page, and they are not used.
            let text = String::from_utf8_lossy(bytes.strip_prefix(BOM).unwrap_or(&bytes))
                .replace('\x1e', " ");
            let mut shapes = Self::default();
            for object in serde_json::Deserializer::from_str(&text).into_iter() {
                shapes.add_object(object.context("not JSON")?)?;
            }
            ensure!(
                !shapes.polygons.is_empty() || !shapes.lines.is_empty(),
                "there are no shapes in it"
            );
            Ok(shapes)
        };
        read().with_context(|| path.display().to_string())
    }

    /// Looks only at geometries, so that odd properties and IDs do no harm.
    fn add_object(&mut self, mut object: Value) -> anyhow::Result<()> {
        if let Some(name) = object["crs"]["properties"]["name"].as_str() {
            let is_degrees =
                ["CRS84", "4326", "4269", "4258", "4979"].iter().any(|code| name.ends_with(code));
            ensure!(
                is_degrees,
                "its coordinates are in {name}, not in degrees: reproject it to EPSG:4326"
            );
        }
        match object["type"].as_str() {
            Some("FeatureCollection") => {
                let Value::Array(features) = object["features"].take() else {
                    bail!("the collection has no \"features\"")
                };
                let mut numbered = (1..).zip(features);
                numbered.try_for_each(|(number, it)| {
                    self.add_object(it).with_context(|| format!("feature {number}"))
                })
            }
            Some("Feature") if object["geometry"].is_null() => Ok(()),
            Some("Feature") => self.add_object(object["geometry"].take()),
            Some("Topology") => bail!("TopoJSON, not GeoJSON"),
            Some(_) => self.add_geometry(&serde_json::from_value(object).context("not GeoJSON")?),
            None => bail!("not GeoJSON: it has no \"type\""),
        }
    }

    fn add_geometry(&mut self, geometry: &Geometry) -> anyhow::Result<()> {
        match &geometry.value {
            GeometryValue::Point { coordinates } => {
                self.add_line(std::slice::from_ref(coordinates))
            }
            GeometryValue::MultiPoint { coordinates } => {
                coordinates.chunks(1).try_for_each(|it| self.add_line(it))
            }
            GeometryValue::LineString { coordinates } => self.add_line(coordinates),
            GeometryValue::MultiLineString { coordinates } => {
                coordinates.iter().try_for_each(|it| self.add_line(it))
            }
            GeometryValue::Polygon { coordinates } => self.add_polygon(coordinates),
            GeometryValue::MultiPolygon { coordinates } => {
                coordinates.iter().try_for_each(|it| self.add_polygon(it))
            }
            GeometryValue::GeometryCollection { geometries } => {
                geometries.iter().try_for_each(|it| self.add_geometry(it))
            }
        }
    }

    fn add_line(&mut self, line: &[Position]) -> anyhow::Result<()> {
        places(line).map(|line| self.lines.push(line))
    }

    fn add_polygon(&mut self, rings: &[Vec<Position>]) -> anyhow::Result<()> {
        if let [exterior, holes @ ..] = rings {
            let with_hole =
                |polygon: Polygon, hole: &Vec<_>| places(hole).map(|hole| polygon.with_hole(hole));
            self.polygons.push(holes.iter().try_fold(Polygon::new(places(exterior)?), with_hole)?);
        }
        Ok(())
    }
}

fn places(positions: &[Position]) -> anyhow::Result<Vec<LatLng>> {
    let place = |position: &Position| {
        let &[lng, lat, ..] = position.as_slice() else {
            bail!("a position has fewer than two numbers")
        };
        LatLng::new(Lat(lat), Lng(lng))
            .with_context(|| format!("position [{lng}, {lat}], with the longitude first"))
    };
    positions.iter().map(place).collect()
}

/// Reads `WEST,SOUTH,EAST,NORTH`.
///
/// # Errors
///
/// If the text is not four numbers that make a box.
pub fn parse_bbox(text: &str) -> Result<LatLngBounds, String> {
    let numbers: Result<Vec<f64>, _> =
        text.split(',').map(|number| number.trim().parse()).collect();
    let Ok(&[west, south, east, north]) = numbers.as_deref() else {
        return Err("expected WEST,SOUTH,EAST,NORTH in degrees, such as 5.9,45.8,10.5,47.8".into());
    };
    LatLngBounds::from_sides(Lat([south, north]), Lng([west, east]))
        .map_err(|error| error.to_string())
}
