//! Python's keywords as the library's settings.

use std::num::NonZero;

use arrow_array::ArrayRef;
use geocell_arrow::{
    AreaUnit, CellType, Containment, Coverer, Edges, Level, OnInvalid, Options, Shapes, WideEdges,
    h3,
    s2::{self, Cover},
};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::PyDict,
};

use crate::{input, signals::Work};

/// The arguments that are not columns. One that is `None` is not set.
pub(crate) struct Settings<'a, 'py>(pub(crate) &'a Bound<'py, PyDict>);

impl<'py> Settings<'_, 'py> {
    pub(crate) fn options(&self) -> PyResult<Options> {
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

    pub(crate) fn unit(&self) -> PyResult<AreaUnit> {
        let units = [
            ("km^2", AreaUnit::SquareKilometres),
            ("m^2", AreaUnit::SquareMetres),
            ("rads^2", AreaUnit::Steradians),
        ];
        Ok(self.choice("unit", &units)?.unwrap_or(AreaUnit::SquareKilometres))
    }

    pub(crate) fn cover(
        &self,
        name: &str,
        columns: &[PyRef<'_, input::Column>],
    ) -> PyResult<Work<ArrayRef>> {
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

    pub(crate) fn shapes(&self, column: &input::Column) -> PyResult<Shapes> {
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

    pub(crate) fn get(&self, key: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.0.get_item(key)?.filter(|it| !it.is_none()))
    }

    pub(crate) fn is_set(&self, key: &str) -> PyResult<bool> {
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
