use arrow_array::{Array, ArrayRef, cast::AsArray};
use geocell_arrow::{CellType, grid::Size};
use geocell_figures::{Figure, Gatherer, Numbers, Order, Plan};

use super::describe::{CellRows, Detail};
use crate::{
    columns::places::{PlaceColumns, Points},
    error::{Error, Result, ensure},
    format::Format,
    input::Input,
    log::{Log, Remark},
    settings::Settings,
    table::{
        Table,
        added::{Added, Maker},
    },
    threads::{Pass, until_none},
    values::columns::Columns,
    write::{output::Output, write_table},
};

/// A table whose rows are places.
#[derive(Debug)]
pub struct Places(pub(super) Table<PlaceColumns>);

/// Figures by cell, the fullest cell first.
#[derive(Debug)]
pub struct Totals {
    size: Size,
    figures: geocell_figures::Totals,
    /// What was guessed or left out on the way.
    pub remarks: Vec<Remark>,
}

impl Places {
    /// Reads the start of a table, and finds the columns of its places.
    pub fn open(input: impl Into<Input>, settings: &Settings) -> Result<Self, Error> {
        Table::open(input.into(), settings)?.weighed().map(Self)
    }

    /// Takes what there is to say so far. Each job returns the rest.
    pub fn remarks(&self) -> Vec<Remark> {
        self.0.remarks()
    }

    /// Returns the format that is most like its own.
    pub fn format(&self) -> Format {
        self.0.format()
    }

    /// Returns the column that says how many points a row stands for.
    pub fn weight(&self) -> Option<&str> {
        self.0.weight.as_deref()
    }

    /// Writes the table with a column of cells for each size, such as `h3_9`.
    pub fn tag(self, sizes: &[Size], output: Output<'_>) -> Result<Vec<Remark>, Error> {
        let sizes = Vec::from_iter(
            (0..sizes.len()).filter(|&at| !sizes[..at].contains(&sizes[at])).map(|at| sizes[at]),
        );
        ensure!(!sizes.is_empty(), Settings, "tags need a resolution or a level");
        let ids = output.ids();
        let new = Columns::new(sizes.iter().map(|&size| ids.field(&output.name_of(size))));
        let make = |Points { lats, lngs }: &Points, pass: Pass<'_, Added>| {
            let cells = sizes.iter().map(|size| size.cells_at(lats, lngs, ids.cell_type()));
            pass(cells.collect::<Result<Vec<_>, _>>()?.into())
        };
        self.0.extend(output, |_| new, &Maker::plain(&make))
    }

    /// Counts the rows in each cell, and makes any more figures of them. Only the needed columns are read.
    pub fn aggregate(self, size: Size, figures: &[Figure]) -> Result<Totals, Error> {
        let plan = Plan::new(figures.iter().cloned());
        let gatherer = self.gatherer(&plan);
        let remarks = self.scan(plan.columns(), |Points { lats, lngs }, values| {
            let cells = size.cells_at(&lats, &lngs, CellType::UInt64)?;
            let numbers: Result<Vec<_>, _> =
                values.iter().map(|array| Numbers::new(array)).collect();
            gatherer.add(cells.as_primitive(), &numbers?).map_err(Error::from)
        })?;
        Ok(Totals { size, figures: gatherer.finish(Order::FullestFirst)?, remarks })
    }

    pub(super) fn gatherer(&self, plan: &Plan) -> Gatherer {
        let weighted = self.weight().into_iter().fold(plan.clone(), Plan::weighted);
        Gatherer::new(weighted, &self.0.opener.settings.budget())
    }

    /// Shows `visit` the places of all rows, on all cores and in any order. It also gets an array of numbers for
    /// each of `columns`, and then one for any [weights](Self::weight).
    pub fn scan<E: From<Error> + Send>(
        self,
        columns: &[String],
        visit: impl Fn(Points, Vec<ArrayRef>) -> Result<(), E> + Sync,
    ) -> Result<Vec<Remark>, E> {
        self.0.scan(columns, |points, row| points.lats.is_valid(row), visit)
    }
}

impl Totals {
    /// Writes a row for each cell: the cell, its `count`, and each figure under its name. Without any detail,
    /// the column of cells has a name such as `h3_9`.
    pub fn write(&self, detail: Detail, output: Output<'_>) -> Result<Vec<Remark>, Error> {
        let name = output.name_of(self.size);
        let rows = CellRows::new(self.size.grid(), detail, &output, output.format.needs_geometry());
        let log = Log::default();
        let columns = rows.columns(&name, self.figures.fields().to_vec());
        // A task becomes a row group, which should not be small.
        let task_len = if output.format.is_parquet() { 16 } else { 2 };
        let mut batches = self.figures.batches(CellRows::BATCH_LEN);
        let tasks = until_none(|| {
            let task = batches.by_ref().take(task_len).collect::<Result<Vec<_>, _>>()?;
            Ok(Some(task).filter(|task| !task.is_empty()))
        });
        write_table(output, columns, &log, tasks, |task, write| {
            task.into_iter().try_for_each(|batch| {
                let (cells, figures) = batch.into_arrays();
                write(rows.arrays(cells, figures)?.into())
            })
        })?;
        Ok(log.take(""))
    }
}
