//! The jobs that leave each tile at its address.

use std::path::Path;

use s2tiles_io::{Metadata, SortedTiles};
use s2tiles_store::{Format, Store, TileFormat};

use crate::{
    Error, Options, Report, Selection, conflicts,
    describe::{self, Claims},
    layers,
    outdated::{self, Change},
    pipeline::{self, Job},
    unite::united,
};

/// Copies all tiles and metadata from one store to another.
///
/// Zooms come from the tiles, as do bounds and a centre where there are none or they are false, and
/// `vector_layers` where there are none. A [mirrored layer](Store::mirrored_layer) is turned upright.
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
    let work = |job: Job<'_>, inputs: Vec<Store>| copy(job, &inputs, Some(selection));
    pipeline::run(&[input.as_ref()], output.as_ref(), Some(selection), options, work)
}

/// Copies the tiles of several stores into one. Their layers, `tilestats` and attributions are
/// united, and of any other key the first value is kept.
///
/// # Errors
///
/// As [`convert`], and if the tiles are of different kinds or terrain encodings, or different tiles
/// meet at one address and neither [`Options::on_conflict`] nor [`Options::join_on_conflict`] settles that.
pub fn merge(
    inputs: &[impl AsRef<Path>],
    output: impl AsRef<Path>,
    options: &Options,
) -> Result<Report, Error> {
    let paths: Vec<_> = inputs.iter().map(AsRef::as_ref).collect();
    pipeline::run(&paths, output.as_ref(), None, options, |job, inputs| copy(job, &inputs, None))
}

fn copy(
    mut job: Job<'_>,
    inputs: &[Store],
    selection: Option<&Selection>,
) -> Result<Report, Error> {
    let (filter, compression) = (&job.options.layers, job.report.compression);
    let mut metadata = united(inputs, job.options, &mut job.report.warnings)?;
    job.check(inputs, &metadata)?;
    if filter.is_active() || job.options.joins {
        layers::check_vector(inputs)?;
    }
    if !inputs.iter().any(|input| filter.needs_inventory(input)) {
        filter.check(&metadata)?;
    }
    if selection.is_none() {
        job.count(inputs);
    }

    let mut spool = job.spool(compression)?;
    for input in inputs {
        job.load(input, selection.map(Selection::filter), (&mut spool, compression))?;
    }
    layers::list(&mut metadata, &job.findings.inventory);
    filter.check(&metadata)?;
    if filter.is_active() {
        layers::retain(&mut metadata, |name| filter.keeps(name));
    }
    let tiles = job.sort(spool, || match (inputs, selection) {
        ([input, ..], _) if filter.is_active() && job.report.empty_tiles > 0 => {
            Error::input(input.location(), "no tile has a layer that is kept")
        }
        ([input, ..], None) => Error::input(input.location(), "it has no tiles"),
        _ => Error::NothingSelected,
    })?;
    let tiles = settled(&mut job, tiles, inputs)?;
    if job.report.lost_tiles > 0
        || (selection.is_some() && layers::has_other_zooms(&metadata, &tiles))
    {
        unlist_absent_layers(&mut metadata, &tiles, &mut job.report.warnings)?;
    }

    let claims = match selection {
        Some(selection) if selection.has_region() => Claims::Narrowed(selection.only_bounds()),
        None if inputs.len() == 1 && !filter.is_active() => Claims::Checked,
        _ => Claims::Outdated,
    };
    let Report { empty_tiles, invalid_tiles, lost_tiles, joined_tiles, .. } = job.report;
    let change = match claims {
        Claims::Checked
            if job.findings.has_changes
                || empty_tiles + invalid_tiles + lost_tiles + joined_tiles > 0 =>
        {
            Change::Bytes
        }
        Claims::Checked => Change::Nothing,
        _ => Change::Addresses,
    };
    outdated::renew(&mut metadata, &tiles, change);
    warn_of_findings(&mut job, &metadata);
    let metadata = describe::fit(metadata, &tiles, claims, &mut job.report.warnings)?;
    job.finish(tiles, &metadata)
}

/// Joins the tiles that share an address, or else counts those that lost.
fn settled(job: &mut Job<'_>, tiles: SortedTiles, inputs: &[Store]) -> Result<SortedTiles, Error> {
    if job.options.joins && tiles.rivals().next().is_some() {
        return conflicts::join(job, &tiles, inputs);
    }
    job.report.lost_tiles = conflicts::count_lost(&tiles)?;
    Ok(tiles)
}

fn unlist_absent_layers(
    metadata: &mut Metadata,
    tiles: &SortedTiles,
    warnings: &mut Vec<String>,
) -> Result<(), Error> {
    if TileFormat::stated(metadata) == Some(TileFormat::Mvt)
        && let Some(names) = layers::names_in(tiles)?
    {
        let gone = metadata.vector_layers().filter(|layer| !names.contains(layer.id()));
        warnings.extend(
            gone.map(|layer| format!("no tile that is kept has the layer {:?}", layer.id())),
        );
        layers::retain(metadata, |name| names.contains(name));
    }
    Ok(())
}

fn warn_of_findings(job: &mut Job<'_>, metadata: &Metadata) {
    let Job { findings, output, report, .. } = job;
    if let Some((address, reason)) = &findings.unlisted {
        report
            .warnings
            .push(format!("the list of layers may be incomplete: tile {address}: {reason}"));
    }
    // A folder gives each image its own extension.
    if findings.images.len() > 1 && output.format() != Format::Folder {
        let all = Vec::from_iter(findings.images.iter().copied()).join(" and ");
        let stated = TileFormat::stated(metadata).map_or("neither", TileFormat::extension);
        report.warnings.push(format!(
            "the tiles are {all}, and the metadata can name only one format: {stated}"
        ));
    }
}
