//! Rings on the flat map of longitude and latitude.
//!
//! An edge goes the short way round, across the antimeridian if need be. The exception is an edge from −180
//! to 180 or back. That is either a *long edge*, which runs across the whole map, or only a step between
//! two spellings of one meridian. `RingMeasure` decides which from the rest of the ring.
//!
//! A ring's *turns* are the degrees that its edges go east in all, over 360: 0 for most rings, and ±1 for a
//! ring round a pole.
//!
//! For point-in-polygon tests, edges are cut into *segments* that do not cross the antimeridian. A point is
//! inside if an odd number of segments lie due north of it.

use std::f64::consts::TAU;

use geocell_latlng::{Lat, LatLng, LatLngBounds, Lng};

use crate::Interior;

/// A longitude and a latitude.
pub type Point = [f64; 2];

/// A straight edge, or a piece of one. Those of an area or a line cross no multiple of 90° of longitude.
pub type Segment = [Point; 2];

/// Returns the longitude and latitude of `place`, with longitude 180 as −180.
pub fn point(place: LatLng) -> Point {
    [if place.lng() == 180.0 { -180.0 } else { place.lng() }, place.lat()]
}

/// How a ring lies on the map.
#[derive(Clone, Copy, Debug)]
pub struct RingMeasure<'a> {
    ring: &'a [LatLng],
    /// Whether an edge from −180 to 180 runs right round, or only spells one place in two ways.
    pub(crate) has_long_edges: bool,
    /// How often it goes round the poles, eastwards.
    pub turns: f64,
}

impl<'a> RingMeasure<'a> {
    /// Counts the turns.
    pub fn new(ring: &'a [LatLng]) -> Self {
        let turns = |is_long| {
            (edges(ring).map(|(a, b)| eastwards(a, b, is_long)).sum::<f64>() / 360.0).round()
        };
        let mut long_edges = edges(ring).filter(|(a, b)| (a.lng() - b.lng()).abs() == 360.0);
        // Does the ring close without going round a pole if its edges of 360° are long, and if they are
        // not?
        let has_long_edges = match (turns(true) == 0.0, turns(false) == 0.0) {
            // A box as wide as the map, or else an island that was rejoined across the antimeridian.
            (true, true) => {
                ring.iter().all(|it| it.lng().abs() == 180.0)
                    || long_edges.any(|(a, _)| a.lat().abs() == 90.0)
            }
            // A band with one straight side, or else a ring round a pole that names its start twice.
            (true, false) => long_edges.all(|(a, b)| {
                let is_north = ring.iter().any(|it| it.lat() > a.lat().max(b.lat()));
                let is_south = ring.iter().any(|it| it.lat() < a.lat().min(b.lat()));
                is_north != is_south || a.lat() != b.lat()
            }),
            (false, closes_when_short) => !closes_when_short,
        };
        Self { ring, has_long_edges, turns: turns(has_long_edges) }
    }

    /// Whether it can only be meant on the flat map: it is as wide as the map, or encloses more than
    /// a hemisphere there. With great circles and its smaller side, it would be another shape.
    pub(crate) fn needs_the_map(self, interior: Interior) -> bool {
        let width = self.extremes().map_or(0.0, |[(west, _), (east, _)]| east - west);
        let is_large = || interior == Interior::Smaller && self.area().abs() > TAU + 1e-9;
        self.turns == 0.0 && (width >= 360.0 || (width > 180.0 && is_large()))
    }

    /// The box that it encloses, if it runs once round one along parallels and meridians.
    pub fn rectangle(self) -> Option<LatLngBounds> {
        let is_square_on = |(a, b): (LatLng, LatLng)| a.lat() == b.lat() || a.lng() == b.lng();
        if self.turns != 0.0 || !edges(self.ring).all(is_square_on) {
            return None;
        }
        let [(left, west), (right, east)] = self.extremes()?;
        let lats = self.ring.iter().map(|it| it.lat());
        let (south, north) = (lats.clone().fold(90.0, f64::min), lats.fold(-90.0, f64::max));
        let is_on_a_side = |(a, b): (LatLng, LatLng)| {
            if a.lat() == b.lat() {
                [south, north].contains(&a.lat()) || a.lng() == b.lng()
            } else {
                [west, east].contains(&a.lng())
            }
        };
        let strip =
            |(a, b): (LatLng, LatLng)| (a.lat() - south) * eastwards(a, b, self.has_long_edges);
        let share = edges(self.ring).map(strip).sum::<f64>() / ((right - left) * (north - south));
        let lngs = if right - left >= 360.0 { [-180.0, 180.0] } else { [west, east] };
        (edges(self.ring).all(is_on_a_side) && (share.abs() - 1.0).abs() < 1e-9)
            .then(|| LatLngBounds::from_sides(Lat([south, north]), Lng(lngs)).ok())?
    }

    /// The westernmost and easternmost longitudes. Each is a pair: unwrapped, so that it goes on past ±180
    /// where the ring crosses the antimeridian, and as the vertex has it.
    fn extremes(self) -> Option<[(f64, f64); 2]> {
        let first = self.ring.first()?.lng();
        let (mut turns, mut extremes) = (0.0, [(first, first); 2]);
        for (from, to) in edges(self.ring) {
            turns += eastwards(from, to, self.has_long_edges) - (to.lng() - from.lng());
            let vertex = (to.lng() + turns, to.lng());
            if vertex.0 < extremes[0].0 {
                extremes[0] = vertex;
            } else if vertex.0 > extremes[1].0 {
                extremes[1] = vertex;
            }
        }
        Some(extremes)
    }

    /// The signed area on the unit sphere that the ring encloses on the map: positive if the ring is
    /// anticlockwise. For a ring round a pole it is the area between the equator and the ring, which is
    /// negative where the ring runs east in the northern hemisphere.
    pub fn area(self) -> f64 {
        // The area is minus the integral of sin(latitude) over longitude, by Simpson's rule on each edge.
        // Taking off `base` changes nothing for a ring without turns, but keeps the precision of a small
        // one.
        let height = |lat: f64| lat.to_radians().sin();
        let base =
            self.ring.first().filter(|_| self.turns == 0.0).map_or(0.0, |it| height(it.lat()));
        let strip = |(a, b): (LatLng, LatLng)| {
            let mean =
                (height(a.lat()) + 4.0 * height(a.lat().midpoint(b.lat())) + height(b.lat())) / 6.0;
            (base - mean) * eastwards(a, b, self.has_long_edges).to_radians()
        };
        edges(self.ring).map(strip).sum()
    }

    /// Whether the side that is meant holds the north pole.
    pub(super) fn holds_north(self, interior: Interior) -> bool {
        match (interior, self.turns) {
            (Interior::Smaller, 0.0) => false,
            (Interior::Smaller, turns) => self.area() * turns <= 0.0,
            (Interior::Left, 0.0) => self.area() < 0.0,
            (Interior::Left, turns) => turns > 0.0,
        }
    }

    /// The area on the unit sphere that lies on its left, with any pole.
    pub fn area_on_the_left(self) -> f64 {
        let area = self.area() + TAU * self.turns;
        if self.turns == 0.0 && area >= 0.0 { area } else { area.rem_euclid(2.0 * TAU) }
    }
}

fn edges(ring: &[LatLng]) -> impl Iterator<Item = (LatLng, LatLng)> {
    ring.iter().copied().zip(ring.iter().skip(1).chain(ring.first()).copied())
}

/// The degrees of longitude that an edge goes east.
pub(super) fn eastwards(from: LatLng, to: LatLng, has_long_edges: bool) -> f64 {
    match to.lng() - from.lng() {
        long if long.abs() <= 180.0 || (has_long_edges && long.abs() == 360.0) => long,
        long => long - 360_f64.copysign(long),
    }
}

/// Appends a ring's segments. If its inside holds the north pole, segments along the top of the map
/// are added, so that a place is inside if an odd number of segments lie north of it.
pub(super) fn segments(ring: &[LatLng], interior: Interior, out: &mut Vec<Segment>) {
    let measure = RingMeasure::new(ring);
    for (from, to) in edges(ring) {
        cut(
            [from.lng(), from.lat()],
            [to.lng(), to.lat()],
            eastwards(from, to, measure.has_long_edges),
            out,
        );
    }
    if measure.holds_north(interior) {
        cut([-180.0, 90.0], [180.0, 90.0], 360.0, out);
    }
}

/// Cuts an edge that goes `span` degrees east at every multiple of 90°.
pub(super) fn cut(start: Point, [end_lng, end_lat]: Point, span: f64, out: &mut Vec<Segment>) {
    if span == 0.0 {
        return out.push([start, [start[0], end_lat]]);
    }
    let (sign, mut from, mut gone) = (span.signum(), start, 0.0);
    let end_lng = if end_lng.abs() == 180.0 { 180.0 * sign } else { end_lng };
    loop {
        if from[0] == 180.0 * sign {
            from[0] = -from[0];
        }
        let ahead =
            [-90.0, 0.0, 90.0].into_iter().find(|&lng| lng > from[0] * sign).unwrap_or(180.0);
        if end_lng * sign > from[0] * sign && end_lng * sign <= ahead {
            return out.push([from, [end_lng, end_lat]]);
        }
        gone += ahead * sign - from[0];
        let next = [ahead * sign, start[1] + (end_lat - start[1]) * (gone / span)];
        out.push([from, next]);
        from = next;
    }
}

/// Positive on the left of a segment.
#[inline]
pub(super) fn side([a, b]: Segment, point: Point) -> f64 {
    (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])
}

/// The point at a fraction of a segment. At 0 and 1 it is exactly that end.
#[inline]
pub(super) fn along([a, b]: Segment, share: f64) -> Point {
    if share == 1.0 { b } else { [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis])) }
}

/// Whether two segments have a point in common.
pub(crate) fn meet(a: Segment, b: Segment) -> bool {
    let overlap = |axis: usize| {
        let is_before = |first: Segment, second: Segment| {
            first[0][axis].max(first[1][axis]) < second[0][axis].min(second[1][axis])
        };
        !is_before(a, b) && !is_before(b, a)
    };
    let parts = |line: Segment, [from, to]: Segment| side(line, from) * side(line, to) <= 0.0;
    overlap(0) && overlap(1) && parts(a, b) && parts(b, a)
}
