//! Rings on the globe as polygons on the flat map: cut at the antimeridian, and closed along its
//! sides and the poles, as RFC 7946 asks of GeoJSON.
//!
//! ```text
//! ┌──────────────────────┐    A ring round the north pole is one arc from side to side,
//! ├─._.-'`-._.-'`-._.-'`─┤    closed along the top of the map.
//! ├─╮                  ╭─┤
//! ├─╯                  ╰─┤    A ring across the antimeridian is two arcs, and two polygons.
//! └──────────────────────┘
//! ```

use geocell_latlng::LatLng;

use super::{
    Point,
    arc::{divide, ring_edges},
    ring::eastwards,
    untangle::untangle,
};
use crate::Polygon;

/// A closed ring of longitudes and latitudes.
pub type Ring = Vec<Point>;

/// Returns the polygons of a cell whose corners are anticlockwise, with great circles between them.
/// An edge is halved until no piece spans 2° of longitude.
pub fn draw_cell(corners: &[LatLng]) -> Vec<Vec<Ring>> {
    draw_rings([&divided(corners)[..]])
}

/// Returns the polygons of the outline of some cells, with the edges that [`draw_cell`] gives them.
pub fn draw_outline(outline: &[Polygon]) -> Vec<Vec<Ring>> {
    let draw = |polygon: &Polygon| {
        let rings = Vec::from_iter(polygon.rings().map(|(ring, _)| divided(ring)));
        draw_rings(rings.iter().map(Vec::as_slice))
    };
    outline.iter().flat_map(draw).collect()
}

fn divided(ring: &[LatLng]) -> Vec<LatLng> {
    divide(ring_edges(ring), 8, is_straight)
}

/// Returns whether [`draw_cell`] would give just the corners, as it does for nearly every cell.
#[inline]
pub fn is_plain(corners: &[LatLng]) -> bool {
    ring_edges(corners).all(|[from, to]| {
        (to.lng() - from.lng()).abs() < MAX_SPAN
            && from.lng().abs() < 180.0
            && from.lat().abs() < 90.0
    })
}

/// The degrees of longitude that an edge of a cell may span, and still be drawn straight.
const MAX_SPAN: f64 = 2.0;

fn is_straight(from: LatLng, to: LatLng) -> bool {
    eastwards(from, to, false).abs() < MAX_SPAN
        || from.lat().abs() == 90.0
        || to.lat().abs() == 90.0
}

/// Returns the polygons of the area that lies on the left of some rings, whose edges are straight.
pub fn draw_rings<'a>(rings: impl IntoIterator<Item = &'a [LatLng]>) -> Vec<Vec<Ring>> {
    let (mut arcs, mut whole) = (Vec::new(), Vec::new());
    for ring in rings {
        whole.extend(cut(ring, &mut arcs));
    }
    if !arcs.is_empty() {
        whole.extend(std::iter::from_fn(|| stitch(&mut arcs)));
        whole = untangle(whole);
    }
    let (mut shells, holes): (Vec<_>, Vec<_>) =
        whole.into_iter().partition(|ring| is_anticlockwise(ring));
    if shells.is_empty() {
        shells.push(FRAME.iter().chain(&FRAME[..1]).copied().collect());
    }
    let mut polygons: Vec<_> = shells.into_iter().map(|shell| vec![shell]).collect();
    for hole in holes {
        // A hole may touch a shell at a vertex, but not within an edge.
        let point = [0, 1].map(|axis| hole[0][axis].midpoint(hole[1][axis]));
        let owner = polygons.iter().position(|polygon| encloses(&polygon[0], point));
        polygons[owner.unwrap_or(0)].push(hole);
    }
    polygons
}

/// Returns drawn polygons in the types of `geo-types`.
#[cfg(feature = "geo-types")]
pub fn to_geo(polygons: Vec<Vec<Ring>>) -> geo_types::MultiPolygon {
    let polygon = |rings: Vec<Ring>| {
        let mut rings = rings.into_iter().map(geo_types::LineString::from);
        Some(geo_types::Polygon::new(rings.next()?, rings.collect()))
    };
    polygons.into_iter().filter_map(polygon).collect()
}

/// Adds to `arcs` the stretches of a ring between the places where it meets the border of the map, which is
/// the antimeridian and the poles. Edges along the border are left out, as [`stitch`] draws those. A ring that
/// never meets the border is returned instead, closed.
fn cut(ring: &[LatLng], arcs: &mut Vec<Ring>) -> Option<Ring> {
    let is_on_border = |place: LatLng| place.lng().abs() == 180.0 || place.lat().abs() == 90.0;
    let first = arcs.len();
    let mut arc = Ring::new();
    for [from, to] in ring_edges(ring).filter(|edge| !edge.iter().copied().all(is_on_border)) {
        let [start, end] = [seen_from(to, from), seen_from(from, to)];
        if arc.is_empty() {
            arc.push(start);
        }
        if (end[0] - start[0]).abs() > 180.0 {
            let side = 180_f64.copysign(start[0]);
            let share = (side - start[0]) / (end[0] + 2.0 * side - start[0]);
            let lat = start[1] + (end[1] - start[1]) * share;
            arc.push([side, lat]);
            arcs.push(std::mem::replace(&mut arc, vec![[-side, lat]]));
        }
        arc.push(end);
        if is_on_border(to) {
            arcs.push(std::mem::take(&mut arc));
        }
    }
    if arc.is_empty() {
        return None;
    }
    // The ring started within an arc, whose two halves are joined.
    let Some(rest) = arcs.get_mut(first) else { return Some(arc) };
    arc.extend(&rest[1..]);
    *rest = arc;
    None
}

/// Where `place` is on the map, as the end of an edge from `neighbor`. A pole and the antimeridian are at more
/// than one point there.
fn seen_from(neighbor: LatLng, place: LatLng) -> Point {
    if place.lat().abs() == 90.0 {
        [neighbor.lng(), place.lat()]
    } else if place.lng().abs() == 180.0 {
        [180_f64.copysign(neighbor.lng()), place.lat()]
    } else {
        [place.lng(), place.lat()]
    }
}

/// Points on the border of the map, anticlockwise, with no edge too long to be read back.
const FRAME: [Point; 8] = [
    [180.0, 90.0],
    [60.0, 90.0],
    [-60.0, 90.0],
    [-180.0, 90.0],
    [-180.0, -90.0],
    [-60.0, -90.0],
    [60.0, -90.0],
    [180.0, -90.0],
];

/// Removes from `arcs` those that make up one ring, and returns the ring. From the end of each arc it
/// follows the border of the map anticlockwise to the nearest start of an arc.
fn stitch(arcs: &mut Vec<Ring>) -> Option<Ring> {
    let angle = |[lng, lat]: Point| lat.atan2(lng);
    let mut ring = arcs.pop()?;
    loop {
        let end = ring[ring.len() - 1];
        let ahead = |point: Point| (angle(point) - angle(end)).rem_euclid(std::f64::consts::TAU);
        let nearest =
            (0..arcs.len()).min_by(|&a, &b| ahead(arcs[a][0]).total_cmp(&ahead(arcs[b][0])));
        let next = nearest
            .filter(|&it| ahead(arcs[it][0]) < ahead(ring[0]))
            .map(|it| arcs.swap_remove(it));
        let (is_last, arc) = (next.is_none(), next.unwrap_or_else(|| vec![ring[0]]));

        let mut passed: Ring = FRAME.into_iter().filter(|&it| ahead(it) < ahead(arc[0])).collect();
        passed.sort_by(|&a, &b| ahead(a).total_cmp(&ahead(b)));
        ring.extend(passed.into_iter().chain(arc));
        if is_last {
            ring.dedup();
            return Some(ring);
        }
    }
}

fn is_anticlockwise(ring: &[Point]) -> bool {
    ring.array_windows().map(|[a, b]| (a[0] - b[0]) * (a[1] + b[1] - 2.0 * ring[0][1])).sum::<f64>()
        > 0.0
}

fn encloses(ring: &[Point], [lng, lat]: Point) -> bool {
    let is_crossed = |[a, b]: &&[Point; 2]| {
        (a[1] > lat) != (b[1] > lat) && lng < a[0] + (b[0] - a[0]) * (lat - a[1]) / (b[1] - a[1])
    };
    ring.array_windows().filter(is_crossed).count() % 2 == 1
}
