//! Numbers and other people's text, for people to read.

use std::{
    fmt::Display,
    io::{self, Write},
};

use geocell_shell::{note, printable};
use indicatif::{DecimalBytes, HumanCount};
use s2tiles_store::{Format, Location, Summary};

/// Prints one line of a two-column table.
pub(crate) fn row(out: &mut impl Write, label: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, "{label:<13}{}", printable(&value.to_string()))
}

/// Prints warnings about a tileset on standard error.
pub(crate) fn warn(location: &Location, warnings: &[String]) {
    for warning in warnings {
        note("warning", format!("{location}: {warning}"));
    }
}

/// Prints where a tileset's bytes go.
pub(crate) fn sizes(out: &mut impl Write, summary: Summary) -> io::Result<()> {
    let Summary { tiles, distinct_tiles, tile_bytes, directory_bytes, file_bytes, .. } = summary;
    let rest = file_bytes.saturating_sub(tile_bytes + directory_bytes);
    row(out, "tiles", format!("{} ({} stored)", HumanCount(tiles), HumanCount(distinct_tiles)))?;
    row(out, "tile bytes", DecimalBytes(tile_bytes))?;
    row(out, "directories", DecimalBytes(directory_bytes))?;
    row(out, "the rest", DecimalBytes(rest))?;
    row(out, "in all", format!("{} ({file_bytes} bytes)", DecimalBytes(file_bytes)))
}

/// Says so if an S2Tiles archive is mostly directories, and names the format that would not be.
pub(crate) fn directory_cost(
    out: &mut impl Write,
    format: Format,
    summary: Summary,
) -> io::Result<()> {
    let Summary { directory_bytes, file_bytes, .. } = summary;
    if format != Format::S2Tiles || directory_bytes <= file_bytes / 2 {
        return Ok(());
    }
    writeln!(
        out,
        "\nDirectories take {}% of this file, more than the tiles do. That is the cost of S2Tiles\n\
         for sparse tiles: from zoom 10 on, nearly each one needs a directory of its own.\n\
         The compact formats are PMTiles (.pmtiles) for Web Mercator, and S2-PMTiles (.s2pmtiles)\n\
         for tiles on S2 faces.",
        100 * directory_bytes / file_bytes
    )
}
