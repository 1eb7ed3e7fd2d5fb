//! The flags for reading a table once more, for the other file of a join: `--zones-encoding`, `--sites-lat` and so on.
//!
//! They are made from the table's own, so the two sets cannot drift apart.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, Parser, parser::ValueSource};
use geocell_shell::Refusal;
use geocell_table::Settings;

use crate::{flags::PlaceFlags, messages::Side};

/// Each twin that was given: its side, and the argument that it stands for, such as `--encoding=latin1`.
pub(crate) struct Twins(Vec<(Side, String)>);

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Originals {
    #[command(flatten)]
    places: PlaceFlags,
}

/// Each flag for reading a table, with each side and the name of its twin there.
fn all() -> impl Iterator<Item = (Arg, Side, String)> {
    let flags = Vec::from_iter(PlaceFlags::augment_args(Command::new("")).get_arguments().cloned());
    flags.into_iter().flat_map(|flag| {
        [Side::Zones, Side::Sites].map(|side| {
            let name = format!("{}-{}", side.name(), flag.get_long().unwrap_or_default());
            (flag.clone(), side, name)
        })
    })
}

impl Twins {
    pub(crate) fn settings(&self, side: Side) -> anyhow::Result<Settings> {
        let arguments =
            self.0.iter().filter(|&&(own, _)| own == side).map(|(_, argument)| argument);
        // Each value has been checked, so only a conflict is left.
        let conflict = || {
            Refusal::Usage(format!(
                "--{0}-point cannot be used with --{0}-lat or --{0}-lon",
                side.name()
            ))
        };
        Ok(Originals::try_parse_from(arguments).map_err(|_| conflict())?.places.of_places())
    }
}

impl Args for Twins {
    fn augment_args(command: Command) -> Command {
        command.args(all().map(|(flag, side, name)| {
            let other = if side == Side::Zones { Side::Sites } else { Side::Zones };
            Arg::new(&name)
                .long(name)
                .action(flag.get_action().clone())
                .value_parser(flag.get_value_parser().clone())
                .conflicts_with(other.name())
                .hide(true)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Twins {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for (flag, side, name) in
            all().filter(|(.., name)| matches.value_source(name) == Some(ValueSource::CommandLine))
        {
            let long = flag.get_long().unwrap_or_default();
            for value in matches.get_raw(&name).into_iter().flatten() {
                let takes_value = flag.get_action().takes_values();
                given.push((
                    side,
                    if takes_value {
                        format!("--{long}={}", value.display())
                    } else {
                        format!("--{long}")
                    },
                ));
            }
        }
        Ok(Self(given))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|twins| *self = twins)
    }
}
