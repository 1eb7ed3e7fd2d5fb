use clap::{ValueEnum, builder::PossibleValue};
use geocell_shell::Refusal;
use geocell_table::{CellId, Coverer, Covering, Grid, Level};

use crate::{
    area::Area,
    cells::Common,
    destination::Out,
    flags::parse_size,
    output::{Format, Printer},
    sizes,
};

const EXAMPLES: &str = "Examples:
  geocell s2 cell 52.52 13.405 --level 12
  geocell s2 neighbors 47a851f --format geojson
  geocell s2 cover park.geojson --max-cells 20 --max-level 18
  geocell s2 cover --bbox 5.9,45.8,10.5,47.8 --level 8
  geocell s2 cover park.geojson --level 14 --each
  geocell s2 cover --circle 52.52,13.405,500 --format ranges --ids signed
  geocell s2 levels";

/// S2 cells
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct S2 {
    #[command(subcommand)]
    action: Action,
    #[arg(long, global = true, default_value = "text", help = format!("{}. {RANGES_HELP}", Format::HELP))]
    format: S2Format,
}

const RANGES_HELP: &str =
    "Ranges is a covering as lines of MIN,MAX: unsigned IDs, unless --ids says otherwise";

#[derive(Clone, Copy)]
enum S2Format {
    Cells(Format),
    Ranges,
}

impl ValueEnum for S2Format {
    fn value_variants<'a>() -> &'a [Self] {
        use Format::{Csv, Geojson, Json, Text, Wkt};
        &[
            Self::Cells(Text),
            Self::Cells(Csv),
            Self::Cells(Json),
            Self::Cells(Geojson),
            Self::Cells(Wkt),
            Self::Ranges,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Cells(format) => format.to_possible_value(),
            Self::Ranges => Some("ranges".into()),
        }
    }
}

#[derive(clap::Subcommand)]
enum Action {
    #[command(flatten)]
    Common(Common<CellId>),
    Cover(Cover),
    /// The number of cells of each level, and their mean area and edge
    Levels,
}

/// The cells that cover polygons, lines, points, boxes and circles
#[derive(clap::Args)]
struct Cover {
    /// All cells of this one level, however many
    #[arg(long, value_name = "N", value_parser = parse_size::<CellId>, conflicts_with_all = ["min_level", "max_level", "level_step", "max_cells"])]
    level: Option<Level>,
    /// The level of the largest cells
    #[arg(long, value_name = "N", value_parser = parse_size::<CellId>, default_value = "0")]
    min_level: Level,
    /// The level of the smallest cells
    #[arg(long, value_name = "N", value_parser = parse_size::<CellId>, default_value = "30")]
    max_level: Level,
    /// Use only every second or third level
    #[arg(long, value_name = "N", default_value = "1")]
    level_step: u8,
    /// The most cells, unless the minimum level needs more
    #[arg(long, value_name = "N", default_value = "8")]
    max_cells: usize,
    /// Only cells that are wholly inside
    #[arg(long)]
    interior: bool,
    #[command(flatten)]
    area: Area,
}

impl S2 {
    pub(crate) fn run(self, out: Out<'_>) -> anyhow::Result<()> {
        match (self.action, self.format) {
            (Action::Cover(cover), format) => cover.run(out, format),
            (_, S2Format::Ranges) => {
                Err(Refusal::Usage("only `s2 cover` gives ranges".into()).into())
            }
            (Action::Common(action), S2Format::Cells(format)) => {
                action.run(Printer { out, format })
            }
            (Action::Levels, S2Format::Cells(format)) => {
                sizes::print(Printer { out, format }, Grid::S2)
            }
        }
    }
}

impl Cover {
    fn run(self, out: Out<'_>, format: S2Format) -> anyhow::Result<()> {
        let coverer = Coverer::new().min_level(self.min_level).max_level(self.max_level);
        let coverer = coverer.level_step(self.level_step).max_cells(self.max_cells);
        let covering = match (self.level, self.interior) {
            (Some(level), false) => Covering::S2Level(level),
            (Some(level), true) => Covering::S2InteriorLevel(level),
            (None, false) => Covering::S2Mixed(coverer),
            (None, true) => Covering::S2InteriorMixed(coverer),
        };
        let way_out = "take smaller cells, or leave out --interior for all that touch it";
        match format {
            S2Format::Cells(format) => {
                self.area.run::<CellId>(covering, way_out, Printer { out, format })
            }
            S2Format::Ranges => self.area.print_ranges(covering, way_out, out),
        }
    }
}
