//! From shapes in degrees to cells, against the crates `s2`, `s2rst` and `h3o`.

use std::collections::HashSet;

use criterion::Criterion;
use h3_grid::{Containment, Resolution};
use h3o::geom::{PlotterBuilder, TilerBuilder};
use s2_cell::EARTH_RADIUS_M;
use s2_region::{Coverer, Lat, LatLng, Lng, Polygon, Region};
use s2rst::s2 as rst;

use crate::{Job, provided, uniform_points};

/// Every part of the 1:10m countries, but for the few at the antimeridian, which the peers misread,
/// and those with a ring that has shrunk to a point, which one of them panics at.
fn countries() -> Vec<Polygon> {
    let atlas = geocell_shell::Shapes::read(
        &provided("GEOCELL_BENCH_PLACES").join("countries-10m.geojson"),
    );
    let is_plain = |it: &Polygon| {
        it.rings().all(|(ring, _)| ring.array_windows().filter(|[a, b]| a != b).count() >= 3)
            && it.exterior().iter().all(|it| it.lng().abs() < 179.9)
    };
    atlas.unwrap().polygons.into_iter().filter(is_plain).collect()
}

/// All have a budget of 8 cells, their default. Making the shape is part of the work.
pub(crate) fn cover(criterion: &mut Criterion) {
    // Radii from 10 m to 1,000 km.
    let radii = (0..).map(|step| 10_f64.powf(1.0 + f64::from(step % 51) / 10.0));
    let caps: Vec<_> = uniform_points(1020).into_iter().zip(radii).collect();
    let coverer =
        s2::region::RegionCoverer { min_level: 0, max_level: 30, level_mod: 1, max_cells: 8 };
    let rst_coverer = rst::region_coverer::RegionCoverer::new().max_cells(8);
    Job::new(criterion, "s2/cover_cap", caps.len())
        .each("geocell", &caps, |&((lat, lng), radius)| {
            Coverer::new()
                .covering(&Region::cap(LatLng::new(Lat(lat), Lng(lng)).unwrap(), radius).unwrap())
                .unwrap()
        })
        .each("s2", &caps, |&((lat, lng), radius)| {
            let center = s2::latlng::LatLng::from_degrees(lat, lng).into();
            coverer.covering(&s2::cap::Cap::from_center_angle(
                &center,
                &s2::s1::Rad(radius / EARTH_RADIUS_M).into(),
            ))
        })
        .each("s2rst", &caps, |&((lat, lng), radius)| {
            let angle = s2rst::s1::Angle::from_radians(radius / EARTH_RADIUS_M);
            rst_coverer.covering(&rst::Cap::from_center_angle(
                rst::LatLng::from_degrees(lat, lng).to_point(),
                angle,
            ))
        });

    // The crate `s2` has no polygons.
    let (polygons, ring) = (countries(), |(ring, _): (&[LatLng], _)| {
        let distinct = ring.array_windows().filter(|[a, b]| a != b);
        let mut ring = rst::Loop::new(
            distinct
                .map(|[it, _]| rst::LatLng::from_degrees(it.lat(), it.lng()).to_point())
                .collect(),
        );
        ring.normalize();
        ring
    });
    Job::new(criterion, "s2/cover_polygon", polygons.len())
        .slow()
        .each("geocell", &polygons, |it| {
            Coverer::new().covering(&Region::polygon(it).unwrap()).unwrap()
        })
        .each("s2rst", &polygons, |it| {
            rst_coverer.covering(&rst::Polygon::from_loops(it.rings().map(ring).collect()))
        });
}

pub(crate) fn fill(criterion: &mut Criterion) {
    let polygons = countries();
    let theirs: Vec<_> = polygons.iter().map(geo_types::Polygon::from).collect();
    let ours = |it: &Polygon| {
        h3_grid::fill(std::slice::from_ref(it), Resolution::new(6).unwrap(), Containment::Center)
            .map(u64::from)
            .fold(0, u64::wrapping_add)
    };
    let peer = |it: &geo_types::Polygon| {
        let mut tiler = TilerBuilder::new(h3o::Resolution::Six).build();
        tiler.add(it.clone()).unwrap();
        tiler.into_coverage().map(u64::from).fold(0, u64::wrapping_add)
    };
    assert!(polygons.iter().step_by(10).map(ours).eq(theirs.iter().step_by(10).map(peer)));
    Job::new(criterion, "h3/fill", polygons.len())
        .slow()
        .each("geocell", &polygons, ours)
        .each("h3o", &theirs, peer);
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
        .each("h3o", &theirs, peer);
}
