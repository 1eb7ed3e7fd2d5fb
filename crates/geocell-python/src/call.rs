//! From a function's name to the function.

use std::{num::NonZero, sync::Arc};

use arrow_array::ArrayRef;
use geocell_arrow::{
    AreaUnit, CellType, Column, Containment, Coverer, Edges, Error, Level, OnInvalid, Options,
    Shapes, Size, WideEdges, h3,
    s2::{self, Cover},
};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::PyDict,
};

use crate::{input, output::Array, signals::Signals};

/// A shape of so many bytes can keep a thread for a tenth of a second between two looks for a signal.
const LARGE_SHAPES: usize = 1 << 18;

/// Runs a function without the GIL.
#[pyfunction]
pub(crate) fn call(
    py: Python<'_>,
    name: &str,
    columns: Vec<PyRef<'_, input::Column>>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Array> {
    let settings = Settings(settings);
    let signals = Arc::new(Signals::new());
    let asker = Arc::clone(&signals);
    let options = settings.options()?.should_stop(move || asker.has_raised());
    let rows = Vec::from_iter(columns.iter().map(|column| column.rows.clone()));

    let result = if name.ends_with("geometry_to_cells") {
        let work = settings.cover(name, &columns)?;
        let is_large = rows[0].bytes() > LARGE_SHAPES;
        py.detach(|| if is_large { signals.run_apart(work, options, rows) } else { work(&options) })
    } else {
        let unit = settings.unit()?;
        py.detach(|| run(name, &rows, unit, &options))
    };
    signals.result()?;
    result.map(Array).map_err(|error| match error {
        Error::System(_) => PyValueError::new_err(format!(
            "the column of shapes is not read: {error}. Reproject it to EPSG:4326, or pass assume_wgs84=True"
        )),
        Error::Type { .. } => PyTypeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    })
}

fn run(
    name: &str,
    columns: &[Column],
    unit: AreaUnit,
    options: &Options,
) -> Result<ArrayRef, Error> {
    let arg = |index: usize| {
        columns
            .get(index)
            .cloned()
            .ok_or_else(|| Error::Argument(format!("{name} needs more arguments")))
    };
    let size = || columns.get(1).cloned().map_or(Size::Next, Size::Given);
    match name {
        "h3_latlng_to_cell" => h3::latlng_to_cell(arg(0)?, arg(1)?, arg(2)?, options),
        "h3_cell_to_latlng" => h3::cell_to_latlng(arg(0)?, options),
        "h3_int_to_str" => h3::int_to_str(arg(0)?, options),
        "h3_str_to_int" => h3::str_to_int(arg(0)?, options),
        "h3_is_valid_cell" => h3::is_valid_cell(arg(0)?, options),
        "h3_get_resolution" => h3::get_resolution(arg(0)?, options),
        "h3_is_pentagon" => h3::is_pentagon(arg(0)?, options),
        "h3_cell_area" => h3::cell_area(arg(0)?, unit, options),
        "h3_cell_to_parent" => h3::cell_to_parent(arg(0)?, size(), options),
        "h3_cell_to_children" => h3::cell_to_children(arg(0)?, size(), options),
        "h3_cell_to_center_child" => h3::cell_to_center_child(arg(0)?, size(), options),
        "h3_compact_cells" => h3::compact_cells(arg(0)?, options),
        "h3_uncompact_cells" => h3::uncompact_cells(arg(0)?, arg(1)?, options),
        "h3_grid_disk" => h3::grid_disk(arg(0)?, arg(1)?, options),
        "h3_grid_ring" => h3::grid_ring(arg(0)?, arg(1)?, options),
        "h3_grid_distance" => h3::grid_distance(arg(0)?, arg(1)?, options),
        "h3_grid_path_cells" => h3::grid_path_cells(arg(0)?, arg(1)?, options),
        "h3_cell_to_boundary" => h3::cell_to_boundary(arg(0)?, options),
        "h3_cell_to_wkb" => h3::cell_to_wkb(arg(0)?, options),
        "h3_cell_to_wkt" => h3::cell_to_wkt(arg(0)?, options),

        "s2_latlng_to_cell" => s2::latlng_to_cell(arg(0)?, arg(1)?, arg(2)?, options),
        "s2_cell_to_latlng" => s2::cell_to_latlng(arg(0)?, options),
        "s2_cell_to_token" => s2::cell_to_token(arg(0)?, options),
        "s2_token_to_cell" => s2::token_to_cell(arg(0)?, options),
        "s2_is_valid_cell" => s2::is_valid_cell(arg(0)?, options),
        "s2_get_level" => s2::get_level(arg(0)?, options),
        "s2_cell_area" => s2::cell_area(arg(0)?, unit, options),
        "s2_cell_to_range" => s2::cell_to_range(arg(0)?, options),
        "s2_cell_to_parent" => s2::cell_to_parent(arg(0)?, size(), options),
        "s2_cell_to_children" => s2::cell_to_children(arg(0)?, size(), options),
        "s2_compact_cells" => s2::compact_cells(arg(0)?, options),
        "s2_uncompact_cells" => s2::uncompact_cells(arg(0)?, arg(1)?, options),
        "s2_cell_to_neighbors" => s2::cell_to_neighbors(arg(0)?, options),
        "s2_cell_to_boundary" => s2::cell_to_boundary(arg(0)?, options),
        "s2_cell_to_wkb" => s2::cell_to_wkb(arg(0)?, options),
        "s2_cell_to_wkt" => s2::cell_to_wkt(arg(0)?, options),
        _ => Err(Error::Argument(format!("no function is named {name}"))),
    }
}

/// The arguments that are not columns. One that is `None` is not set.
struct Settings<'a, 'py>(&'a Bound<'py, PyDict>);

type CoverWork = Box<dyn FnOnce(&Options) -> Result<ArrayRef, Error> + Send>;

impl<'py> Settings<'_, 'py> {
    fn options(&self) -> PyResult<Options> {
        let on_invalid =
            self.choice("errors", &[("raise", OnInvalid::Fail), ("null", OnInvalid::Null)])?;
        let threads = self.get("threads")?.map(|it| it.extract()).transpose()?;
        let options = Options::new()
            .on_invalid(on_invalid.unwrap_or_default())
            .threads(threads.unwrap_or(NonZero::<usize>::MIN));
        let types = [
            ("uint64", CellType::UInt64),
            ("int64", CellType::Int64),
            ("string", CellType::Utf8),
            ("large_string", CellType::LargeUtf8),
            ("string_view", CellType::Utf8View),
        ];
        Ok(self.choice("cell_type", &types)?.into_iter().fold(options, Options::cell_type))
    }

    fn unit(&self) -> PyResult<AreaUnit> {
        let units = [
            ("km^2", AreaUnit::SquareKilometres),
            ("m^2", AreaUnit::SquareMetres),
            ("rads^2", AreaUnit::Steradians),
        ];
        Ok(self.choice("unit", &units)?.unwrap_or(AreaUnit::SquareKilometres))
    }

    fn cover(&self, name: &str, columns: &[PyRef<'_, input::Column>]) -> PyResult<CoverWork> {
        let shapes = self
            .shapes(columns.first().ok_or_else(|| PyTypeError::new_err("no shapes are given"))?)?;
        let size = columns.get(1).map(|column| column.rows.clone());
        if name.starts_with("h3") {
            let rules = [
                ("center", Containment::Center),
                ("inside", Containment::Inside),
                ("full", Containment::Inside),
                ("overlap", Containment::Overlap),
            ];
            let containment = self.choice("containment", &rules)?.unwrap_or_default();
            let resolution = size.ok_or_else(|| PyTypeError::new_err("no resolution is given"))?;
            return Ok(Box::new(move |options| {
                h3::geometry_to_cells(shapes, resolution, containment, options)
            }));
        }
        let is_interior =
            self.choice("containment", &[("overlap", false), ("inside", true), ("full", true)])?;
        let cover = match (size, is_interior.unwrap_or(false)) {
            (Some(level), false) => Cover::Level(level),
            (Some(level), true) => Cover::InteriorLevel(level),
            (None, false) => Cover::Covering(self.coverer()?),
            (None, true) => Cover::InteriorCovering(self.coverer()?),
        };
        Ok(Box::new(move |options| s2::geometry_to_cells(shapes, &cover, options)))
    }

    fn shapes(&self, column: &input::Column) -> PyResult<Shapes> {
        let edges = self.choice(
            "edges",
            &[("straight", Edges::Straight), ("great-circle", Edges::GreatCircle)],
        )?;
        let ways =
            self.choice("wide_edges", &[("short", WideEdges::Short), ("long", WideEdges::Long)])?;
        let mut shapes = column.field.iter().fold(Shapes::from(column.rows.clone()), Shapes::field);
        shapes = edges.into_iter().fold(shapes, Shapes::edges);
        shapes = ways.into_iter().fold(shapes, Shapes::wide_edges);
        shapes = if self.is_set("assume_wgs84")? { shapes.assume_wgs84() } else { shapes };
        Ok(if self.is_set("with_interior")? { shapes.with_interior() } else { shapes })
    }

    fn coverer(&self) -> PyResult<Coverer> {
        let level =
            |key| self.number(key, |it| Level::new(it.try_into().ok()?).ok(), "from 0 to 30");
        let mut coverer = level("min_level")?.into_iter().fold(Coverer::new(), Coverer::min_level);
        coverer = level("max_level")?.into_iter().fold(coverer, Coverer::max_level);
        let step = self.number("level_step", |it| it.try_into().ok(), "from 1 to 3")?;
        coverer = step.into_iter().fold(coverer, Coverer::level_step);
        Ok(self
            .number("max_cells", Some, "0 or more")?
            .into_iter()
            .fold(coverer, Coverer::max_cells))
    }

    fn get(&self, key: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.0.get_item(key)?.filter(|it| !it.is_none()))
    }

    fn is_set(&self, key: &str) -> PyResult<bool> {
        self.get(key)?.map_or(Ok(false), |it| it.is_truthy())
    }

    fn number<T>(
        &self,
        key: &str,
        check: impl Fn(usize) -> Option<T>,
        range: &str,
    ) -> PyResult<Option<T>> {
        let read = |value: Bound<'_, PyAny>| {
            let refusal =
                || PyValueError::new_err(format!("{key} is a whole number {range}, not {value:?}"));
            value.extract().ok().and_then(check).ok_or_else(refusal)
        };
        self.get(key)?.map(read).transpose()
    }

    fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> PyResult<Option<T>> {
        let read = |value: Bound<'_, PyAny>| {
            let chosen = choices
                .iter()
                .find(|(name, _)| value.extract::<&str>().is_ok_and(|it| it == *name));
            chosen.map(|&(_, choice)| choice).ok_or_else(|| {
                let names = Vec::from_iter(choices.iter().map(|(name, _)| format!("'{name}'")));
                PyValueError::new_err(format!(
                    "{key} is one of {}, not {value:?}",
                    names.join(", ")
                ))
            })
        };
        self.get(key)?.map(read).transpose()
    }
}
