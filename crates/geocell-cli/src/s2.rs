use geocell_shell::{Out, Refusal};
use s2_region::{CellId, Coverer, Level, Region};

use crate::{
    cells::{Area, Common},
    grid::Cell,
    output::{Format, Printer},
};

const EXAMPLES: &str = "Examples:
  geocell s2 cell 52.52 13.405 --level 12
  geocell s2 neighbors 47a851f --format geojson
  geocell s2 cover park.geojson --max-cells 20 --max-level 18
  geocell s2 cover --bbox 5.9,45.8,10.5,47.8 --level 8";

/// S2 cells
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct S2 {
    #[command(subcommand)]
    action: Action,
    #[arg(long, global = true, default_value = "text", help = Format::HELP)]
    format: Format,
}

#[derive(clap::Subcommand)]
enum Action {
    #[command(flatten)]
    Common(Common<CellId>),
    Cover(Cover),
}

/// The cells that cover shapes, whose edges are great circles
#[derive(clap::Args)]
struct Cover {
    #[command(flatten)]
    area: Area,
    /// All cells of this one level, however many
    #[arg(long, value_name = "N", value_parser = CellId::parse_size, conflicts_with_all = ["min_level", "max_level", "level_step", "max_cells"])]
    level: Option<Level>,
    /// The level of the largest cells
    #[arg(long, value_name = "N", value_parser = CellId::parse_size, default_value = "0")]
    min_level: Level,
    /// The level of the smallest cells
    #[arg(long, value_name = "N", value_parser = CellId::parse_size, default_value = "30")]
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
}

impl S2 {
    pub(crate) fn run(self, out: &mut Out) -> anyhow::Result<()> {
        Printer::with::<CellId>(out, self.format, |printer| match self.action {
            Action::Common(action) => action.run(printer),
            Action::Cover(action) => action.run(printer),
        })
    }
}

impl Cover {
    fn run(self, printer: &mut Printer<'_>) -> anyhow::Result<()> {
        let shapes = self.area.shapes()?;
        let (polygons, lines) = (
            shapes.polygons.iter().map(Region::polygon),
            shapes.lines.iter().map(|it| Region::line(it)),
        );
        let region = polygons
            .chain(lines)
            .chain(self.area.bbox.iter().map(|&bounds| Ok(bounds.into())))
            .collect::<Result<Region, _>>()?;
        let coverer = Coverer::new().min_level(self.min_level).max_level(self.max_level);
        let coverer = coverer.level_step(self.level_step).max_cells(self.max_cells);
        let cells = match (self.level, self.interior) {
            (Some(level), false) => return printer.cells(region.cells(level)),
            (Some(level), true) => return printer.cells(region.interior_cells(level)),
            (None, false) => coverer.covering(&region),
            (None, true) => coverer.interior_covering(&region),
        };
        printer.cells(cells.map_err(|error| Refusal::Usage(error.to_string()))?)
    }
}
