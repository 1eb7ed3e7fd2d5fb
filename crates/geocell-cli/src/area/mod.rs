//! From shapes to cells, in either grid: all together, or feature by feature.

mod columns;
mod each;
mod rows;

use std::path::PathBuf;

use anyhow::ensure;
use geocell_shell::{Doubts, Out, Reading, Refusal, counted, note, parse_bbox, parse_circle};
use s2_region::{Circle, LatLngBounds, Shape};

use crate::{
    grid::Cell,
    output::{Format, Printer, Subject},
};

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("shapes").required(true).multiple(true).args(["file", "bbox", "circle"]))]
pub(crate) struct Area {
    /// GeoJSON, WKT or WKB; - is standard input
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// A box in degrees, across the antimeridian if WEST is above EAST; may be repeated
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", value_parser = parse_bbox, allow_hyphen_values = true)]
    bbox: Vec<LatLngBounds>,
    /// All within a distance of a place; may be repeated
    #[arg(long, value_name = "LAT,LON,METRES", value_parser = parse_circle, allow_hyphen_values = true)]
    circle: Vec<Circle>,
    /// Give a row for each feature and cell, with the feature's ID and properties, and whether the
    /// cell is wholly inside. The header of CSV waits for the first 64 MiB of a pipe
    #[arg(long)]
    each: bool,
    #[command(flatten)]
    reading: Reading,
}

/// A way to find the cells of a shape.
pub(crate) trait Rule: Sync {
    type Cell: Cell;

    /// Gives each cell to `visit`, and if `marks_interior`, whether it is wholly inside.
    fn cells(
        &self,
        shape: &Shape,
        marks_interior: bool,
        visit: impl FnMut(Self::Cell, bool) -> anyhow::Result<()>,
    ) -> anyhow::Result<()>;

    /// The way to get cells for a shape that has none by this rule.
    fn way_out(&self) -> &'static str;

    /// By how many metres its edges may have been meant otherwise.
    fn doubt_m(&self, _: &Shape) -> f64 {
        0.0
    }
}

/// What the user should hear of once the cells are printed.
#[derive(Clone, Copy, Default)]
struct Tally {
    doubts: Doubts,
    /// The shapes that got no cell.
    barren: u64,
    /// The widest gap between the two kinds of edges that was wider than a cell of its shape.
    gap_m: f64,
    /// The texts that a spreadsheet would have run.
    formulas: u64,
}

impl Tally {
    /// Runs a rule on one shape.
    fn cells<R: Rule>(
        &mut self,
        rule: &R,
        shape: &Shape,
        marks_interior: bool,
        mut visit: impl FnMut(R::Cell, bool) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut finest = None;
        rule.cells(shape, marks_interior, |cell, is_interior| {
            finest = finest.max(Some(cell.size()));
            visit(cell, is_interior)
        })?;
        match finest.map(|size| (rule.doubt_m(shape), R::Cell::average_edge_m(size))) {
            None => self.barren += u64::from(!shape.is_empty()),
            Some((gap_m, edge_m)) if gap_m > edge_m => self.gap_m = self.gap_m.max(gap_m),
            Some(_) => {}
        }
        Ok(())
    }

    fn add(&mut self, other: Self) {
        self.doubts += other.doubts;
        self.barren += other.barren;
        self.gap_m = self.gap_m.max(other.gap_m);
        self.formulas += other.formulas;
    }

    fn report(self, rule: &impl Rule, is_for_each: bool) {
        self.doubts.report();
        if self.doubts.legacy_features > 0 {
            let features = counted(self.doubts.legacy_features, "feature");
            note(
                "warning",
                format!("the text of {features} is not UTF-8, and is read as Windows-1252"),
            );
        }
        if self.gap_m > 0.0 {
            let gap = if self.gap_m < 1e3 {
                format!("{:.2} m", self.gap_m)
            } else {
                format!("{:.1} km", self.gap_m / 1e3)
            };
            let message = format!(
                "edges are taken as great circles, which are up to {gap} from straight lines on \
                 the map: say which are meant with --edges straight|great-circle"
            );
            note("warning", message);
        }
        if self.formulas > 0 {
            let texts = counted(self.formulas, "text");
            note(
                "note",
                format!(
                    "put ' before {texts} that a spreadsheet would run: JSON has them as they are"
                ),
            );
        }
        if self.barren > 0 {
            let what =
                if is_for_each { counted(self.barren, "feature") } else { "the shape".into() };
            note("note", format!("{what} got no cell: {}", rule.way_out()));
        }
    }
}

impl Area {
    pub(crate) fn run<R: Rule>(
        &self,
        rule: &R,
        out: &mut Out,
        format: Format,
    ) -> anyhow::Result<()> {
        let mut tally = Tally::default();
        if self.each {
            let usage = Refusal::Usage("--each gives csv, json or geojson".into());
            ensure!(format != Format::Wkt, usage);
            tally = each::run(self, rule, out, format)?;
        } else {
            let file = self.file.as_deref().map(|path| self.reading.shape(path)).transpose()?;
            let shape = file.into_iter().chain(self.arguments()).collect();
            Printer::with::<R::Cell>(out, format, |printer| {
                tally.cells(rule, &shape, false, |cell, _| printer.cell(cell, Subject::Cell))
            })?;
        }
        // On a terminal, the notes should come after the cells.
        std::io::Write::flush(out)?;
        tally.report(rule, self.each);
        Ok(())
    }

    /// The shapes that are not from a file.
    fn arguments(&self) -> impl Iterator<Item = Shape> {
        let boxes = self.bbox.iter().map(|&it| it.into());
        boxes.chain(self.circle.iter().map(|&it| it.into()))
    }
}
