use anyhow::ensure;
use geocell_shape::{
    flat::{draw_outline, to_geo},
    well_known::write_text,
};
use geocell_shell::{Refusal, one_of};
use geocell_table::{Cell, Covering, Grid, Output};
use h3_grid::{CellIndex, Containment, Resolution, Traversal};

use crate::{
    area::Area,
    cells::Common,
    destination::Out,
    flags::parse_size,
    list::{CellList, argument},
    output::{Format, Printer},
    sizes,
};

const EXAMPLES: &str = "Examples:
  geocell h3 cell 52.52 13.405 --res 9
  geocell h3 disk 891f1d4894bffff 2 | geocell h3 outline
  geocell h3 fill park.geojson --res 10 --format csv
  geocell h3 fill --bbox 176,-19,-178,-16 --res 5 --compact
  geocell h3 fill --circle 52.52,13.405,500 --res 9 --format wkt
  geocell h3 fill park.geojson --res 10 --containment overlap --each
  geocell h3 resolutions";

/// H3 cells
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct H3 {
    #[command(subcommand)]
    action: Action,
    #[arg(long, global = true, default_value = "text", help = Format::HELP)]
    format: Format,
}

#[derive(clap::Subcommand)]
enum Action {
    #[command(flatten)]
    Common(Common<CellIndex>),
    /// The cells within K steps of each cell, the nearest first
    #[command(override_usage = "geocell h3 disk [OPTIONS] [CELL]... <K>")]
    Disk(Around),
    /// The cells exactly K steps from each cell
    #[command(override_usage = "geocell h3 ring [OPTIONS] [CELL]... <K>")]
    Ring(Around),
    /// The fewest steps between two cells
    Distance(Pair),
    /// A shortest path, with both ends
    Path(Pair),
    /// The polygons that cells make up, as GeoJSON or WKT
    Outline(CellList),
    Fill(Fill),
    /// The number of cells of each resolution, and the mean area and edge of its hexagons
    Resolutions,
}

#[derive(clap::Args)]
#[command(mut_arg("cells", |cells| cells.value_name("CELL... K").required(true).help(
    "The cells in the middle or files that have them, and last the number of steps [default: cells on standard input]"
)))]
struct Around {
    #[command(flatten)]
    list: CellList,
}

impl Around {
    fn print<I: Iterator<Item = CellIndex>>(
        mut self,
        printer: Printer<'_>,
        around: fn(CellIndex, u32) -> I,
    ) -> anyhow::Result<()> {
        let last = self.list.cells.pop().unwrap_or_default();
        let k = last.parse().map_err(|_| {
            Refusal::Usage(format!(
                "the last argument is the number of steps, from 0 to {}, not {last:?}",
                u32::MAX
            ))
        })?;
        printer.each(self.list.read()?, |cell| Ok(around(cell, k)))
    }
}

#[derive(clap::Args)]
struct Pair {
    /// The first cell
    a: String,
    /// The last cell, of the same resolution
    b: String,
}

/// The cells in polygons, boxes and circles, and those that lines and points touch
#[derive(clap::Args)]
struct Fill {
    /// The resolution
    #[arg(long, value_name = "N", value_parser = parse_size::<CellIndex>)]
    res: Resolution,
    /// Which cells of an area belong
    #[arg(long, value_name = "RULE", default_value = "center", value_parser = one_of(&[
        ("center", Containment::Center, "Those whose centre is inside"),
        ("inside", Containment::Inside, "Those that are wholly inside"),
        ("overlap", Containment::Overlap, "Those that have any part inside"),
    ]))]
    containment: Containment,
    /// Give parents in place of whole families
    #[arg(long)]
    compact: bool,
    #[command(flatten)]
    area: Area,
}

impl H3 {
    pub(crate) fn run(self, out: Out<'_>) -> anyhow::Result<()> {
        let parse = argument::<CellIndex>;
        let format = self.format;
        let printer = Printer { out, format };
        match self.action {
            Action::Common(action) => action.run(printer),
            Action::Disk(around) => around.print(printer, Traversal::disk),
            Action::Ring(around) => around.print(printer, Traversal::ring),
            Action::Path(Pair { a, b }) => printer.cells(parse(&a)?.path(parse(&b)?)?),
            Action::Fill(fill) => fill.run(printer),
            Action::Resolutions => sizes::print(printer, Grid::H3),
            Action::Distance(Pair { a, b }) => {
                ensure!(
                    !matches!(format, Format::Geojson | Format::Wkt),
                    Refusal::Usage("a distance has no shape: try `path`".into())
                );
                let header = if format == Format::Csv { "distance\n" } else { "" };
                Ok(writeln!(printer.out, "{header}{}", parse(&a)?.distance(parse(&b)?)?)?)
            }
            Action::Outline(cells) => {
                ensure!(
                    format != Format::Csv,
                    Refusal::Usage("an outline is GeoJSON or WKT".into())
                );
                print_outline(printer, cells.all()?)
            }
        }
    }
}

fn print_outline(
    Printer { out, format }: Printer<'_>,
    cells: Vec<CellIndex>,
) -> anyhow::Result<()> {
    let polygons = Cell::outline(cells)?;
    if format != Format::Wkt {
        return Ok(Output::new(out, geocell_table::Format::GeoJsonLines).write_outline(&polygons)?);
    }
    Ok(writeln!(out, "{}", write_text(&to_geo(draw_outline(&polygons))))?)
}

impl Fill {
    fn run(self, printer: Printer<'_>) -> anyhow::Result<()> {
        let covering = if self.compact { Covering::H3Compact } else { Covering::H3 };
        let way_out = match self.containment {
            Containment::Overlap => "its polygons have no area",
            _ => "take a higher --res, or pass --containment overlap for all cells that touch it",
        };
        self.area.run::<CellIndex>(covering(self.res, self.containment), way_out, printer)
    }
}
