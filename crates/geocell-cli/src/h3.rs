use std::io::Write;

use anyhow::ensure;
use geocell_shell::{Out, Refusal, note};
use h3_grid::{
    CellIndex, Containment, Resolution, Traversal, fill, fill_compact, outline, uncompact,
};

use crate::{
    cells::{Area, Cells, Common},
    grid::Cell,
    map,
    output::{Format, Printer},
};

const EXAMPLES: &str = "Examples:
  geocell h3 cell 52.52 13.405 --res 9
  geocell h3 disk 891f1d4894bffff 2 | geocell h3 outline
  geocell h3 fill park.geojson --res 10 --format csv
  geocell h3 fill --bbox 176,-19,-178,-16 --res 5 --compact";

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
    /// The cells within K steps, the nearest first
    Disk(Around),
    /// The cells exactly K steps away
    Ring(Around),
    /// The fewest steps between two cells
    Distance(Pair),
    /// A shortest path, with both ends
    Path(Pair),
    /// The polygons that cells make up, as GeoJSON
    Outline(Cells),
    Fill(Fill),
}

#[derive(clap::Args)]
struct Around {
    /// The cell in the middle
    cell: String,
    /// The number of steps
    k: u32,
}

#[derive(clap::Args)]
struct Pair {
    /// The first cell
    a: String,
    /// The last cell, of the same resolution
    b: String,
}

/// The cells in polygons, whose edges are straight on the map
#[derive(clap::Args)]
struct Fill {
    #[command(flatten)]
    area: Area,
    /// The resolution
    #[arg(long, value_name = "N", value_parser = CellIndex::parse_size)]
    res: Resolution,
    /// Which cells belong
    #[arg(long, value_name = "RULE", default_value = "center")]
    containment: Rule,
    /// Give parents in place of whole families
    #[arg(long)]
    compact: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Rule {
    /// Those whose centre is inside
    Center,
    /// Those that are wholly inside
    Inside,
    /// Those that have any part inside
    Overlap,
}

impl H3 {
    pub(crate) fn run(self, out: &mut Out) -> anyhow::Result<()> {
        let (parse, format) = (CellIndex::argument, self.format);
        let mut print = |job: &mut dyn FnMut(&mut Printer<'_>) -> _| {
            Printer::with::<CellIndex>(out, format, job)
        };
        match self.action {
            Action::Common(action) => Printer::with::<CellIndex>(out, format, |it| action.run(it)),
            Action::Disk(Around { cell, k }) => print(&mut |it| it.cells(parse(&cell)?.disk(k))),
            Action::Ring(Around { cell, k }) => print(&mut |it| it.cells(parse(&cell)?.ring(k))),
            Action::Path(Pair { a, b }) => print(&mut |it| it.cells(parse(&a)?.path(parse(&b)?)?)),
            Action::Fill(action) => print(&mut |it| action.run(it)),
            Action::Distance(Pair { a, b }) => {
                ensure!(
                    format != Format::Geojson,
                    Refusal::Usage("a distance has no shape: try `path`".into())
                );
                let header = if format == Format::Csv { "distance\n" } else { "" };
                Ok(writeln!(out, "{header}{}", parse(&a)?.distance(parse(&b)?)?)?)
            }
            Action::Outline(cells) => {
                ensure!(
                    format != Format::Csv,
                    Refusal::Usage("an outline is always GeoJSON".into())
                );
                print_outline(out, cells.all()?)
            }
        }
    }
}

/// Cells of mixed sizes stand for their descendants of the finest.
fn print_outline(out: &mut Out, cells: Vec<CellIndex>) -> anyhow::Result<()> {
    const LIMIT: u64 = 100_000_000;
    let finest = cells.iter().map(|cell| cell.resolution()).max().unwrap_or(Resolution::MIN);
    let count = cells
        .iter()
        .fold(0_u64, |sum, cell| sum.saturating_add(cell.descendants(finest).remaining()));
    ensure!(
        count <= LIMIT,
        "these are {count} cells at resolution {finest}, and an outline takes up to {LIMIT}"
    );
    let polygons = outline(uncompact(cells, finest)?)?;
    let parts = polygons.iter().flat_map(|polygon| map::cut(polygon.rings().map(|(ring, _)| ring)));
    Ok(writeln!(
        out,
        r#"{{"type":"Feature","properties":{{}},"geometry":{}}}"#,
        map::geometry(&parts.collect::<Vec<_>>())
    )?)
}

impl Fill {
    fn run(&self, printer: &mut Printer<'_>) -> anyhow::Result<()> {
        let mut shapes = self.area.shapes()?;
        shapes.polygons.extend(self.area.bbox.iter().map(|&bounds| bounds.into()));
        ensure!(
            !shapes.polygons.is_empty(),
            "there are only points and lines, which have no inside to fill"
        );
        if !shapes.lines.is_empty() {
            note(
                "warning",
                format!("points and lines have no inside: {} left out", shapes.lines.len()),
            );
        }
        let containment = match self.containment {
            Rule::Center => Containment::Center,
            Rule::Inside => Containment::Inside,
            Rule::Overlap => Containment::Overlap,
        };
        if self.compact {
            printer.cells(fill_compact(&shapes.polygons, self.res, containment))
        } else {
            printer.cells(fill(&shapes.polygons, self.res, containment))
        }
    }
}
