//! The `geocell` command.

mod area;
mod cells;
mod drawing;
mod grid;
mod h3;
mod inspect;
mod list;
mod output;
mod s2;
mod sizes;
mod table;
mod tag;

use std::process::ExitCode;

use clap::Parser;

const AFTER_HELP: &str = "Examples:
  geocell s2 cell -34.6 -58.4 --level 12
  geocell h3 cell -34.6 -58.4 --res 7 | geocell h3 children --format geojson
  geocell inspect 8928308280fffff
  geocell tag places.csv --s2 30 --h3 9 -o tagged.csv

Exit codes: 0 done, 1 failed, 2 bad usage.";

/// S2 and H3 cells of places, shapes and tables.
#[derive(Parser)]
#[command(name = "geocell", version, max_term_width = 100, after_help = AFTER_HELP)]
enum Command {
    S2(s2::S2),
    H3(h3::H3),
    Inspect(inspect::Inspect),
    Tag(tag::Tag),
    #[command(after_help = "Example:\n  geocell completions bash > geocell.bash")]
    Completions(geocell_shell::Completions),
}

fn main() -> ExitCode {
    let command = |out: &mut _| match Command::parse() {
        Command::S2(command) => command.run(out),
        Command::H3(command) => command.run(out),
        Command::Inspect(command) => command.run(out),
        Command::Tag(command) => command.run(out),
        Command::Completions(command) => command.print::<Command>(out),
    };
    geocell_shell::run(false, command, tag::hint)
}
