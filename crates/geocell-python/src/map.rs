//! `geocell.write_map`: a data frame through `geocell-table` into `geocell-map`.

use std::{ops::ControlFlow, path::PathBuf, sync::Arc};

use arrow_array::{ArrayRef, cast::AsArray};
use arrow_schema::{DataType, Schema};
use geocell_map::{
    Error, Figure, Options, Output, OutputOptions, Overwrite, Projection, Remark, Report,
    write_table,
};
use geocell_table::{
    CellForm, DecimalMark, ErrorKind, Grid, Hint, Input, Order, Setting, Settings, Weight,
};
use pyo3::{
    exceptions::{PyFileExistsError, PyOSError, PyValueError},
    prelude::*,
};
use s2tiles_store::WriteError;

use crate::{input, signals::Signals};

/// The arguments, which the package has checked.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
#[expect(clippy::struct_excessive_bools, reason = "they are Python's keywords")]
pub(crate) struct Keywords {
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
    has_tokens: Option<bool>,
    has_decimal_comma: Option<bool>,
    is_on_faces: bool,
    assume_wgs84: bool,
    skip_invalid: bool,
    overwrite: bool,
}

/// The rows, the cells, the highest zoom and the tiles.
type Summary = (u64, u64, u8, u64);

/// Takes a stream of Arrow's record batches, or a list of names and columns. Also returns the remarks.
#[pyfunction]
pub(crate) fn write_map(
    table: &Bound<'_, PyAny>,
    keywords: Keywords,
) -> PyResult<(Summary, Vec<String>)> {
    let (schema, mut batches): (_, Box<dyn Iterator<Item = _> + Send>) = if table
        .hasattr("__arrow_c_stream__")?
    {
        let reader = input::reader(table)?;
        let table = arrow_array::ArrayReader::field(&reader).clone();
        let DataType::Struct(fields) = table.data_type().clone() else {
            return Err(PyValueError::new_err("pass a whole table, not a column"));
        };
        let columns = |batch: Result<ArrayRef, _>| match batch {
            Ok(batch) => Ok(batch.as_struct().columns().to_vec()),
            Err(cause) => Err(geocell_table::Error::new(ErrorKind::Format, cause)),
        };
        (Schema::new_with_metadata(fields, table.metadata().clone()), Box::new(reader.map(columns)))
    } else {
        let named: Vec<(String, PyRef<'_, input::Column>)> = table.extract()?;
        let (fields, arrays) = named
            .iter()
            .map(|(name, column)| column.whole(name))
            .collect::<PyResult<(Vec<_>, Vec<_>)>>()?;
        (Schema::new(fields), Box::new(std::iter::once(Ok(arrays))))
    };

    let signals = Arc::new(Signals::new());
    let mut remarks = Vec::new();
    let result = table.py().detach(|| {
        let asker = signals.clone();
        let stopped = || Err(geocell_table::Error::new(ErrorKind::Stopped, "the work was stopped"));
        let batches =
            std::iter::from_fn(
                move || if asker.has_raised() { Some(stopped()) } else { batches.next() },
            );
        keywords.write(Input::from_batches(schema, batches), signals.clone(), |remark| {
            remarks.push(match &remark {
                Remark::Table(own) => with_hints(own, own.hint.as_slice()),
                Remark::OffTheMap(..) => {
                    format!("{remark}: pass projection=\"s2\" to have the poles")
                }
                _ => remark.to_string(),
            });
        })
    });
    signals.result()?;
    let Report { rows, cells, max_zoom, summary, .. } =
        result.map_err(|error| exception(&error))?;
    Ok(((rows, cells, max_zoom.get(), summary.tiles), remarks))
}

fn exception(error: &Error) -> PyErr {
    use s2tiles_store::Error as Store;
    match error {
        Error::Table(own) => PyValueError::new_err(with_hints(own, own.hints())),
        Error::Output(Store::Write(cause)) if matches!(**cause, WriteError::Exists(_)) => {
            PyFileExistsError::new_err(format!("{error}: pass overwrite=True to replace it"))
        }
        Error::Output(Store::Projection(_) | Store::UnknownFormat(_)) => {
            PyValueError::new_err(error.to_string())
        }
        Error::Output(_) => PyOSError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// A message with those of its hints that have keywords.
fn with_hints(message: &impl ToString, hints: &[Hint]) -> String {
    let hints = hints
        .iter()
        .filter(|hint| hint.settings().iter().all(|&setting| keyword(setting).is_some()));
    let hints = hints.map(|hint| hint.spell(|setting| keyword(setting).unwrap_or_default().into()));
    Vec::from_iter([message.to_string()].into_iter().chain(hints)).join(": ")
}

const fn keyword(setting: Setting) -> Option<&'static str> {
    Some(match setting {
        Setting::DecimalMark => r#"decimal_mark="point" or "comma""#,
        Setting::AssumeWgs84 => "assume_wgs84=True",
        Setting::SkipInvalid => r#"errors="null""#,
        Setting::Lat => "lat=",
        Setting::Lon => "lon=",
        Setting::Point => "point=",
        Setting::LatFirst => r#"point_order="lat-lon""#,
        Setting::LonFirst => r#"point_order="lon-lat""#,
        Setting::Hemispheres => "hemisphere=",
        Setting::NoHemispheres => r#"hemisphere="none""#,
        Setting::Cell => "cell=",
        Setting::Grid => "h3= or s2=",
        Setting::CellForm => r#"cell_form="id" or "token""#,
        Setting::Weight => "weight=",
        Setting::NoWeight => r#"weight="none""#,
        _ => return None,
    })
}

impl Keywords {
    fn write(
        self,
        input: Input,
        signals: Arc<Signals>,
        tell: impl FnMut(Remark),
    ) -> Result<Report, Error> {
        let mut settings = Settings::default();
        Self {
            lat: settings.lat,
            lon: settings.lon,
            point: settings.point,
            cell: settings.cell,
            assume_wgs84: settings.assume_wgs84,
            skip_invalid: settings.skip_invalid,
            ..
        } = self;
        settings.point_order =
            self.is_lon_first.map(|is_so| if is_so { Order::LonLat } else { Order::LatLon });
        settings.cell_form =
            self.has_tokens.map(|is_so| if is_so { CellForm::Token } else { CellForm::Id });
        settings.decimal_mark = self
            .has_decimal_comma
            .map(|is_so| if is_so { DecimalMark::Comma } else { DecimalMark::Point });
        settings.hemispheres = match &self.hemisphere[..] {
            [] => None,
            [only] if only == "none" => Some(Vec::new()),
            names => Some(names.to_vec()),
        };
        settings.weight = match self.weight {
            Some(name) if name == "none" => Weight::Rows,
            name => name.map_or(Weight::Usual, Weight::Column),
        };

        let size = [(Grid::H3, self.h3), (Grid::S2, self.s2)]
            .into_iter()
            .find_map(|(grid, number)| grid.size(number?));
        let kinds: [fn(String) -> Figure; 4] =
            [Figure::sum, Figure::mean, Figure::min, Figure::max];
        let figures = kinds
            .into_iter()
            .zip(self.figures)
            .flat_map(|(kind, columns)| columns.into_iter().map(kind));
        let options = figures
            .fold(size.map_or_else(Options::for_cells, Options::new), Options::figure)
            .projection(if self.is_on_faces { Projection::S2 } else { Projection::WebMercator })
            .on_progress(move |_, _| {
                if signals.has_raised() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
        let overwrite = if self.overwrite { Overwrite::Replace } else { Overwrite::Refuse };
        write_table(
            input,
            &settings,
            Output::new(&self.path, &OutputOptions::new().overwrite(overwrite))?,
            options,
            tell,
        )
    }
}
