//! Python's keywords as the library's settings.

use std::num::NonZero;

use geocell_arrow::{
    Options, Shapes,
    table::{Argument, Choice, Kind},
};
use pyo3::{exceptions::PyValueError, prelude::*, types::PyDict};

use crate::{input, join, signals::refusal};

/// The arguments that are not columns. One that is `None` is not set.
pub(crate) struct Settings<'a, 'py>(pub(crate) &'a Bound<'py, PyDict>);

impl<'py> Settings<'_, 'py> {
    pub(crate) fn options(&self) -> PyResult<Options> {
        let threads = self.get("threads")?.map(|it| it.extract()).transpose()?;
        let options = Options::new()
            .on_invalid(self.choice()?.unwrap_or_default())
            .threads(threads.unwrap_or(NonZero::<usize>::MIN));
        Ok(self.choice()?.into_iter().fold(options, Options::cell_type))
    }

    /// The shapes to build an index of.
    pub(crate) fn shapes(&self, column: &input::Column) -> PyResult<Shapes> {
        let mut shapes = self.choice()?.into_iter().fold(column.shapes(), Shapes::edges);
        shapes = self.choice()?.into_iter().fold(shapes, Shapes::wide_edges);
        let assumes_wgs84 = self.get("assume_wgs84")?.map_or(Ok(false), |it| it.is_truthy())?;
        Ok(if assumes_wgs84 { shapes.assume_wgs84() } else { shapes })
    }

    pub(crate) fn argument(&self, name: &str, kind: Kind) -> PyResult<Argument> {
        let Some(value) = self.get(name)? else { return Ok(Argument::Absent) };
        match kind {
            Kind::Zones | Kind::Sites => join::argument(&value),
            Kind::Flag => value.is_truthy().map(Argument::Flag),
            Kind::Constant => value
                .extract()
                .map(Argument::Number)
                .map_err(|_| PyValueError::new_err(format!("{name} is one number, not {value:?}"))),
            _ => Ok(Argument::Text(value.str()?.to_string())),
        }
    }

    fn get(&self, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.0.get_item(name)?.filter(|it| !it.is_none()))
    }

    fn choice<C: Choice>(&self) -> PyResult<Option<C>> {
        C::if_given(&self.argument(C::NAME, Kind::Choice(C::WORDS))?).map_err(refusal)
    }
}
