//! The `s2tiles` command. Each subcommand has a module with its arguments and its printing.

mod convert;
mod failure;
mod list;
mod show;
mod text;
mod tile;
mod verify;

use std::{
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::Context;
use clap::Parser;
use s2tiles_io::Reader;

/// Convert, inspect and read S2Tiles archives.
#[derive(Parser)]
#[command(name = "s2tiles", version, max_term_width = 100, after_help = failure::EXIT_CODES)]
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
    let out = &mut BufWriter::new(io::stdout().lock());
    let result = match Command::parse() {
        Command::Convert(command) => command.run(out),
        Command::Show(command) => command.run(out),
        Command::List(command) => command.run(out),
        Command::Tile(command) => command.run(out),
        Command::Verify(command) => command.run(out),
    };
    let flushed = out.flush().map_err(anyhow::Error::from);
    result.and(flushed).map_or_else(|error| failure::report(&error), |()| ExitCode::SUCCESS)
}
