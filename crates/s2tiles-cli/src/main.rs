//! The `s2tiles` command. Each subcommand has a module with its arguments and its printing.

mod access;
mod arguments;
mod converting;
mod edit;
mod hint;
mod list;
mod region;
mod secrets;
mod serve;
mod show;
mod sizes;
mod stats;
mod text;
mod tile;
mod verify;
mod writing;

use std::process::ExitCode;

use clap::Parser;
use geocell_shell::exit_at_bad_usage;

const AFTER_HELP: &str = "Examples:
  s2tiles convert world.mbtiles world.s2tiles
  s2tiles tile world.s2tiles --at -34.6,-58.4 --zoom 3 > tile.pbf
  s2tiles serve world.s2tiles

Exit codes: 0 done, 1 failed, 2 bad usage, 3 the tile is absent.";

/// Convert, inspect and serve tilesets: S2Tiles, PMTiles, S2-PMTiles, MBTiles and folders of tiles.
#[derive(Parser)]
#[command(name = "s2tiles", version, max_term_width = 100, after_help = AFTER_HELP)]
enum Command {
    Convert(converting::Convert),
    Extract(converting::Extract),
    Merge(converting::Merge),
    Reproject(converting::Reproject),
    Edit(edit::Edit),
    Show(show::Show),
    List(list::List),
    Tile(tile::Tile),
    Verify(verify::Verify),
    Serve(serve::Serve),
    #[command(after_help = "Example:\n  s2tiles completions bash > s2tiles.bash")]
    Completions(geocell_shell::Completions),
}

fn main() -> ExitCode {
    let command = Command::try_parse()
        .unwrap_or_else(|error| exit_at_bad_usage(&secrets::hide_headers(error)));
    let has_own_signals = matches!(command, Command::Serve(_));
    let run = |out: &mut _| match command {
        Command::Convert(command) => command.run(out),
        Command::Extract(command) => command.run(out),
        Command::Merge(command) => command.run(out),
        Command::Reproject(command) => command.run(out),
        Command::Edit(command) => command.run(),
        Command::Show(command) => command.run(out),
        Command::List(command) => command.run(out),
        Command::Tile(command) => command.run(out),
        Command::Verify(command) => command.run(out),
        Command::Serve(command) => command.run(out),
        Command::Completions(command) => command.print::<Command>(out),
    };
    geocell_shell::run(std::io::stdout().lock(), has_own_signals, run, hint::hint)
}
