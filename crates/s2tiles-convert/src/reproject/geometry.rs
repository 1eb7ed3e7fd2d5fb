//! From one projection to the other.

use std::f64::consts::TAU;

use s2_cell::{FaceSt, FaceUv};
use s2_region::Region;
use s2tiles_io::{Lat, LatLng, Lng, Surface, TileAddress, Zoom};

use crate::position::{Position, direction};

pub(super) fn on_face(position: Position) -> Option<Position> {
    let st = FaceSt::from(FaceUv::from(direction(position)?));
    Some((st.face().into(), [st.s(), 1.0 - st.t()]))
}

/// The same place in the other projection, unless that ends before it.
pub(super) fn reprojected(position: Position) -> Option<Position> {
    if position.0 == Surface::WebMercator {
        return on_face(position);
    }
    let [x, y, z] = direction(position)?.to_array();
    let down = 0.5 - (z / x.hypot(y)).asinh() / TAU;
    (0.0..=1.0).contains(&down).then(|| (Surface::WebMercator, [y.atan2(x) / TAU + 0.5, down]))
}

/// The tiles of `zoom` in the other projection that may overlap `tile`.
pub(super) fn overlapping(tile: TileAddress, zoom: Zoom) -> Vec<TileAddress> {
    let on_map = || {
        let bounds = tile.cell()?.bounds();
        let corner = |lat: f64, lng| {
            TileAddress::from_lat_lng(
                LatLng::new(Lat(lat.clamp(-85.05, 85.05)), Lng(lng)).ok()?,
                zoom,
            )
        };
        let (first, last) =
            (corner(bounds.north(), bounds.west())?, corner(bounds.south(), bounds.east())?);
        let columns =
            first.x()..=last.x() + if bounds.crosses_antimeridian() { zoom.width() } else { 0 };
        let places =
            columns.flat_map(|x| (first.y()..=last.y()).map(move |y| (x % zoom.width(), y)));
        let is_on_map = bounds.south() < 85.06 && bounds.north() > -85.06;
        is_on_map.then(|| {
            places.flat_map(|(x, y)| TileAddress::new(Surface::WebMercator, zoom, x, y)).collect()
        })
    };
    match tile.bounds() {
        Some(bounds) => Region::from(bounds).cells(zoom.into()).map(TileAddress::from).collect(),
        None => on_map().unwrap_or_default(),
    }
}
