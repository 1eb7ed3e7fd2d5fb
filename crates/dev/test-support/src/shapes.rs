//! Real shapes, with the official libraries' answers for them.

use std::{fs, path::Path};

use serde::Deserialize;
use serde_json::Value;

use crate::{corpus, fixture, json_lines};

/// The exterior and the holes of a polygon, as latitudes and longitudes.
pub type Rings = Vec<Vec<(f64, f64)>>;

/// A country, and what `xtask/scripts/shapes.py` found for it.
#[derive(Debug, Deserialize)]
pub struct Country {
    /// All its polygons.
    #[serde(skip)]
    pub parts: Vec<Rings>,
    /// Those that an official library refuses or misreads.
    skipped: Vec<usize>,
    /// The S2 level of `cells`.
    pub level: u8,
    /// The digest of its S2 cells.
    pub cells: u64,
    /// The areas of its coverings and interior coverings, if it has one part.
    pub areas: Vec<f64>,
    /// The H3 resolution of `fills`.
    pub resolution: u8,
    /// The digests of its H3 cells: by centre, inside, and overlapping.
    pub fills: [u64; 3],
}

impl Country {
    /// Returns the polygons that the answers are for.
    pub fn answered_parts(&self) -> impl Iterator<Item = &Rings> {
        let numbered = self.parts.iter().enumerate();
        numbered.filter(|(index, _)| !self.skipped.contains(index)).map(|(_, part)| part)
    }
}

/// Returns the countries at `110m`, or at `10m` once `cargo xtask tools` has fetched those.
pub fn countries(scale: &str) -> Vec<Country> {
    let folder = if scale == "110m" { "shapes" } else { "../target/inputs/places" };
    let atlas = read(&fixture(&format!("{folder}/countries-{scale}.geojson")));
    let mut countries = json_lines::<Country>(&format!("shapes/countries-{scale}.jsonl"));
    for (index, country) in countries.iter_mut().enumerate() {
        country.parts = polygons(&atlas["features"][index]["geometry"]);
    }
    countries
}

/// Returns the polygons in the corpus.
pub fn corpus_shapes() -> Vec<Rings> {
    let files = fs::read_dir(corpus("shapes")).unwrap();
    files.flat_map(|file| polygons(&read(&file.unwrap().path()))).collect()
}

fn read(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

fn polygons(geometry: &Value) -> Vec<Rings> {
    let coordinates = &geometry.get("geometry").unwrap_or(geometry)["coordinates"];
    let mut polygons = Vec::<Rings>::deserialize(coordinates)
        .unwrap_or_else(|_| vec![Rings::deserialize(coordinates).unwrap()]);
    polygons.iter_mut().flatten().flatten().for_each(|place| *place = (place.1, place.0));
    polygons
}
