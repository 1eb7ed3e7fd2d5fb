//! The `geocell` command.

mod area;
mod cells;
mod destination;
mod flags;
mod h3;
mod inspect;
mod join;
mod list;
mod map;
mod messages;
mod output;
mod polygons;
mod progress;
mod ranges;
mod s2;
mod sizes;
mod tag;
mod twins;

use std::process::ExitCode;

use clap::Parser;
use geocell_shell::exit_at_bad_usage;

/// The system's allocator takes a page fault for each 4 KiB, which slows large figures and maps.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const AFTER_HELP: &str = "Examples:
  geocell s2 cell -34.6 -58.4 --level 12
  geocell h3 cell -34.6 -58.4 --res 7 | geocell h3 children --format geojson
  geocell inspect 8928308280fffff
  geocell tag places.csv --s2 30 --h3 9 -o tagged.csv
  geocell join trips.parquet --zones districts.geojson --take name
  geocell map places.csv hexagons.pmtiles --h3 7

Exit codes: 0 done, 1 failed, 2 bad usage.";

/// S2 and H3 cells of places, shapes and tables, maps of them, and joins.
#[derive(Parser)]
#[command(name = "geocell", version, max_term_width = 100, after_help = AFTER_HELP)]
enum Command {
    S2(s2::S2),
    H3(h3::H3),
    Inspect(inspect::Inspect),
    Tag(tag::Tag),
    Join(join::Join),
    Polygons(polygons::Polygons),
    Map(map::Map),
    #[command(after_help = "Example:\n  geocell completions bash > geocell.bash")]
    Completions(geocell_shell::Completions),
}

fn main() -> ExitCode {
    let command = Command::try_parse().unwrap_or_else(|error| exit_at_bad_usage(&error));
    let run = |out: destination::Out<'_>| match command {
        Command::S2(command) => command.run(out),
        Command::H3(command) => command.run(out),
        Command::Inspect(command) => command.run(out),
        Command::Tag(command) => command.run(out),
        Command::Join(command) => command.run(out),
        Command::Polygons(command) => command.run(out),
        Command::Map(command) => command.run(out),
        Command::Completions(command) => command.print::<Command>(out),
    };
    // Standard output is not locked, so that any thread can write to it.
    geocell_shell::run(
        std::io::stdout(),
        false,
        |out| run(out).map_err(messages::classify),
        messages::hints,
    )
}
