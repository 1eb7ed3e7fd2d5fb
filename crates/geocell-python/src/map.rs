//! `geocell.write_map`: a data frame through `geocell-table` into `geocell-map`.

use std::{ops::ControlFlow, path::PathBuf, sync::Arc};

use anyhow::bail;
use arrow_array::{Array, ArrayRef, cast::AsArray};
use arrow_schema::{DataType, Schema};
use geocell_map::{
    Figure, Level, MapWriter, Options, Output, OutputOptions, Overwrite, Projection, Report,
    Resolution, Size,
};
use geocell_table::{
    Batches, CellColumn, CellFlags, DecimalMark, Flags, Grid, Order, PlaceFlags, Places, Remark,
    Table,
};
use pyo3::{
    exceptions::{PyFileExistsError, PyOSError, PyValueError},
    prelude::*,
};

use crate::{call::Signals, input};

/// The arguments, which the package has checked.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
#[expect(clippy::struct_excessive_bools, reason = "they are Python's keywords")]
pub(crate) struct Settings {
    path: PathBuf,
    h3: Option<u8>,
    s2: Option<u8>,
    /// The columns of the sums, means, minima and maxima.
    figures: [Vec<String>; 4],
    weight: Option<String>,
    lat: Option<String>,
    lon: Option<String>,
    point: Option<String>,
    is_lon_first: Option<bool>,
    hemisphere: Vec<String>,
    cell: Option<String>,
    has_decimal_comma: Option<bool>,
    is_on_faces: bool,
    assume_wgs84: bool,
    skip_invalid: bool,
    overwrite: bool,
}

/// The rows, the rows off the map, the cells, the highest zoom, the tiles, and the bytes of the directories and of all.
type Summary = (u64, u64, u64, u8, u64, u64, u64);

/// Takes a stream of Arrow's record batches, or a list of names and columns. Also returns the remarks.
#[pyfunction]
pub(crate) fn write_map(
    table: &Bound<'_, PyAny>,
    settings: Settings,
) -> PyResult<(Summary, Vec<String>)> {
    let (schema, mut batches): (_, Box<dyn Iterator<Item = _> + Send>) = if table
        .hasattr("__arrow_c_stream__")?
    {
        let reader = input::reader(table)?;
        let table = arrow_array::ArrayReader::field(&reader).clone();
        let DataType::Struct(fields) = table.data_type().clone() else {
            return Err(PyValueError::new_err("pass a whole table, not a column"));
        };
        let columns = |batch: Result<ArrayRef, _>| Ok(batch?.as_struct().columns().to_vec());
        (Schema::new_with_metadata(fields, table.metadata().clone()), Box::new(reader.map(columns)))
    } else {
        let named: Vec<(String, PyRef<'_, input::Column>)> = table.extract()?;
        let (fields, arrays) = named
            .iter()
            .map(|(name, column)| column.whole(name))
            .collect::<PyResult<(Vec<_>, Vec<_>)>>()?;
        if arrays.iter().any(|it| it.len() != arrays[0].len()) {
            return Err(PyValueError::new_err("the columns have different lengths"));
        }
        (Schema::new(fields), Box::new(std::iter::once(Ok(arrays))))
    };

    let signals = Arc::new(Signals::new());
    let result = table.py().detach(|| {
        let asker = signals.clone();
        let next = move || {
            if asker.has_raised() {
                Some(Err(geocell_map::Error::Stopped.into()))
            } else {
                batches.next()
            }
        };
        settings.write(&schema, Box::new(std::iter::from_fn(next)), signals.clone())
    });
    signals.result()?;
    let (report, remarks) = result.map_err(|error| {
        use s2tiles_store::{Error, WriteError};
        let message = format!("{error:#}");
        match error.downcast_ref() {
            Some(geocell_map::Error::Output(Error::Write(cause)))
                if matches!(**cause, WriteError::Exists(_)) =>
            {
                PyFileExistsError::new_err(format!("{message}: pass overwrite=True to replace it"))
            }
            Some(geocell_map::Error::Output(Error::Projection(_) | Error::UnknownFormat(_)))
            | None => PyValueError::new_err(message),
            Some(geocell_map::Error::Output(_)) => PyOSError::new_err(message),
            Some(_) => PyValueError::new_err(message),
        }
    })?;
    let Report { rows, rows_off_the_map, cells, max_zoom, summary, .. } = report;
    let summary = (
        rows,
        rows_off_the_map,
        cells,
        max_zoom.get(),
        summary.tiles,
        summary.directory_bytes,
        summary.file_bytes,
    );
    Ok((summary, remarks.into_iter().map(|it| it.text).collect()))
}

fn size(grid: Grid, number: u8) -> anyhow::Result<Size> {
    Ok(match grid {
        Grid::H3 => Size::H3(Resolution::new(number)?),
        Grid::S2 => Size::S2(Level::new(number)?),
    })
}

impl Settings {
    fn write(
        self,
        schema: &Schema,
        batches: Batches,
        signals: Arc<Signals>,
    ) -> anyhow::Result<(Report, Vec<Remark>)> {
        let kinds: [fn(String) -> Figure; 4] =
            [Figure::sum, Figure::mean, Figure::min, Figure::max];
        let figures = Vec::from_iter(
            kinds
                .into_iter()
                .zip(self.figures)
                .flat_map(|(kind, columns)| columns.into_iter().map(kind)),
        );
        let flags = Flags {
            decimal_mark: self
                .has_decimal_comma
                .map(|it| if it { DecimalMark::Comma } else { DecimalMark::Point }),
            assume_wgs84: self.assume_wgs84,
            skip_invalid: self.skip_invalid,
            numbers: geocell_figures::Plan::new(figures.clone()).columns().to_vec(),
            ..Flags::default()
        };
        let start = |size, weight: Option<String>| {
            let overwrite = if self.overwrite { Overwrite::Replace } else { Overwrite::Refuse };
            let output = Output::new(&self.path, &OutputOptions::new().overwrite(overwrite))?;
            let options = Options::new(size)
                .projection(if self.is_on_faces { Projection::S2 } else { Projection::WebMercator })
                .on_progress(move |_, _| {
                    if signals.has_raised() {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                });
            let options = weight.into_iter().fold(options, Options::weight);
            MapWriter::new(output, figures.into_iter().fold(options, Options::figure))
        };

        let given = self.h3.map(|it| (Grid::H3, it)).or(self.s2.map(|it| (Grid::S2, it)));
        let (map, remarks) = match (self.cell, given) {
            (None, None) => bail!("pass h3 or s2 with the size of the finest cells"),
            (None, Some((grid, number))) => {
                let point_order =
                    self.is_lon_first.map(|it| if it { Order::LonLat } else { Order::LatLon });
                let own = PlaceFlags {
                    lat: self.lat,
                    lon: self.lon,
                    point: self.point,
                    point_order,
                    hemisphere: self.hemisphere,
                };
                let mut table = Table::<Places>::in_memory(schema, batches, &flags, &own)?;
                let map = start(size(grid, number)?, table.weigh(self.weight.as_deref(), &flags)?)?;
                let remarks = table.scan(|points, values| {
                    Ok(map.add_points(&points.lats, &points.lngs, &values)?)
                })?;
                (map, remarks)
            }
            (cell, _) => {
                let mut table = Table::<CellColumn>::in_memory(
                    schema,
                    batches,
                    &flags,
                    &CellFlags { cell, grid: given.map(|it| it.0) },
                )?;
                let number = given.map_or(table.subject().first_size(), |it| it.1);
                let size = size(table.subject().grid(), number)?;
                let map = start(size, table.weigh(self.weight.as_deref(), &flags)?)?;
                let remarks = table.scan(|cells, values| Ok(map.add_cells(&cells, &values)?))?;
                (map, remarks)
            }
        };
        Ok((map.finish()?, remarks))
    }
}
