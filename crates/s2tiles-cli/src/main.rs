//! The `s2tiles` command. Each subcommand has a module with its arguments and its printing.

mod convert;
mod hint;
mod list;
mod show;
mod text;
mod tile;
mod verify;

use std::{
    io,
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::Context;
use clap::Parser;
use s2tiles_io::Reader;

/// Convert, inspect and read S2Tiles archives.
#[derive(Parser)]
#[command(
    name = "s2tiles",
    version,
    max_term_width = 100,
    after_help = "Exit codes: 0 done, 1 failed, 2 bad usage, 3 the tile is absent."
)]
enum Command {
    Convert(convert::Convert),
    Show(show::Show),
    List(list::List),
    Tile(tile::Tile),
    Verify(verify::Verify),
}

/// The argument of the subcommands that read an archive.
#[derive(clap::Args)]
struct Archive {
    /// An S2Tiles archive
    #[arg(value_name = "ARCHIVE")]
    path: PathBuf,
}

impl Archive {
    /// Opens the archive for `job`, and names it in any error of reading.
    fn with<T>(&self, job: impl FnOnce(&Reader) -> anyhow::Result<T>) -> anyhow::Result<T> {
        let name = || Path::display(&self.path).to_string();
        job(&Reader::open(&self.path).with_context(name)?)
            .map_err(|error| if error.is::<io::Error>() { error } else { error.context(name()) })
    }
}

fn main() -> ExitCode {
    let command = |out: &mut _| match Command::parse() {
        Command::Convert(command) => command.run(out),
        Command::Show(command) => command.run(out),
        Command::List(command) => command.run(out),
        Command::Tile(command) => command.run(out),
        Command::Verify(command) => command.run(out),
    };
    geocell_shell::run(false, command, hint::hint)
}
