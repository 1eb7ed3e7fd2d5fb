//! Which compression an output gets, going by what its readers can open.

use s2tiles_io::Compression;
use s2tiles_store::{Format, Store, TileFormat, TileKind};

/// Returns the `chosen` compression or else the default, and a warning if common readers fail at it.
pub(crate) fn choose(
    chosen: Option<Compression>,
    inputs: &[Store],
    format: Format,
) -> (Compression, Option<String>) {
    let stated = inputs.iter().find_map(|input| TileFormat::stated(input.metadata()));
    let is_vector = stated.map(TileFormat::kind) == Some(TileKind::Vector);
    let is_image = stated.is_some_and(TileFormat::is_image);
    let place = match format {
        Format::PmTiles | Format::MbTiles => Some(format.name()),
        Format::Folder => Some("a folder"),
        _ => None,
    };
    let compression =
        chosen.unwrap_or(match inputs.first().map_or(Compression::None, Store::compression) {
            _ if is_vector && format == Format::MbTiles => Compression::Gzip,
            _ if is_image && format != Format::S2Tiles => Compression::None,
            Compression::Brotli | Compression::Zstd if place.is_some() => Compression::Gzip,
            own => own,
        });
    let Some(place) = place else { return (compression, None) };
    let (what, remedy) = match compression {
        Compression::None => return (compression, None),
        _ if is_image => ("images", Compression::None),
        Compression::Brotli | Compression::Zstd => ("tiles", Compression::Gzip),
        _ => return (compression, None),
    };
    let fault = format!("common readers cannot open {what} with {compression} in {place}");
    (compression, Some(format!("{fault}: choose the compression {remedy}")))
}
