//! Shapes from GeoJSON files.

use std::{collections::BTreeMap, fs::File, io, path::Path};

use anyhow::{Context, bail, ensure};
use geocell_latlng::{Lat, LatLng, Lng};
use geocell_shape::Polygon;
use geojson::Position;
use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use crate::{excerpt, read_text};

/// The most bytes of a file, and how deeply collections may lie within each other.
const TEXT_LIMIT: u64 = 500_000_000;
const DEPTH_LIMIT: usize = 16;

/// An object's members, each as its text. A tree of values would take thirty times the memory.
type Members<'a> = BTreeMap<String, &'a RawValue>;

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
            let mut text = if path == "-" {
                read_text(io::stdin(), TEXT_LIMIT)
            } else {
                read_text(File::open(path)?, TEXT_LIMIT)
            }?;
            for byte in &mut text {
                *byte = if *byte == 0x1e { b' ' } else { *byte };
            }
            // Only names can be in another code page, and they are not used.
            let (text, mut shapes) = (String::from_utf8_lossy(&text), Self::default());
            for object in serde_json::Deserializer::from_str(&text).into_iter() {
                shapes.add_object(object.context("not JSON")?, 0)?;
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
    fn add_object(&mut self, object: &RawValue, depth: usize) -> anyhow::Result<()> {
        ensure!(depth <= DEPTH_LIMIT, "its objects are nested more than {DEPTH_LIMIT} deep");
        let members: Members<'_> = serde_json::from_str(object.get()).unwrap_or_default();
        if let Ok(crs) = member::<Value>(&members, "crs")
            && let Some(name) = crs["properties"]["name"].as_str()
        {
            let is_degrees =
                ["CRS84", "4326", "4269", "4258", "4979"].iter().any(|code| name.ends_with(code));
            ensure!(
                is_degrees,
                "its coordinates are in {name}, not in degrees: reproject it to EPSG:4326"
            );
        }
        match member::<String>(&members, "type")?.as_str() {
            "FeatureCollection" => {
                (1..).zip(member::<Vec<_>>(&members, "features")?).try_for_each(|(number, it)| {
                    self.add_object(it, depth + 1).with_context(|| format!("feature {number}"))
                })
            }
            "Feature" => match members.get("geometry") {
                Some(it) if it.get() != "null" => self.add_object(it, depth + 1),
                _ => Ok(()),
            },
            "GeometryCollection" => member::<Vec<_>>(&members, "geometries")?
                .into_iter()
                .try_for_each(|it| self.add_object(it, depth + 1)),
            "Topology" => bail!("TopoJSON, not GeoJSON"),
            kind => self.add_geometry(kind, &members),
        }
    }

    fn add_geometry(&mut self, kind: &str, members: &Members<'_>) -> anyhow::Result<()> {
        const KEY: &str = "coordinates";
        match kind {
            "Point" => self.add_line(&[member(members, KEY)?]),
            "MultiPoint" => {
                member::<Vec<_>>(members, KEY)?.chunks(1).try_for_each(|it| self.add_line(it))
            }
            "LineString" => self.add_line(&member::<Vec<_>>(members, KEY)?),
            "MultiLineString" => {
                member::<Vec<Vec<_>>>(members, KEY)?.iter().try_for_each(|it| self.add_line(it))
            }
            "Polygon" => self.add_polygon(&member::<Vec<_>>(members, KEY)?),
            "MultiPolygon" => {
                member::<Vec<Vec<_>>>(members, KEY)?.iter().try_for_each(|it| self.add_polygon(it))
            }
            _ => bail!("not GeoJSON: {:?} is not one of its types", excerpt(kind)),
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

fn member<'a, T: Deserialize<'a>>(members: &Members<'a>, key: &str) -> anyhow::Result<T> {
    let text = members.get(key).with_context(|| format!("not GeoJSON: it has no {key:?}"))?;
    serde_json::from_str(text.get()).with_context(|| format!("not GeoJSON: within {key:?}"))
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
