//! Between WKB and the other spellings of a geometry. Nothing is checked or changed on the way.

use anyhow::{Context, bail, ensure};
use arrow_array::{Array, cast::AsArray};
use arrow_schema::DataType;
use geo_traits::{
    CoordTrait, Dimensions, GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait,
};
use geocell_shape::well_known::foreign_srid;
use serde_json::Value;

use crate::numbers::widened;

/// The types of WKB, whose codes start at 1. A `Multi` type's code is 3 more than its single type's.
const TYPES: [&str; 7] = [
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
];

pub(crate) fn code_of(name: &str) -> Option<u32> {
    TYPES.iter().position(|it| it.eq_ignore_ascii_case(name)).map(|it| it as u32 + 1)
}

pub(crate) fn point_wkb(lng: f64, lat: f64) -> Vec<u8> {
    [&[1, 1, 0, 0, 0][..], &lng.to_le_bytes(), &lat.to_le_bytes()].concat()
}

pub(crate) fn from_geojson(json: &str) -> anyhow::Result<Vec<u8>> {
    let (geometry, mut wkb) = (json.parse::<Value>()?, Vec::new());
    append_object(&geometry, has_heights(&geometry), &mut wkb).map(|()| wkb).context("not GeoJSON")
}

/// GeoArrow nests its lists as GeoJSON does.
pub(super) fn from_native(code: u32, array: &dyn Array, row: usize) -> anyhow::Result<Vec<u8>> {
    fn coordinates(array: &dyn Array, row: usize) -> Option<Value> {
        let items = match array.data_type() {
            DataType::List(_) => array.as_list::<i32>().value(row),
            DataType::LargeList(_) => array.as_list::<i64>().value(row),
            DataType::FixedSizeList(..) => array.as_fixed_size_list().value(row),
            DataType::Struct(_) => {
                let axes = ["x", "y", "z"]
                    .into_iter()
                    .filter_map(|it| array.as_struct().column_by_name(it));
                return axes.map(|it| coordinates(it, row)).collect();
            }
            _ => return Some(widened(&array.slice(row, 1))?.value(0).into()),
        };
        (0..items.len()).map(|item| coordinates(&items, item)).collect()
    }
    let (coordinates, mut wkb) =
        (coordinates(array, row).context("its geometries are not GeoArrow's")?, Vec::new());
    append(code, &coordinates, has_heights(&coordinates), &mut wkb).map(|()| wkb)
}

fn has_heights(value: &Value) -> bool {
    match value {
        Value::Array(items) if items.first().is_some_and(Value::is_number) => {
            items.get(2).is_some_and(Value::is_number)
        }
        Value::Array(items) => items.iter().any(has_heights),
        Value::Object(_) => has_heights(&value["coordinates"]) || has_heights(&value["geometries"]),
        _ => false,
    }
}

fn append_object(geometry: &Value, has_z: bool, wkb: &mut Vec<u8>) -> anyhow::Result<()> {
    let code =
        geometry["type"].as_str().and_then(code_of).context("a geometry has none of its types")?;
    append(code, &geometry[if code == 7 { "geometries" } else { "coordinates" }], has_z, wkb)
}

fn append(code: u32, content: &Value, has_z: bool, wkb: &mut Vec<u8>) -> anyhow::Result<()> {
    type Item<'a> = &'a dyn Fn(&Value, &mut Vec<u8>) -> anyhow::Result<()>;
    let list = |items: &Value, wkb: &mut Vec<u8>, item: Item<'_>| {
        ensure!(items.is_array() || items.is_null(), "{items} is in the place of a list");
        let items = items.as_array().map_or(&[][..], Vec::as_slice);
        wkb.extend((items.len() as u32).to_le_bytes());
        items.iter().try_for_each(|it| item(it, wkb))
    };
    let position = |numbers: &Value, wkb: &mut Vec<u8>| {
        for number in (0..2 + usize::from(has_z)).map(|axis| &numbers[axis]) {
            ensure!(number.is_number() || number.is_null(), "{number} is in the place of a number");
            wkb.extend(number.as_f64().unwrap_or(f64::NAN).to_le_bytes());
        }
        Ok(())
    };
    wkb.push(1);
    wkb.extend((code + 1000 * u32::from(has_z)).to_le_bytes());
    match code {
        1 => position(content, wkb),
        2 => list(content, wkb, &position),
        3 => list(content, wkb, &|ring, wkb| list(ring, wkb, &position)),
        7 => list(content, wkb, &|member, wkb| append_object(member, has_z, wkb)),
        _ => list(content, wkb, &|member, wkb| append(code - 3, member, has_z, wkb)),
    }
}

/// A foreign SRID stays, so that the text is not taken for WGS 84.
pub(crate) fn write_wkt(wkb: &[u8], out: &mut Vec<u8>) -> anyhow::Result<()> {
    let mut text = foreign_srid(wkb).map(|srid| format!("SRID={srid};")).unwrap_or_default();
    wkt::to_wkt::write_geometry(&mut text, &wkb::reader::read_wkb(wkb)?)
        .map_err(|it| anyhow::anyhow!("{it}"))?;
    out.extend_from_slice(text.as_bytes());
    Ok(())
}

pub(crate) fn write_geojson(wkb: &[u8], out: &mut Vec<u8>) -> anyhow::Result<()> {
    write_object(&wkb::reader::read_wkb(wkb).context("a geometry is not WKB")?, out)
}

fn write_object(geometry: &impl GeometryTrait<T = f64>, out: &mut Vec<u8>) -> anyhow::Result<()> {
    let open = |code: usize, out: &mut Vec<u8>| {
        let member = if code == 7 { "geometries" } else { "coordinates" };
        out.extend([r#"{"type":""#, TYPES[code - 1], r#"",""#, member, r#"":"#].concat().bytes());
    };
    let (start, kind) = (out.len(), geometry.as_type());
    let code = match kind {
        GeometryType::Point(_) => 1,
        GeometryType::LineString(_) => 2,
        GeometryType::Polygon(_) => 3,
        GeometryType::MultiPoint(_) => 4,
        GeometryType::MultiLineString(_) => 5,
        GeometryType::MultiPolygon(_) => 6,
        _ => 7,
    };
    open(code, out);
    match kind {
        // GeoJSON has no empty point, and GDAL refuses one without numbers.
        GeometryType::Point(it) if it.coord().is_none() => {
            out.splice(start.., *b"null");
            return Ok(());
        }
        GeometryType::Point(it) => it.coord().map_or(Ok(()), |it| position(&it, out)),
        GeometryType::LineString(it) => line(it, out),
        GeometryType::Polygon(it) => polygon(it, out),
        GeometryType::MultiPoint(it) => {
            array(it.points().filter(|it| it.coord().is_some()), out, |it, out| {
                it.coord().map_or(Ok(()), |it| position(&it, out))
            })
        }
        GeometryType::MultiLineString(it) => array(it.line_strings(), out, line),
        GeometryType::MultiPolygon(it) => array(it.polygons(), out, polygon),
        GeometryType::GeometryCollection(it) => array(it.geometries(), out, write_object),
        _ => bail!("a geometry has no type of GeoJSON"),
    }?;
    out.push(b'}');
    Ok(())
}

fn array<T>(
    items: impl Iterator<Item = T>,
    out: &mut Vec<u8>,
    write: impl Fn(&T, &mut Vec<u8>) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    out.push(b'[');
    for (index, item) in items.enumerate() {
        out.extend((index > 0).then_some(b','));
        write(&item, out)?;
    }
    out.push(b']');
    Ok(())
}

fn position(coord: &impl CoordTrait<T = f64>, out: &mut Vec<u8>) -> anyhow::Result<()> {
    let has_z = matches!(coord.dim(), Dimensions::Xyz | Dimensions::Xyzm)
        && coord.nth_or_panic(2).is_finite();
    let numbers = (0..2 + usize::from(has_z)).map(|axis| coord.nth_or_panic(axis));
    array(numbers, out, |number, out| Ok(serde_json::to_writer(out, number)?))
}

fn line(line: &impl LineStringTrait<T = f64>, out: &mut Vec<u8>) -> anyhow::Result<()> {
    array(line.coords(), out, position)
}

fn polygon(polygon: &impl PolygonTrait<T = f64>, out: &mut Vec<u8>) -> anyhow::Result<()> {
    array(polygon.exterior().into_iter().chain(polygon.interiors()), out, line)
}
