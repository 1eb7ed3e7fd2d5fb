//! `geocell tag`: the cells of every row of a table.

mod pipeline;
mod rows;

use std::{
    collections::HashMap,
    fs::File,
    io::{self, BufWriter, Read, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, ensure};
use clap::ArgGroup;
use flate2::{Compression, write::GzEncoder};
use geocell_shell::{Out, Refusal, decode, note};
use geocell_staging::{Overwrite, Target};
use h3_grid::{CellIndex, Resolution};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use s2_cell::{CellId, Level};

use self::rows::{BadRow, Column, Tagger, Tally};
use crate::{
    grid::Cell,
    output::{Format, Printer, Subject},
    table::{Columns, Table},
};

const EXAMPLES: &str = "Examples:
  geocell tag places.csv --s2 30 --h3 9 -o tagged.csv
  geocell tag trips.csv.gz --lat pickup_y --lon pickup_x --h3 7 --count --format geojson";

/// Add columns of cells to a table of places
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("grids").required(true).multiple(true).args(["s2", "h3"]))]
pub(crate) struct Tag {
    /// A CSV file, or one with tabs or semicolons, gzipped or not; - is standard input
    #[arg(value_name = "FILE")]
    input: PathBuf,
    /// Add the column `s2_LEVEL`; may be repeated
    #[arg(long, value_name = "LEVEL", value_parser = CellId::parse_size)]
    s2: Vec<Level>,
    /// Add the column `h3_RES`; may be repeated
    #[arg(long, value_name = "RES", value_parser = CellIndex::parse_size)]
    h3: Vec<Resolution>,
    /// Write to this file, gzipped if it ends in .gz. It is replaced only if all goes well
    /// [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    columns: Columns,
    /// Give the number of rows in each cell instead, the fullest first
    #[arg(long)]
    count: bool,
    /// The format of the counts [default: two columns]
    #[arg(long, requires = "count")]
    format: Option<Format>,
    /// Give rows with bad coordinates empty cells, and count them
    #[arg(long)]
    skip_invalid: bool,
}

pub(crate) fn hint(error: &anyhow::Error) -> Option<String> {
    error.is::<BadRow>().then(|| "pass --skip-invalid to give such rows empty cells".into())
}

impl Tag {
    pub(crate) fn run(self, out: &mut Out) -> anyhow::Result<()> {
        let usage = Refusal::Usage("WKT has no place for a count: pass --format geojson".into());
        ensure!(self.format != Some(Format::Wkt), usage);
        let Some(path) = self.output.as_ref().filter(|&path| path != "-") else {
            return self.write(out);
        };
        let is_input = path.is_file() && self.is_input(path).unwrap_or(false);
        ensure!(
            !is_input,
            Refusal::Usage(format!("{} is both the input and the output", path.display()))
        );
        let target = Target::new(path, Overwrite::Replace)?;
        let staged = target.stage_file()?;
        let write = |file: &File| {
            if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz")) {
                let mut file = GzEncoder::new(file, Compression::default());
                return self.write(&mut file).and_then(|()| Ok(file.try_finish()?));
            }
            let mut file = BufWriter::new(file);
            self.write(&mut file).and_then(|()| Ok(file.flush()?))
        };
        staged.while_syncing(write)?.map_err(|error| {
            let is_bare =
                error.chain().next().is_some_and(<dyn std::error::Error>::is::<io::Error>);
            if is_bare { error.context(format!("cannot write {}", path.display())) } else { error }
        })?;

        Ok(staged.commit()?)
    }

    /// Standard input may come from the file too, by the shell's `<`.
    fn is_input(&self, path: &Path) -> io::Result<bool> {
        if self.input == Path::new("-") {
            return Ok(same_file::Handle::stdin()? == same_file::Handle::from_path(path)?);
        }
        same_file::is_same_file(&self.input, path)
    }

    fn write(&self, out: &mut dyn Write) -> anyhow::Result<()> {
        let mut columns = Vec::new();
        for column in
            self.s2.iter().map(|&it| Column::S2(it)).chain(self.h3.iter().map(|&it| Column::H3(it)))
        {
            columns.extend((!columns.contains(&column)).then_some(column));
        }
        ensure!(
            !self.count || columns.len() == 1,
            Refusal::Usage("--count takes one level or resolution".into())
        );

        let name = || self.input.display().to_string();
        let (mut table, header) =
            self.open().and_then(|input| Table::open(input, &self.columns)).with_context(name)?;
        let tagger =
            Tagger { header, columns, skip_invalid: self.skip_invalid, is_counting: self.count };
        out.write_all(&tagger.first_lines().with_context(name)?)?;

        let (mut tally, mut counts) = (Tally::default(), HashMap::<u64, u64>::new());
        let blocks = std::iter::from_fn(move || table.next_block().with_context(name).transpose());
        pipeline::in_order(
            blocks,
            |block| tagger.tag(&block).with_context(name),
            |tagged| {
                tally += tagged.tally;
                tagged.ids.into_iter().for_each(|id| *counts.entry(id).or_default() += 1);
                Ok(out.write_all(&tagged.text)?)
            },
        )?;
        for (count, kind) in
            [(tally.empty, "empty"), (tally.invalid, "invalid")].into_iter().filter(|it| it.0 > 0)
        {
            note(
                "warning",
                format!("{count} of {} rows have {kind} coordinates, and no cells", tally.rows),
            );
        }
        match tagger.columns[0] {
            _ if !self.count => Ok(()),
            column @ Column::S2(_) => {
                self.print_counts(out, column, counts, |id| CellId::new(id).ok())
            }
            column @ Column::H3(_) => {
                self.print_counts(out, column, counts, |id| CellIndex::new(id).ok())
            }
        }
    }

    /// The input as UTF-8 or a code page, with a progress bar that ends when it is dropped.
    fn open(&self) -> anyhow::Result<Box<dyn Read>> {
        if self.input.as_os_str() == "-" {
            return Ok(decode(io::stdin())?);
        }
        let file = File::open(&self.input)?;
        // Rows that go to the terminal are their own sign of progress.
        let is_shown =
            self.count || self.output.is_some() || !io::IsTerminal::is_terminal(&io::stdout());
        let bar =
            if is_shown { ProgressBar::new(file.metadata()?.len()) } else { ProgressBar::hidden() };
        let style = ProgressStyle::with_template(
            "{wide_bar} {decimal_bytes} of {decimal_total_bytes}, {eta} left",
        )?;
        Ok(decode(bar.with_style(style).with_finish(ProgressFinish::AndClear).wrap_read(file))?)
    }

    fn print_counts<C: Cell>(
        &self,
        out: &mut dyn Write,
        column: Column,
        counts: HashMap<u64, u64>,
        cell: fn(u64) -> Option<C>,
    ) -> anyhow::Result<()> {
        let mut counts = Vec::from_iter(counts);
        counts.sort_unstable_by_key(|&(id, count)| (std::cmp::Reverse(count), id));
        if self.format.is_none() {
            writeln!(out, "{column},count")?;
        }
        Printer::with::<C>(out, self.format.unwrap_or(Format::Text), |printer| {
            let mut cells = counts.into_iter().filter_map(|(id, count)| Some((cell(id)?, count)));
            cells.try_for_each(|(cell, count)| printer.cell(cell, Subject::Count(count)))
        })
    }
}
