//! From shapes in degrees to cells, against the crates `s2`, `s2rst` and `h3o`, and the official libraries.

use std::collections::HashSet;

use benchmarks::{Job, Official, Points, is_smoke_test, provided};
use criterion::Criterion;
use geocell_table::{Settings, Shapes, WideEdges};
use h3_grid::{Containment, Resolution};
use h3o::geom::{PlotterBuilder, TilerBuilder};
use s2_cell::EARTH_RADIUS_M;
use s2_region::{CellId, CellUnion, Coverer, Interior, Lat, LatLng, Level, Lng, Polygon, Region};
use s2rst::s2 as rst;

use crate::h3_cells::sum;

/// Every part of the 1:10m countries, but for the few at the antimeridian, which the peers misread,
/// and those with a ring that has shrunk to a point, which one of them panics at.
fn countries() -> Vec<Polygon> {
    let mut settings = Settings::default();
    settings.wide_edges = Some(WideEdges::Short);
    let path = provided("GEOCELL_BENCH_PLACES").join("countries-10m.geojson");
    let (atlas, _) = Shapes::open(path, &settings).and_then(Shapes::union).unwrap();
    let is_plain = |it: &Polygon| {
        it.rings().all(|(ring, _)| ring.array_windows().filter(|[a, b]| a != b).count() >= 3)
            && it.exterior().iter().all(|it| it.lng().abs() < 179.9)
    };
    atlas
        .on_the_map(f64::INFINITY)
        .polygons
        .into_iter()
        .map(|(polygon, _)| polygon)
        .filter(is_plain)
        .step_by(if is_smoke_test() { 100 } else { 1 })
        .collect()
}

/// A ring without the vertices that repeat the one before.
fn distinct((ring, _): (&[LatLng], Interior)) -> impl Iterator<Item = LatLng> {
    ring.array_windows().filter(|[a, b]| a != b).map(|&[it, _]| it)
}

/// Polygons as the official library's program takes them.
fn words(polygons: &[Polygon]) -> Vec<u64> {
    let mut words = Vec::new();
    for polygon in polygons {
        words.push(polygon.rings().count() as u64);
        for ring in polygon.rings() {
            words.push(distinct(ring).count() as u64);
            words.extend(distinct(ring).flat_map(|it| [it.lat(), it.lng()].map(f64::to_bits)));
        }
    }
    words
}

/// No two coverers need choose the same cells. So a peer's must hold the places that ours do, and ours
/// must be no looser by the typical ratio of their areas.
fn are_alike(
    ours: &[Vec<CellId>],
    theirs: impl Iterator<Item = Vec<u64>>,
    places: &[Vec<LatLng>],
) -> bool {
    let mut ratios = Vec::new();
    for ((ours, theirs), places) in ours.iter().zip(theirs).zip(places) {
        let ours = CellUnion::from_iter(ours.iter().copied());
        let theirs = CellUnion::from_iter(theirs.into_iter().filter_map(|id| CellId::new(id).ok()));
        for leaf in places.iter().map(|&place| CellId::from_lat_lng(place, Level::MAX)) {
            assert!(ours.contains(leaf) && theirs.contains(leaf), "{leaf}");
        }
        assert!(ours.len() <= 8 && theirs.len() <= 8);
        ratios.push(ours.area_steradians() / theirs.area_steradians());
    }
    let mean = (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("our coverings have {mean:.3} times the peer's area");
    ratios.len() == ours.len() && mean <= 1.02
}

/// All have a budget of 8 cells, their default. Making the shape is part of the work.
pub(crate) fn cover(criterion: &mut Criterion) {
    caps(criterion);
    polygons(criterion);
}

fn caps(criterion: &mut Criterion) {
    // Radii from 10 m to 1,000 km.
    let radii = (0..1020).map(|step| 10_f64.powf(1.0 + f64::from(step % 51) / 10.0));
    let caps = Vec::from_iter(Points::uniform().rows.into_iter().zip(radii));
    let coverer =
        s2::region::RegionCoverer { min_level: 0, max_level: 30, level_mod: 1, max_cells: 8 };
    let rst_coverer = rst::region_coverer::RegionCoverer::new().max_cells(8);
    let place = |(lat, lng)| LatLng::new(Lat(lat), Lng(lng)).unwrap();
    let ours = |&(center, radius): &_| {
        Coverer::new().covering(&Region::cap(place(center), radius).unwrap()).unwrap()
    };
    let by_s2 = |&((lat, lng), radius): &(_, f64)| {
        let center = s2::latlng::LatLng::from_degrees(lat, lng).into();
        coverer.covering(&s2::cap::Cap::from_center_angle(
            &center,
            &s2::s1::Rad(radius / EARTH_RADIUS_M).into(),
        ))
    };
    let by_rst = |&((lat, lng), radius): &(_, f64)| {
        let angle = s2rst::s1::Angle::from_radians(radius / EARTH_RADIUS_M);
        rst_coverer.covering(&rst::Cap::from_center_angle(
            rst::LatLng::from_degrees(lat, lng).to_point(),
            angle,
        ))
    };

    // The centre, and a place just within the rim, towards the equator.
    let within = |&((lat, lng), radius): &((f64, f64), f64)| {
        let degrees = (0.999 * radius / EARTH_RADIUS_M).to_degrees();
        vec![place((lat, lng)), place((lat - degrees.copysign(lat), lng))]
    };
    let (expected, places) =
        &(Vec::from_iter(caps.iter().map(ours)), Vec::from_iter(caps.iter().map(within)));
    assert!(are_alike(
        expected,
        caps.iter().map(|it| by_s2(it).0.iter().map(|it| it.0).collect()),
        places
    ));
    assert!(are_alike(expected, caps.iter().map(|it| ids(&by_rst(it))), places));
    let numbers = caps.iter().flat_map(|&((lat, lng), radius)| [lat, lng, radius / EARTH_RADIUS_M]);
    Job::new(criterion, "s2/cover_cap", caps.len())
        .each("geocell", &caps, ours)
        .each("s2", &caps, by_s2)
        .each("s2rst", &caps, by_rst)
        .official(Official::S2, "cover_cap", &Vec::from_iter(numbers.map(f64::to_bits)), |it| {
            are_alike(expected, it.chunks(8).map(Vec::from), places)
        })
        .run();
}

/// The crate `s2` has no polygons.
fn polygons(criterion: &mut Criterion) {
    let (polygons, rst_coverer) =
        (countries(), rst::region_coverer::RegionCoverer::new().max_cells(8));
    let ours = |it: &Polygon| Coverer::new().covering(&Region::polygon(it).unwrap()).unwrap();
    let ring = |ring: (&[LatLng], _)| {
        let point = |it: LatLng| rst::LatLng::from_degrees(it.lat(), it.lng()).to_point();
        let mut ring = rst::Loop::new(distinct(ring).map(point).collect());
        ring.normalize();
        ring
    };
    let by_rst = |it: &Polygon| {
        rst_coverer.covering(&rst::Polygon::from_loops(it.rings().map(ring).collect()))
    };

    let (expected, places): &(Vec<_>, Vec<_>) =
        &polygons.iter().map(|it| (ours(it), it.exterior().to_vec())).unzip();
    assert!(are_alike(expected, polygons.iter().map(|it| ids(&by_rst(it))), places));
    Job::new(criterion, "s2/cover_polygon", polygons.len())
        .slow()
        .each("geocell", &polygons, ours)
        .each("s2rst", &polygons, by_rst)
        .official(Official::S2, "cover_polygon", &words(&polygons), |it| {
            are_alike(expected, it.chunks(8).map(Vec::from), places)
        })
        .run();
}

fn ids(cells: &rst::CellUnion) -> Vec<u64> {
    cells.cell_ids().iter().map(|it| it.id()).collect()
}

/// The official library is left out: it takes over ten times as long as `h3o`, and so minutes.
pub(crate) fn fill(criterion: &mut Criterion) {
    let polygons = countries();
    let theirs: Vec<_> = polygons.iter().map(geo_types::Polygon::from).collect();
    let ours = |it: &Polygon| {
        sum(h3_grid::fill(
            std::slice::from_ref(it),
            Resolution::new(6).unwrap(),
            Containment::Center,
        ))
    };
    let peer = |it: &geo_types::Polygon| {
        let mut tiler = TilerBuilder::new(h3o::Resolution::Six).build();
        tiler.add(it.clone()).unwrap();
        sum(tiler.into_coverage())
    };
    let expected = Vec::from_iter(polygons.iter().map(ours));
    assert_eq!(Vec::from_iter(theirs.iter().map(peer)), expected);
    Job::new(criterion, "h3/fill", polygons.len())
        .slow()
        .each("geocell", &polygons, ours)
        .each("h3o", &theirs, peer)
        .run();
}

/// The plotter joins the cells of the vertices by shortest paths, so it gives fewer cells than a line
/// touches, and some that it does not. It fails near pentagons, and those rings are left out.
pub(crate) fn trace(criterion: &mut Criterion) {
    let peer = |line: &geo_types::LineString| {
        let mut plotter = PlotterBuilder::new(h3o::Resolution::Nine).build();
        plotter.add_batch(line.lines()).ok()?;
        plotter.plot().map(|cell| cell.map(u64::from)).collect::<Result<Vec<_>, _>>().ok()
    };
    let ours = |line: &Vec<LatLng>| {
        Vec::from_iter(h3_grid::trace(line, Resolution::new(9).unwrap()).map(u64::from))
    };
    let rings = countries().into_iter().map(|it| it.exterior().to_vec());
    let both = rings.map(|ring| (geo_types::LineString::from_iter(ring.clone()), ring));
    let (theirs, lines): (Vec<_>, Vec<_>) = both.filter(|(line, _)| peer(line).is_some()).unzip();

    let (mut shared, mut plotted) = (0, 0);
    for (line, theirs) in lines.iter().zip(&theirs) {
        let (ours, theirs) = (HashSet::<_>::from_iter(ours(line)), peer(theirs).unwrap());
        shared += theirs.iter().filter(|cell| ours.contains(cell)).count();
        plotted += theirs.len();
    }
    assert!(shared > plotted / 100 * 85, "{shared} of {plotted}");
    Job::new(criterion, "h3/trace", lines.len())
        .slow()
        .each("geocell", &lines, ours)
        .each("h3o", &theirs, peer)
        .run();
}
