//! Numbers and other people's text, for people to read.

use std::{
    fmt::Display,
    io::{self, Write},
};

use geocell_shell::printable;
use indicatif::{DecimalBytes, HumanCount};

/// Prints one line of a two-column table.
pub(crate) fn row(out: &mut impl Write, label: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, "{label:<13}{}", printable(&value.to_string()))
}

/// Where a tileset's bytes go.
pub(crate) struct Sizes {
    pub(crate) tiles: u64,
    pub(crate) distinct_tiles: u64,
    pub(crate) tile_bytes: u64,
    pub(crate) directory_bytes: u64,
    pub(crate) file_bytes: u64,
}

impl Sizes {
    pub(crate) fn print(self, out: &mut impl Write) -> io::Result<()> {
        let Self { tiles, distinct_tiles, tile_bytes, directory_bytes, file_bytes } = self;
        row(
            out,
            "tiles",
            format_args!("{} ({} stored)", HumanCount(tiles), HumanCount(distinct_tiles)),
        )?;
        row(out, "tile bytes", DecimalBytes(tile_bytes))?;
        row(out, "directories", DecimalBytes(directory_bytes))?;
        row(
            out,
            "the rest",
            DecimalBytes(file_bytes.saturating_sub(tile_bytes + directory_bytes)),
        )?;
        row(out, "in all", format_args!("{} ({file_bytes} bytes)", DecimalBytes(file_bytes)))?;
        if directory_bytes > file_bytes / 2 {
            let share = 100 * directory_bytes / file_bytes;
            writeln!(
                out,
                "\nDirectories take {share}% of this file, more than the tiles do. That is the cost of S2Tiles"
            )?;
            writeln!(
                out,
                "for sparse tiles: from zoom 10 on, nearly each one needs a directory of its own."
            )?;
        }
        Ok(())
    }
}
