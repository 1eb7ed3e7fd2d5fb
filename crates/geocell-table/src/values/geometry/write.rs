//! From WKB to WKT and GeoJSON. Nothing is checked or changed on the way.

use geo_traits::{
    CoordTrait, Dimensions, GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait,
};
use geocell_shape::{geojson::TYPES, well_known::foreign_srid};

use crate::error::{Result, error};

/// A foreign SRID stays, so that the text is not taken for WGS 84.
pub(crate) fn write_wkt(wkb: &[u8], out: &mut Vec<u8>) -> Option<()> {
    let mut text = foreign_srid(wkb).map(|srid| format!("SRID={srid};")).unwrap_or_default();
    wkt::to_wkt::write_geometry(&mut text, &wkb::reader::read_wkb(wkb).ok()?).ok()?;
    out.extend_from_slice(text.as_bytes());
    Some(())
}

/// `is_spherical` says that edges are great circles. Those of GeoJSON are straight.
pub(crate) fn write_geojson(wkb: &[u8], is_spherical: bool, out: &mut Vec<u8>) -> Result<()> {
    let geometry = wkb::reader::read_wkb(wkb);
    let geometry = geometry.map_err(|cause| error!(Value, "a geometry is not WKB: {cause}"))?;
    let has_edges =
        !matches!(geometry.as_type(), GeometryType::Point(_) | GeometryType::MultiPoint(_));
    let lost = match geometry.dim() {
        Dimensions::Xym => "measures without heights",
        _ if is_spherical && has_edges => "spherical edges",
        _ => {
            object(&geometry, out);
            return Ok(());
        }
    };
    Err(error!(Value, "GeoJSON cannot hold a geometry's {lost}: write Parquet or CSV"))
}

fn object(geometry: &impl GeometryTrait<T = f64>, out: &mut Vec<u8>) {
    fn open(code: usize, out: &mut Vec<u8>) -> &mut Vec<u8> {
        let member = if code == 7 { "geometries" } else { "coordinates" };
        out.extend([r#"{"type":""#, TYPES[code - 1], r#"",""#, member, r#"":"#].concat().bytes());
        out
    }
    match geometry.as_type() {
        GeometryType::Point(one) if one.coord().is_some() => point(one, open(1, out)),
        GeometryType::LineString(one) => line(one, open(2, out)),
        GeometryType::Polygon(one) => polygon(one, open(3, out)),
        GeometryType::MultiPoint(all) => {
            array(all.points().filter(|one| one.coord().is_some()), open(4, out), point);
        }
        GeometryType::MultiLineString(all) => array(all.line_strings(), open(5, out), line),
        GeometryType::MultiPolygon(all) => array(all.polygons(), open(6, out), polygon),
        GeometryType::GeometryCollection(all) => array(all.geometries(), open(7, out), object),
        // GeoJSON has no empty point, and GDAL refuses one without numbers.
        _ => return out.extend(b"null"),
    }
    out.push(b'}');
}

fn array<T>(items: impl Iterator<Item = T>, out: &mut Vec<u8>, write: impl Fn(&T, &mut Vec<u8>)) {
    out.push(b'[');
    for (index, item) in items.enumerate() {
        out.extend((index > 0).then_some(b','));
        write(&item, out);
    }
    out.push(b']');
}

fn position(coord: &impl CoordTrait<T = f64>, out: &mut Vec<u8>) {
    // A position that lacks a height or a measure has NaN for it.
    let len =
        (2..coord.dim().size()).take_while(|&axis| coord.nth_or_panic(axis).is_finite()).count();
    let numbers = (0..2 + len).map(|axis| coord.nth_or_panic(axis));
    // Nothing that is written to a vector can fail.
    array(numbers, out, |number, out| drop(serde_json::to_writer(out, number)));
}

fn point(point: &impl PointTrait<T = f64>, out: &mut Vec<u8>) {
    point.coord().inspect(|coord| position(coord, out));
}

fn line(line: &impl LineStringTrait<T = f64>, out: &mut Vec<u8>) {
    array(line.coords(), out, position);
}

fn polygon(polygon: &impl PolygonTrait<T = f64>, out: &mut Vec<u8>) {
    array(polygon.exterior().into_iter().chain(polygon.interiors()), out, line);
}
