//! The jobs that leave each tile as it is.

use std::path::Path;

use s2tiles_io::{Metadata, TileKind};
use s2tiles_store::Store;
use serde_json::Value;

use crate::{
    Error, Options, Report, Selection,
    describe::{self, Claims},
    pipeline,
};

/// Copies all tiles and metadata from one store to another.
///
/// Zooms come from the tiles, as do bounds and a centre where there are none or they are false.
///
/// # Errors
///
/// If the input is not a sound tileset with at least one tile, the output's format cannot hold its
/// tiles, or the output cannot be written.
pub fn convert(
    input: impl AsRef<Path>,
    output: impl AsRef<Path>,
    options: &Options,
) -> Result<Report, Error> {
    merge(&[input], output, options)
}

/// Copies the tiles of a [`Selection`]. Where the input has an index, the work follows the size of
/// the selection and not of the input.
///
/// # Errors
///
/// As [`convert`], and if no tile is selected.
///
/// ```
/// # use s2tiles_convert::{LatLngBounds, Options, Selection, Zoom, extract};
/// # let folder = tempfile::tempdir()?;
/// # let world = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/world.mbtiles");
/// let fiji = Selection::new().bounds(LatLngBounds::new("-19,176".parse()?, "-16,-178".parse()?)?);
/// let (output, from_4) = (folder.path().join("fiji.pmtiles"), fiji.min_zoom(Zoom::new(4)?));
/// let report = extract(world, output, &from_4, &Options::new())?;
/// assert_eq!(report.summary.tiles, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn extract(
    input: impl AsRef<Path>,
    output: impl AsRef<Path>,
    selection: &Selection,
    options: &Options,
) -> Result<Report, Error> {
    pipeline::run(
        &[input.as_ref()],
        output.as_ref(),
        Some(selection),
        options,
        |mut job, inputs| {
            let (input, compression) = (&inputs[0], job.report.compression);
            job.check(&inputs, input.metadata())?;
            let mut spool = job.spool(compression)?;
            job.load(input, Some(selection.filter()), (&mut spool, compression))?;
            let tiles = job.sort(spool, || Error::NothingSelected)?;
            let claims = if selection.has_region() {
                Claims::Narrowed(selection.only_bounds())
            } else {
                Claims::Outdated
            };
            let metadata =
                describe::fit(input.metadata().clone(), &tiles, claims, &mut job.report.warnings);
            job.finish(tiles, metadata)
        },
    )
}

/// Copies the tiles of several stores into one. Their layers and attributions are united, and of
/// any other key the first value is kept.
///
/// # Errors
///
/// As [`convert`], and if vector tiles meet images, or different tiles meet at one address and
/// [`Options::on_conflict`] does not say which to keep.
pub fn merge(
    inputs: &[impl AsRef<Path>],
    output: impl AsRef<Path>,
    options: &Options,
) -> Result<Report, Error> {
    let paths: Vec<_> = inputs.iter().map(AsRef::as_ref).collect();
    pipeline::run(&paths, output.as_ref(), None, options, |mut job, inputs| {
        let (metadata, compression) =
            (united(&inputs, &mut job.report.warnings)?, job.report.compression);
        job.check(&inputs, &metadata)?;
        job.count(&inputs);
        let mut spool = job.spool(compression)?;
        for input in &inputs {
            job.load(input, None, (&mut spool, compression))?;
        }
        let empty = || {
            inputs
                .first()
                .map_or(Error::NothingSelected, |it| Error::input(it.location(), "it has no tiles"))
        };
        let tiles = job.sort(spool, empty)?;
        let claims = if inputs.len() == 1 { Claims::Checked } else { Claims::Outdated };
        let metadata = describe::fit(metadata, &tiles, claims, &mut job.report.warnings);
        job.finish(tiles, metadata)
    })
}

fn united(inputs: &[Store], warnings: &mut Vec<String>) -> Result<Metadata, Error> {
    let [first, others @ ..] = inputs else { return Ok(Metadata::new()) };
    let mut all = first.metadata().clone();
    for (name, metadata) in others.iter().map(|store| (store.location(), store.metadata())) {
        let is_image = |kind| matches!(kind, TileKind::Raster | TileKind::RasterDem);
        if let Some((ours, theirs)) =
            all.kind().zip(metadata.kind()).filter(|&(a, b)| is_image(a) != is_image(b))
        {
            return Err(Error::input(
                name,
                format!("its {theirs} tiles do not go with the {ours} tiles before it"),
            ));
        }
        if let Some((ours, theirs)) =
            all.extension().zip(metadata.extension()).filter(|(a, b)| a != b)
        {
            warnings.push(format!("{name}: its tiles are {theirs}, and the output says {ours}"));
        }
        let bounds = all.bounds().zip(metadata.bounds()).and_then(|(a, b)| describe::union([a, b]));
        for (key, theirs) in metadata.as_map() {
            let united = match (key.as_str(), all.remove(key), theirs) {
                ("attribution", Some(Value::String(ours)), Value::String(theirs))
                    if !ours.contains(theirs) =>
                {
                    if ours.is_empty() { theirs.clone() } else { format!("{ours}; {theirs}") }
                        .into()
                }
                ("vector_layers", Some(Value::Array(ours)), Value::Array(theirs)) => {
                    theirs.iter().fold(ours, with_layer).into()
                }
                (_, ours, _) => ours.unwrap_or_else(|| theirs.clone()),
            };
            all.insert(key, united);
        }
        // Counts of features were true of one input only.
        all.remove("mbtiles_tilestats");
        all.remove("bounds");
        bounds.inspect(|&bounds| all.set_bounds(bounds));
    }
    Ok(all)
}

fn with_layer(mut layers: Vec<Value>, layer: &Value) -> Vec<Value> {
    let Some(Value::Object(known)) = layers.iter_mut().find(|known| known["id"] == layer["id"])
    else {
        layers.push(layer.clone());
        return layers;
    };
    for (key, theirs) in layer.as_object().into_iter().flatten() {
        match (key.as_str(), known.entry(key).or_insert(theirs.clone())) {
            ("minzoom", ours) if theirs.as_f64() < ours.as_f64() => ours.clone_from(theirs),
            ("maxzoom", ours) if theirs.as_f64() > ours.as_f64() => ours.clone_from(theirs),
            ("fields", Value::Object(ours)) => {
                for (name, description) in theirs.as_object().into_iter().flatten() {
                    ours.entry(name).or_insert(description.clone());
                }
            }
            _ => {}
        }
    }
    layers
}
