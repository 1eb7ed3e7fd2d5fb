use geocell_shell::Refusal;
use s2_region::{CellId, Coverer, Level, Region, Shape};

use crate::{
    Out,
    area::{Area, Rule},
    cells::Common,
    grid::Cell,
    output::{Format, Printer},
    sizes,
};

const EXAMPLES: &str = "Examples:
  geocell s2 cell 52.52 13.405 --level 12
  geocell s2 neighbors 47a851f --format geojson
  geocell s2 cover park.geojson --max-cells 20 --max-level 18
  geocell s2 cover --bbox 5.9,45.8,10.5,47.8 --level 8
  geocell s2 cover park.geojson --level 14 --each
  geocell s2 levels";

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
    /// The number of cells of each level, and their mean area and edge
    Levels,
}

/// The cells that cover polygons, lines, points, boxes and circles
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
        match self.action {
            Action::Common(action) => {
                Printer::with::<CellId>(out, self.format, |it| action.run(it))
            }
            Action::Cover(cover) => cover.area.run(&cover, out, self.format),
            Action::Levels => sizes::print::<CellId>(out, self.format, Level::all()),
        }
    }
}

impl Rule for Cover {
    type Cell = CellId;

    fn cells(
        &self,
        shape: &Shape,
        marks_interior: bool,
        mut visit: impl FnMut(CellId, bool) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let region = Region::shape(shape)
            .map_err(|error| anyhow::anyhow!("{error}, or pass --edges straight"))?;
        let coverer = Coverer::new().min_level(self.min_level).max_level(self.max_level);
        let coverer = coverer.level_step(self.level_step).max_cells(self.max_cells);
        let usage = |error: s2_region::Error| Refusal::Usage(error.to_string());
        let mut cells: Box<dyn Iterator<Item = CellId>> = match (self.level, self.interior) {
            (Some(level), false) => Box::new(region.cells(level)),
            (Some(level), true) => Box::new(region.interior_cells(level)),
            (None, false) => Box::new(coverer.covering(&region).map_err(usage)?.into_iter()),
            (None, true) => {
                Box::new(coverer.interior_covering(&region).map_err(usage)?.into_iter())
            }
        };
        if marks_interior && !self.interior {
            region.with_interior(cells).try_for_each(|(cell, is_interior)| visit(cell, is_interior))
        } else {
            cells.try_for_each(|cell| visit(cell, self.interior))
        }
    }

    fn way_out(&self) -> &'static str {
        "take smaller cells, or leave out --interior for all that touch it"
    }
}
