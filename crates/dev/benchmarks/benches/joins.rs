//! Points in the 1:10m countries on one thread, against `geo`'s prepared polygons under an R-tree of `rstar`.

use std::{fs, sync::Mutex};

use benchmarks::{Job, fill, provided};
use criterion::Criterion;
use geo::{
    BoundingRect, Coord, CoordsIter, Intersects, LineString, MultiPolygon, Polygon,
    indexed::IntervalTreeMultiPolygon,
};
use geocell_join::{Lat, Lng, Position, Shape, WideEdges, Zones};
use geocell_table::{Error, Places, Settings};
use rstar::{
    RTree,
    primitives::{GeomWithData, Rectangle},
};
use serde_json::Value;

/// The most that the index may hold for each vertex.
const BYTES: usize = 100;

fn countries() -> Vec<MultiPolygon> {
    let path = provided("GEOCELL_BENCH_PLACES").join("countries-10m.geojson");
    let atlas: Value = fs::read_to_string(path).unwrap().parse().unwrap();
    let country = |feature: &Value| {
        let geometry = &feature["geometry"];
        let mut lists = geometry["coordinates"].clone();
        if geometry["type"] == "Polygon" {
            lists = vec![lists].into();
        }
        let polygons: Vec<Vec<Vec<[f64; 2]>>> = serde_json::from_value(lists).unwrap();
        MultiPolygon::from_iter(polygons.into_iter().map(|rings| {
            let mut rings = rings.into_iter().map(LineString::from);
            Polygon::new(rings.next().unwrap(), rings.collect())
        }))
    };
    atlas["features"].as_array().unwrap().iter().map(country).collect()
}

fn points() -> Vec<Coord> {
    let path = provided("GEOCELL_BENCH_TABLES").join("points4m.parquet");
    let all = Mutex::new(Vec::new());
    let scanned = Places::open(path, &Settings::default()).unwrap().scan(&[], |points, _| {
        let degrees = points.lngs.values().iter().zip(points.lats.values());
        all.lock().unwrap().extend(degrees.map(|(&x, &y)| Coord { x, y }));
        Ok::<_, Error>(())
    });
    scanned.unwrap();
    all.into_inner().unwrap()
}

/// A prepared polygon under its box, with its country.
type Boxed = GeomWithData<Rectangle<[f64; 2]>, (usize, IntervalTreeMultiPolygon<f64>)>;

/// The peer is faster with an entry for each polygon than with one for each country.
fn peer(countries: &[MultiPolygon]) -> RTree<Boxed> {
    let mut entries = Vec::new();
    for (zone, country) in countries.iter().enumerate() {
        for polygon in country {
            let bounds = polygon.bounding_rect().unwrap();
            let corners = Rectangle::from_corners(bounds.min().into(), bounds.max().into());
            entries.push(Boxed::new(
                corners,
                (zone, IntervalTreeMultiPolygon::new(&polygon.clone().into())),
            ));
        }
    }
    RTree::bulk_load(entries)
}

fn locate(criterion: &mut Criterion) {
    let countries = countries();
    let points = points();
    let (lats, lngs): (Vec<_>, Vec<_>) = points.iter().map(|point| (point.y, point.x)).unzip();

    // The peer knows only the flat map, so wide edges go across it for both.
    let shape =
        |country: &MultiPolygon| Shape::from_geometry(&country.clone().into(), WideEdges::Long);
    let zones = Zones::new(countries.iter().map(|country| shape(country).unwrap())).unwrap();
    let vertices: usize = countries.iter().map(CoordsIter::coords_count).sum();
    eprintln!("join/locate: {} bytes for each of {vertices} vertices", zones.bytes() / vertices);
    assert!(zones.bytes() <= BYTES * vertices);

    let tree = peer(&countries);
    let theirs = |point: &Coord| {
        let candidates = tree.locate_all_at_point([point.x, point.y]).map(|entry| &entry.data);
        candidates.filter(|(_, polygon)| polygon.intersects(point)).map(|&(zone, _)| zone).min()
    };

    let expected = Vec::from_iter(points.iter().map(theirs));
    let is_expected = |found: &Vec<Option<Position>>| {
        found.iter().map(|zone| zone.map(Position::index)).eq(expected.iter().copied())
    };
    Job::new(criterion, "join/locate", points.len())
        .slow()
        .batch("geocell", vec![None; points.len()], is_expected, |found| {
            zones.locate_batch(Lat(&lats), Lng(&lngs), found).unwrap();
        })
        .batch(
            "geo",
            vec![None; points.len()],
            |found| *found == expected,
            |found| fill(found, &points, theirs),
        )
        .run();
}

fn main() {
    benchmarks::run(&[("join/locate", locate)]);
}
