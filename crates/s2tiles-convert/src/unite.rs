//! The metadata of several tilesets as one.

use std::fmt::Display;

use s2tiles_io::{Metadata, TileKind};
use s2tiles_store::{Store, TileFormat};
use serde_json::{Map, Value};

use crate::{Error, Options, bounds, terrain};

/// How many sample values Tippecanoe lists for an attribute.
const SAMPLE_VALUES: usize = 100;

/// Layers, their statistics, credits and bounds are united. Of any other key, the first value is kept.
pub(crate) fn united(
    inputs: &[Store],
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Metadata, Error> {
    let [first, others @ ..] = inputs else { return Ok(Metadata::new()) };
    let mut all = first.metadata().clone();
    for other in others {
        let metadata = other.metadata();
        check_kind(&all, other)?;
        if !options.drops("encoding") {
            check_terrain(first, other)?;
        }
        warnings.extend(differences(first, other).map(|it| format!("{}: {it}", other.location())));
        let bounds = all.bounds().zip(metadata.bounds()).and_then(|(a, b)| bounds::union([a, b]));
        for (key, theirs) in metadata.as_map() {
            let ours = all.remove(key);
            all.insert(key, ours.map_or_else(|| theirs.clone(), |ours| value(key, ours, theirs)));
        }
        all.remove("bounds");
        bounds.inspect(|&bounds| all.set_bounds(bounds));
    }
    Ok(all)
}

/// A map tells one kind of image from another by its bytes, but takes other tiles at the metadata's word.
fn check_kind(all: &Metadata, next: &Store) -> Result<(), Error> {
    let refuse = |ours: &dyn Display, theirs: &dyn Display| {
        let reason = format!("its {theirs} tiles do not go with the {ours} tiles before it");
        Err(Error::input(next.location(), reason))
    };
    let both = [all, next.metadata()];
    match (both.map(Metadata::kind), both.map(TileFormat::stated)) {
        ([Some(ours), Some(theirs)], _) if is_image(ours) != is_image(theirs) => {
            refuse(&ours, &theirs)
        }
        (_, [Some(ours), Some(theirs)])
            if ours != theirs && !(ours.is_image() && theirs.is_image()) =>
        {
            refuse(&ours, &theirs)
        }
        _ => Ok(()),
    }
}

pub(crate) const fn is_image(kind: TileKind) -> bool {
    matches!(kind, TileKind::Raster | TileKind::RasterDem)
}

fn check_terrain(first: &Store, other: &Store) -> Result<(), Error> {
    let [ours, theirs] = [first, other].map(|input| terrain::encoding(input.metadata()));
    if ours == theirs {
        return Ok(());
    }
    let reason = format!(
        "its terrain encoding is {theirs}, and that of {} is {ours}: a map would read false heights from one of them",
        first.location()
    );
    Err(Error::MixedTerrain { location: other.location().clone(), reason })
}

/// What will make the tiles of `other` look wrong beside those of `first`, or theirs beside these.
fn differences<'a>(first: &'a Store, other: &'a Store) -> impl Iterator<Item = String> {
    let pair = [first, other];
    let extension = |input: &'a Store| {
        TileFormat::stated(input.metadata())
            .map(TileFormat::extension)
            .or(input.metadata().extension())
    };
    let format = match pair.map(extension) {
        [Some(ours), Some(theirs)] if ours != theirs => {
            Some(format!("its tiles are {theirs}, and the output says {ours}"))
        }
        _ => None,
    };
    let [ours, theirs] = pair.map(|it| *it.zooms().end());
    let zoom = (ours != theirs).then(|| {
        let (name, lower) = (first.location(), ours.min(theirs));
        format!("its maximum zoom is {theirs}, and that of {name} is {ours}: above zoom {lower}, a map shows only one of them")
    });
    let width = |input: &Store| {
        input.metadata().kind().filter(|&kind| is_image(kind))?;
        input.completed_metadata().ok()?.remove("tileSize")
    };
    let widths = width(first).zip(width(other)).filter(|(ours, theirs)| ours != theirs);
    let size = widths.map(|(ours, theirs)| {
        format!("its images are {theirs} pixels wide, and those of {} are {ours}", first.location())
    });
    [format, zoom, size].into_iter().flatten()
}

fn value(key: &str, ours: Value, theirs: &Value) -> Value {
    match (key, ours, theirs) {
        ("license", Value::String(ours), Value::String(theirs))
            if !ours.split("; ").any(|license| license == theirs) =>
        {
            joined(&ours, theirs)
        }
        ("attribution", Value::String(ours), Value::String(theirs)) if !ours.contains(theirs) => {
            joined(&ours, theirs)
        }
        (
            "attribution" | "attributions" | "layers",
            Value::Object(mut ours),
            Value::Object(theirs),
        ) => {
            add_missing(&mut ours, theirs);
            ours.into()
        }
        ("attribution", ours, _) if ours.is_object() || theirs.is_object() => {
            let html = |credit| {
                Metadata::from(Map::from_iter([(key.into(), credit)]))
                    .attribution_html()
                    .unwrap_or_default()
                    .into()
            };
            value(key, html(ours), &html(theirs.clone()))
        }
        ("vector_layers", Value::Array(ours), Value::Array(theirs)) => {
            theirs.iter().fold(ours, with_layer).into()
        }
        ("tilestats" | "mbtiles_tilestats", mut ours, _) if ours.get("layers").is_some() => {
            unite_list(&mut ours, theirs, ["layers", "layer", "layerCount"], unite_layer_stats);
            ours
        }
        (_, ours, _) => ours,
    }
}

/// Two texts with a semicolon between them, unless one is empty.
fn joined(ours: &str, theirs: &str) -> Value {
    let separator = if ours.is_empty() || theirs.is_empty() { "" } else { "; " };
    [ours, separator, theirs].concat().into()
}

fn add_missing(ours: &mut Map<String, Value>, theirs: &Map<String, Value>) {
    for (key, value) in theirs {
        ours.entry(key).or_insert_with(|| value.clone());
    }
}

/// Adds an item to `vector_layers`, or to the one there with its `id`.
pub(crate) fn with_layer(mut layers: Vec<Value>, layer: &Value) -> Vec<Value> {
    let Some(Value::Object(known)) = layers.iter_mut().find(|known| known["id"] == layer["id"])
    else {
        layers.push(layer.clone());
        return layers;
    };
    for (key, theirs) in layer.as_object().into_iter().flatten() {
        match (key.as_str(), known.entry(key).or_insert(theirs.clone()), theirs) {
            ("minzoom", ours, _) if theirs.as_f64() < ours.as_f64() => ours.clone_from(theirs),
            ("maxzoom", ours, _) if theirs.as_f64() > ours.as_f64() => ours.clone_from(theirs),
            ("fields", Value::Object(ours), Value::Object(theirs)) => unite_fields(ours, theirs),
            _ => {}
        }
    }
    layers
}

/// A field of two types has to be called a string, or GDAL reads its text as the number 0.
fn unite_fields(ours: &mut Map<String, Value>, theirs: &Map<String, Value>) {
    let is_a_type =
        |it: &Value| matches!(it.as_str(), Some("Number" | "Boolean" | "String" | "Mixed"));
    for (name, theirs) in theirs {
        let ours = ours.entry(name).or_insert_with(|| theirs.clone());
        if ours != theirs && is_a_type(ours) && is_a_type(theirs) {
            *ours = "String".into();
        }
    }
}

/// Unites the lists under the key `list`, whose items are named by `name`, and counts them under `count`.
fn unite_list(
    ours: &mut Value,
    theirs: &Value,
    [list, name, count]: [&str; 3],
    unite: fn(&mut Value, &Value),
) {
    let Some(Value::Array(items)) = ours.get_mut(list) else { return };
    for item in theirs[list].as_array().into_iter().flatten() {
        match items.iter_mut().find(|known| known.is_object() && known[name] == item[name]) {
            // Extracts of one tileset all have its statistics.
            Some(known) if known == item && list == "layers" => {}
            Some(known) => unite(known, item),
            None => items.push(item.clone()),
        }
    }
    ours[count] = items.len().into();
}

/// A feature that both tilesets have counts twice.
fn unite_layer_stats(ours: &mut Value, theirs: &Value) {
    if let Some((a, b)) = ours["count"].as_u64().zip(theirs["count"].as_u64()) {
        ours["count"] = a.saturating_add(b).into();
    }
    unite_list(ours, theirs, ["attributes", "attribute", "attributeCount"], unite_attribute_stats);
}

/// The `count` is that of the distinct values. From two samples, only a lower bound is known.
fn unite_attribute_stats(ours: &mut Value, theirs: &Value) {
    let mut count = ours["count"].as_u64().max(theirs["count"].as_u64()).unwrap_or(0);
    if let Some(Value::Array(values)) = ours.get_mut("values") {
        let new =
            theirs["values"].as_array().into_iter().flatten().filter(|it| !values.contains(it));
        let (new, room) = (Vec::from_iter(new.cloned()), values.len().max(SAMPLE_VALUES));
        values.extend(new);
        count = count.max(values.len() as u64);
        values.truncate(room);
    }
    ours["count"] = count.into();
    if ours["type"] != theirs["type"] {
        ours["type"] = "mixed".into();
    }
    for (key, sign) in [("min", -1.0), ("max", 1.0)] {
        let beyond = |value: &Value| value[key].as_f64().map(|it| sign * it);
        if beyond(theirs) > beyond(ours) {
            ours[key] = theirs[key].clone();
        }
    }
}
