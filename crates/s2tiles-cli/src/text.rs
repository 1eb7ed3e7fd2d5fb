//! Numbers and other people's text, for people to read.

use std::{
    fmt::Display,
    io::{self, Write},
};

use geocell_shell::printable;
use indicatif::{DecimalBytes, HumanCount};
use s2tiles_io::Summary;

/// Prints one line of a two-column table.
pub(crate) fn row(out: &mut impl Write, label: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, "{label:<13}{}", printable(&value.to_string()))
}

/// Prints where a tileset's bytes go.
pub(crate) fn sizes(out: &mut impl Write, summary: Summary) -> io::Result<()> {
    let Summary { tiles, distinct_tiles, tile_bytes, directory_bytes, file_bytes, .. } = summary;
    let rest = file_bytes.saturating_sub(tile_bytes + directory_bytes);
    row(out, "tiles", format!("{} ({} stored)", HumanCount(tiles), HumanCount(distinct_tiles)))?;
    row(out, "tile bytes", DecimalBytes(tile_bytes))?;
    row(out, "directories", DecimalBytes(directory_bytes))?;
    row(out, "the rest", DecimalBytes(rest))?;
    row(out, "in all", format!("{} ({file_bytes} bytes)", DecimalBytes(file_bytes)))?;
    if directory_bytes > file_bytes / 2 {
        let share = 100 * directory_bytes / file_bytes;
        writeln!(
            out,
            "\nDirectories take {share}% of this file, more than the tiles do. That is the cost of \
             S2Tiles\nfor sparse tiles: from zoom 10 on, nearly each one needs a directory of its own."
        )?;
    }
    Ok(())
}
