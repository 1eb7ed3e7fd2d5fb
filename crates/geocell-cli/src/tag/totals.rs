//! `geocell tag --count`: a row for each cell, with its figures.

use anyhow::ensure;
use geocell_arrow::arrow_array::{UInt64Array, cast::AsArray};
use geocell_figures::{Gatherer, Plan, Totals};
use geocell_map::Size;
use geocell_shell::Refusal;
use geocell_table::{
    self as table, Columns, Fields, Grid, Out, Places, Syntax, Table, Writer, wkb_field,
};
use h3_grid::CellIndex;
use s2_cell::CellId;

use super::Tag;
use crate::{
    columns::{Ids, cells, grid, name, polygons},
    figures::numbers,
    grid::Cell,
    output::{Format, Printer, Subject},
    progress::Progress,
};

/// How many cells one thread encodes at a time.
const BATCH_LEN: usize = 1 << 17;

/// A table of cells and figures, or what `--format` gives for any cell, with the figures after it.
enum Form {
    Table(table::Format),
    Described(Format),
}

pub(super) fn run(tag: &Tag, size: Size, stdout: Out<'_>) -> anyhow::Result<()> {
    let form = Form::of(tag)?;
    let (input, progress) = Progress::of(&tag.input, false)?;
    tag.destination.write(Some(&tag.input), stdout, |out| {
        let mut table = Table::<Places>::open(input, &tag.flags, &tag.places)?;
        let weight = table.weigh(tag.figures.weight.as_deref(), &tag.flags)?;
        let gatherer = Gatherer::new(weight.into_iter().fold(tag.figures.plan(), Plan::weighted));
        progress.say(&table.remarks());
        progress.say(&table.scan(|points, values| {
            Ok(gatherer
                .add(cells(&points, size, Ids::Unsigned)?.as_primitive(), &numbers(&values)?)?)
        })?);
        drop(progress);
        let totals = gatherer.finish()?.fullest_first();
        match (form, grid(size)) {
            (Form::Table(format), _) => write_table(tag, size, &totals, format, out),
            (Form::Described(format), Grid::H3) => describe::<CellIndex>(&totals, format, out),
            (Form::Described(format), Grid::S2) => describe::<CellId>(&totals, format, out),
        }
    })
}

impl Form {
    fn of(tag: &Tag) -> anyhow::Result<Self> {
        let usage = |text: &str| Refusal::Usage(text.into());
        let is_usual = tag.prefix.is_empty() && tag.ids.is_none_or(|it| it == Ids::Text);
        Ok(match (tag.format, tag.destination.format()?) {
            (Some(Format::Wkt), _) => {
                return Err(usage("WKT has no place for a count: pass --format geojson").into());
            }
            (Some(format), by_name) => {
                ensure!(
                    !by_name.is_some_and(table::Format::is_parquet),
                    usage("Parquet has no --format")
                );
                ensure!(
                    is_usual,
                    usage("--format has its own columns: leave out --ids and --prefix")
                );
                Self::Described(format)
            }
            (None, Some(table::Format::GeoJson)) if is_usual => Self::Described(Format::Geojson),
            (None, Some(table::Format::Json)) if is_usual => Self::Described(Format::Json),
            (None, by_name) => Self::Table(by_name.unwrap_or(table::Format::Csv)),
        })
    }
}

fn write_table(
    tag: &Tag,
    size: Size,
    totals: &Totals,
    format: table::Format,
    out: Out<'_>,
) -> anyhow::Result<()> {
    let (ids, rows) = (Ids::or_usual(tag.ids, format), totals.rows());
    let mut columns =
        Columns::new([ids.field(&name(&tag.prefix, size))].into_iter().chain(totals.fields()));
    if format.needs_geometry() {
        columns.append(&Columns::geometry(wkb_field("geometry")));
    }
    let mut writer = Writer::new(out, format, columns)?;
    writer.write_each(rows.chunks(BATCH_LEN).map(Ok), |rows, write| {
        rows.chunks(1 << 13).try_for_each(|rows| {
            let cells = UInt64Array::from_iter_values(rows.iter().map(|row| row.cell()));
            let mut arrays = vec![ids.spell(grid(size), &cells)?];
            arrays.extend(totals.columns(rows));
            arrays
                .extend(format.needs_geometry().then(|| polygons(grid(size), &cells)).transpose()?);
            write(arrays)
        })
    })?;
    writer.finish()?.iter().for_each(table::Remark::print);
    Ok(())
}

fn describe<C: Cell>(totals: &Totals, format: Format, out: Out<'_>) -> anyhow::Result<()> {
    let (fields, mut text) = (totals.fields(), Vec::new());
    let syntax = if matches!(format, Format::Json | Format::Geojson) {
        Syntax::Json
    } else {
        Syntax::Csv(b',')
    };
    Printer::with::<C>(out, format, |printer| {
        Fields::header(&fields, b',', &mut text);
        printer.add_columns(String::from_utf8(std::mem::take(&mut text))?);
        for rows in totals.rows().chunks(BATCH_LEN) {
            let figures = Fields::new(&fields, &totals.columns(rows), syntax)?;
            for (index, row) in rows.iter().enumerate() {
                text.clear();
                figures.write(index, &mut text);
                printer.cell(C::try_from(row.cell())?, Subject::Figures(str::from_utf8(&text)?))?;
            }
        }
        Ok(())
    })
}
