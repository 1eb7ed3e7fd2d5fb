use arrow_array::{Array, ArrayRef, UInt64Array};
use geocell_arrow::grid::{Cell, Size};

use crate::{
    columns::cells::CellColumn,
    error::{Error, Result, ensure},
    input::Input,
    log::Remark,
    read::subject::Subject,
    settings::Settings,
    table::{Table, added::Maker},
    values::{columns::Columns, geometry::wkb_field, names::free_name},
    write::output::Output,
};

/// A table whose rows are cells, or a plain list of cells.
///
/// ```
/// # use geocell_table::{CellIndex, Cells, Input, Settings};
/// let input = Input::from_reader("trip;pickup_h3_9\n1;8928308280fffff\n".as_bytes());
/// let cells: Vec<CellIndex> = Cells::open(input, &Settings::default())?.list(drop).collect::<Result<_, _>>()?;
/// assert_eq!(cells, ["8928308280fffff".parse()?]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Cells(Table<CellColumn>);

impl Cells {
    /// Reads the start of a table, and finds the column of its cells.
    pub fn open(input: impl Into<Input>, settings: &Settings) -> Result<Self, Error> {
        Table::open(input.into(), settings)?.weighed().map(Self)
    }

    /// Takes what there is to say so far. Each job gives the rest.
    pub fn remarks(&self) -> Vec<Remark> {
        self.0.remarks()
    }

    /// Returns the grid, and the size of the largest cell in the first rows, or without any the finest.
    pub fn size(&self) -> Size {
        self.0.subject().first_size
    }

    /// Returns the column that says how many points a row stands for.
    pub fn weight(&self) -> Option<&str> {
        self.0.weight.as_deref()
    }

    /// Writes the table with the polygon of each row's cell: as its geometry, or in delimited text as `wkt`.
    pub fn polygons(self, output: Output<'_>) -> Result<Vec<Remark>, Error> {
        let grid = self.size().grid();
        // GDAL takes a column of this name for the geometry of a CSV file.
        let name = if output.format.is_delimited() { "wkt" } else { "geometry" };
        let new = |taken: &[_]| Columns::geometry(wkb_field(&free_name(name, "cell_", taken)));
        self.0.extend(
            output,
            new,
            &Maker::plain(&|cells, pass| pass(vec![grid.polygons(cells)?].into())),
        )
    }

    /// Returns the cells in their order, as they are read. `tell` gets the remarks after the last.
    pub fn list<C: Cell>(
        self,
        tell: impl FnOnce(Vec<Remark>),
    ) -> impl Iterator<Item = Result<C, Error>> {
        let grid = self.size().grid();
        let log = self.0.opener.log.clone();
        let batches = self.0.subjects().map(move |task| {
            ensure!(grid == C::GRID, Settings, "the table has cells of {grid}, not of {}", C::GRID);
            let mut cells = Vec::new();
            task?.read(|ids, _| {
                cells.extend(ids.iter().flatten().filter_map(|id| C::try_from(id).ok()));
                Ok(())
            })?;
            Ok(cells)
        });
        let cells = batches.flat_map(|batch: Result<Vec<C>>| {
            let error = batch.as_ref().err().cloned();
            batch.into_iter().flatten().map(Ok).chain(error.map(Err))
        });
        cells.chain(
            std::iter::once_with(move || tell(log.take(CellColumn::LACK))).filter_map(|()| None),
        )
    }

    /// Shows `visit` the IDs of all rows, as [`Places::scan`](crate::Places::scan) shows places. A row without a
    /// cell has a null.
    pub fn scan<E: From<Error> + Send>(
        self,
        columns: &[String],
        visit: impl Fn(UInt64Array, Vec<ArrayRef>) -> Result<(), E> + Sync,
    ) -> Result<Vec<Remark>, E> {
        self.0.scan(columns, Array::is_valid, visit)
    }
}
