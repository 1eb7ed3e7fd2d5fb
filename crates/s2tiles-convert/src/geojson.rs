//! A vector tile's features, in degrees.

use geocell_mvt::{Feature, Geometry, Point, Tile, mirror};
use s2tiles_io::{LatLng, Surface, TileAddress};
use s2tiles_store::Store;
use serde_json::{Value, json};

use crate::{Error, layers::check_vector, position::direction};

/// Returns the features of a vector tile as a GeoJSON `FeatureCollection`, or `None` if it is absent.
///
/// Each feature has the name of its layer in the member `layer`. Outer rings run anticlockwise. A shape
/// is as the tile has it: cut at the tile's buffer, and with longitudes past ±180° where it crosses the
/// antimeridian. On a face, `y` grows with `t`, except in [a map from Geocell 0.1.1](Store::mirrored_layer).
///
/// # Errors
///
/// If the tile cannot be read, is no sound Mapbox Vector Tile, or is on an unknown grid.
///
/// ```
/// # use s2tiles_convert::{Store, tile_as_geojson};
/// # let world = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/world.mbtiles");
/// let fiji = tile_as_geojson(&Store::open(world)?, "4/0/8".parse()?)?.unwrap();
/// assert_eq!(fiji["features"][0]["layer"], "countries");
/// assert_eq!(fiji["features"][0]["properties"]["name"], "Fiji");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn tile_as_geojson(store: &Store, address: TileAddress) -> Result<Option<Value>, Error> {
    store.check_grid()?;
    check_vector(std::slice::from_ref(store))?;
    let invalid = |cause: geocell_mvt::Error| Error::tile(store.location(), address, cause);
    let Some(mut plain) = store.tile(address)? else { return Ok(None) };
    if let Some(name) = store.mirrored_layer().filter(|_| address.surface() != Surface::WebMercator)
    {
        plain = Tile::parse(&plain).and_then(|tile| mirror(&tile, name)).map_err(invalid)?.into();
    }
    let mut features = Vec::new();
    for layer in Tile::parse(&plain).map_err(invalid)?.layers() {
        let frame = Frame { tile: address, extent: layer.extent().into() };
        for Feature { id, properties, geometry } in layer.features().map_err(invalid)? {
            let geometry = geometry.and_then(|it| frame.geometry(&it));
            let mut feature = json!({"type": "Feature", "layer": layer.name(), "properties": properties, "geometry": geometry});
            if let Some(id) = id {
                feature["id"] = id.into();
            }
            features.push(feature);
        }
    }
    Ok(Some(json!({"type": "FeatureCollection", "features": features})))
}

/// The place of a layer's units on the globe.
struct Frame {
    tile: TileAddress,
    extent: f64,
}

impl Frame {
    fn geometry(&self, geometry: &Geometry) -> Option<Value> {
        let polygon =
            |rings: &Vec<Vec<Point>>| Value::from_iter(rings.iter().map(|ring| self.ring(ring)));
        let (kind, mut parts) = match geometry {
            Geometry::Points(points) => {
                ("Point", Vec::from_iter(points.iter().map(|&it| json!(self.place(it)))))
            }
            Geometry::Lines(lines) => {
                let lines = lines.iter().filter(|line| line.len() > 1);
                ("LineString", lines.map(|line| json!(self.path(line.iter()))).collect())
            }
            Geometry::Polygons(polygons) => ("Polygon", polygons.iter().map(polygon).collect()),
        };
        match parts.len() {
            0 => None,
            1 => Some(json!({"type": kind, "coordinates": parts.pop()})),
            _ => Some(json!({"type": format!("Multi{kind}"), "coordinates": parts})),
        }
    }

    fn is_on_a_face(&self) -> bool {
        self.tile.surface() != Surface::WebMercator
    }

    /// GeoJSON's rings end where they start. They run as a tile's do if its `y` points up, as on a face.
    fn ring(&self, ring: &[Point]) -> Value {
        let closed = ring.iter().chain(&ring[..1]);
        let mut places =
            if self.is_on_a_face() { self.path(closed) } else { self.path(closed.rev()) };
        let (first, last) = (places[0], places[places.len() - 1]);
        // A ring that comes back a whole turn later has gone round a pole.
        if (last[0] - first[0]).abs() > 180.0 {
            let pole = if self.tile.surface() == Surface::Face2 { 90.0 } else { -90.0 };
            places.extend([[last[0], pole], [first[0], pole], first]);
        }
        json!(places)
    }

    /// On a face, each longitude is the one nearest to that before it, and the first to the tile's middle.
    fn path<'a>(&self, points: impl Iterator<Item = &'a Point>) -> Vec<[f64; 2]> {
        let mut before = self.place([self.extent as i64 / 2; 2])[0];
        let next = |&point| {
            let [lng, lat] = self.place(point);
            before = if self.is_on_a_face() {
                lng + 360.0 * ((before - lng) / 360.0).round()
            } else {
                lng
            };
            [before, lat]
        };
        points.map(next).collect()
    }

    /// Longitude and latitude.
    fn place(&self, point: Point) -> [f64; 2] {
        let (surface, corner, width) =
            (self.tile.surface(), [self.tile.x(), self.tile.y()], self.tile.zoom().width());
        let [x, y] = [0, 1].map(|axis| {
            (f64::from(corner[axis]) + point[axis] as f64 / self.extent) / f64::from(width)
        });
        let down = if self.is_on_a_face() { 1.0 - y } else { y };
        // Only a point absurdly far above or below the map has no direction.
        let [lng, lat] = direction((surface, [x, down]))
            .map(LatLng::from)
            .map_or([0.0, 90_f64.copysign(-y)], |it| [it.lng(), it.lat()]);
        [if surface == Surface::WebMercator { (x - 0.5) * 360.0 } else { lng }, lat]
    }
}
