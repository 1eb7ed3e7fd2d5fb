//! From a cell's corners to its polygons in tiles.
//!
//! A cell is first drawn on the whole surface at one zoom, in whole units, and only then cut to each tile. The
//! points of an edge depend on nothing but its two ends. So neighbours get the same points, in one tile and
//! across several, and leave no crack.

mod faces;
mod mercator;

use geocell_mvt::{Point, clip, encode_polygons, tidy};
use h3_grid::LatLng;
use s2tiles_store::{Surface, TileAddress};

pub(crate) use self::mercator::MAX_LATITUDE;
use crate::{Projection, Zoom};

/// The units across a tile.
pub(crate) const EXTENT: i64 = 4096;
/// How far a polygon reaches beyond its tile, so that an outline is not drawn along the tile's side.
const BUFFER: i64 = 64;

/// Draws cells at one zoom, and keeps its memory from one to the next.
pub(crate) struct Pen {
    projection: Projection,
    zoom: Zoom,
    rings: Vec<Vec<Point>>,
    geometry: Vec<u8>,
}

/// Takes a tile, whether the cell reaches into the tile itself and not only its buffer, and the cell's
/// encoded geometry there.
pub(crate) trait Visit: FnMut(TileAddress, bool, &[u8]) {}

impl<F: FnMut(TileAddress, bool, &[u8])> Visit for F {}

impl Pen {
    pub(crate) const fn new(projection: Projection, zoom: Zoom) -> Self {
        Self { projection, zoom, rings: Vec::new(), geometry: Vec::new() }
    }

    /// Shows `visit` each tile that a cell lies in.
    pub(crate) fn draw(&mut self, corners: &[LatLng], mut visit: impl Visit) {
        let width = (i64::from(self.zoom.width()) * EXTENT) as f64;
        match self.projection {
            Projection::WebMercator => {
                mercator::rings(corners, width, &mut self.rings);
                self.cut(Surface::WebMercator, &mut visit);
            }
            Projection::S2 => faces::rings(corners, width, |surface, ring| {
                self.rings = vec![ring];
                self.cut(surface, &mut visit);
            }),
        }
    }

    fn cut(&mut self, surface: Surface, visit: &mut impl Visit) {
        let Self { zoom, rings, geometry, .. } = self;
        let last = i64::from(zoom.width()) - 1;
        let mut put = |place: Point, rings: &[Vec<Point>], is_inside: bool| {
            let Ok(tile) = TileAddress::new(surface, *zoom, place[0] as u32, place[1] as u32)
            else {
                return;
            };
            geometry.clear();
            encode_polygons(rings, place.map(|it| it * EXTENT), geometry);
            visit(tile, is_inside, geometry);
        };
        let near = |ring: &[Point]| {
            spans(ring)
                .map(|[low, high]| [low - BUFFER, high + BUFFER].map(|it| it.div_euclid(EXTENT)))
        };

        // Most cells lie well within one tile.
        if let [ring] = &mut rings[..]
            && let [[x, right], [y, bottom]] = near(ring)
            && (x, y) == (right, bottom)
        {
            if (0..=last).contains(&x) && (0..=last).contains(&y) && tidy(ring) {
                put([x, y], rings, true);
            }
            return;
        }

        // The two parts of a cell across the antimeridian lie at the two ends of the map.
        let mut places = Vec::new();
        for [across, down] in rings.iter().map(|ring| near(ring)) {
            let on_the_map = |[low, high]: [i64; 2]| low.max(0)..=high.min(last);
            places.extend(on_the_map(down).flat_map(|y| on_the_map(across).map(move |x| [x, y])));
        }
        places.sort_unstable();
        places.dedup();
        for place in places {
            let origin = place.map(|it| it * EXTENT);
            let (low, high) = (origin.map(|it| it - BUFFER), origin.map(|it| it + EXTENT + BUFFER));
            let left = Vec::from_iter(rings.iter().flat_map(|ring| clip(ring.clone(), low, high)));
            let is_inside = |ring: &Vec<Point>| {
                spans(ring)
                    .iter()
                    .zip(origin)
                    .all(|([low, high], start)| *high >= start && *low <= start + EXTENT)
            };
            if !left.is_empty() {
                put(place, &left, left.iter().any(is_inside));
            }
        }
    }
}

/// The least and the greatest x, and those of y.
fn spans(ring: &[Point]) -> [[i64; 2]; 2] {
    [0, 1].map(|axis| {
        ring.iter()
            .fold([i64::MAX, i64::MIN], |[low, high], it| [low.min(it[axis]), high.max(it[axis])])
    })
}

/// The nearest whole units.
fn rounded(position: [f64; 2]) -> Point {
    // The cast rounds towards zero, which is quicker than `round`.
    position.map(|it| (it + 0.5_f64.copysign(it)) as i64)
}
