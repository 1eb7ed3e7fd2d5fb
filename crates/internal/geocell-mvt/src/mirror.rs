//! A layer upside down.

use crate::{
    Error, Layer, Tile,
    feature::{GEOMETRY, Numbers},
    geometry::mirrored,
    layer::FEATURE,
    tile::LAYER,
    wire::{fields, put_bytes, put_packed},
};

/// Returns the tile with each `y` in the layer `name` counted from the opposite side.
///
/// # Errors
///
/// If that layer is damaged.
pub fn mirror(tile: &Tile<'_>, name: &str) -> Result<Vec<u8>, Error> {
    let mut result = Vec::new();
    for layer in tile.layers() {
        if layer.name() == name {
            put_bytes(&mut result, LAYER, &mirrored_body(layer)?);
        } else {
            result.extend_from_slice(layer.whole);
        }
    }
    result.extend(tile.extensions.concat());
    Ok(result)
}

fn mirrored_body(layer: &Layer<'_>) -> Result<Vec<u8>, Error> {
    let mut body = Vec::new();
    for field in fields(layer.body) {
        let field = field?;
        if field.number == FEATURE {
            put_bytes(&mut body, FEATURE, &mirrored_feature(field.bytes()?, layer.extent())?);
        } else {
            body.extend_from_slice(field.whole);
        }
    }
    Ok(body)
}

fn mirrored_feature(old: &[u8], extent: u32) -> Result<Vec<u8>, Error> {
    let mut numbers = Numbers::default();
    numbers.read(old)?;
    let others = fields(old).flatten().filter(|field| field.number != GEOMETRY);
    let mut new = Vec::from_iter(others.flat_map(|field| field.whole).copied());
    put_packed(&mut new, GEOMETRY, &mirrored(numbers.kind, &numbers.commands, extent)?);
    Ok(new)
}
