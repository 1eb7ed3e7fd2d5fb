//! The entries of the table, as Python reads and runs them.

use geocell_arrow::{
    CellType, Reason,
    grid::Grid,
    table::{self, Argument, Kind, Parameter, Passing, Type, Value},
};
use pyo3::{
    IntoPyObjectExt,
    prelude::*,
    types::{IntoPyDict, PyDict, PyTuple},
};

use crate::{
    builtin,
    input::Column,
    output::Array,
    plain::{Dialect, Shortcut},
    settings::Settings,
    signals::{are_large, run},
};

type Object<'py> = Bound<'py, PyAny>;

#[pyfunction]
pub(crate) fn functions() -> Vec<Function> {
    table::functions().iter().map(Function).collect()
}

#[pyclass(frozen, module = "geocell._core")]
pub(crate) struct Function(&'static table::Function);

#[pymethods]
impl Function {
    #[getter]
    fn grid(&self) -> Option<&'static str> {
        self.0.grid().map(Grid::name)
    }

    #[getter]
    const fn name(&self) -> &'static str {
        self.0.name()
    }

    #[getter]
    fn full_name(&self) -> &'static str {
        self.0.full_name()
    }

    #[getter]
    const fn group(&self) -> &'static str {
        self.0.group()
    }

    #[getter]
    fn doc(&self) -> String {
        self.0.doc()
    }

    #[getter]
    const fn is_partial(&self) -> bool {
        self.0.is_partial()
    }

    /// The fields of each, as `_table.Parameter` has them.
    fn parameters<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        self.0.parameters().iter().map(|parameter| fields(py, parameter)).collect()
    }

    /// Its type as `_table.Type`, if these flags are set.
    fn result<'py>(&self, py: Python<'py>, flags: Vec<String>) -> PyResult<Object<'py>> {
        describe(py, self.0.result(&Vec::from_iter(flags.iter().map(String::as_str))))
    }

    /// For each: the name, the names of its parameters, its flag, whether it gives cells as text, its field, and
    /// the type of its result.
    fn sql_names<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let fields = |sql: table::SqlName<'_>| {
            let parameters = Vec::from_iter(sql.parameters.iter().map(|parameter| parameter.name));
            let gives_text = sql.cell_type == Some(CellType::Utf8);
            let result = describe(py, sql.result())?;
            (sql.name, parameters, sql.flag, gives_text, sql.field, result).into_bound_py_any(py)
        };
        self.0.sql_names().map(fields).collect()
    }

    /// Runs it without the GIL. Each column comes with the name of its parameter.
    fn run(
        &self,
        columns: Vec<(String, PyRef<'_, Column>)>,
        settings: &Bound<'_, PyDict>,
    ) -> PyResult<Array> {
        let (function, settings) = (self.0, Settings(settings));
        let argument = |&Parameter { name, kind, .. }: &Parameter| {
            let own = Vec::from_iter(
                columns.iter().filter(|(owner, _)| owner == name).map(|(_, column)| column),
            );
            Ok(match (kind, &own[..]) {
                (_, []) => settings.argument(name, kind)?,
                (Kind::Shape, [column]) => Argument::Shapes(column.shapes().into()),
                (_, [column]) => Argument::Column(column.rows.clone()),
                _ => Argument::Columns(own.iter().map(|column| column.rows.clone()).collect()),
            })
        };
        let arguments: Vec<_> =
            function.parameters().iter().map(argument).collect::<PyResult<_>>()?;
        let has_long_steps = match arguments.first() {
            Some(shapes @ Argument::Shapes(_)) => shapes.columns().iter().any(are_large),
            _ => function.has_long_steps(),
        };
        let apart =
            has_long_steps.then(|| arguments.iter().flat_map(Argument::columns).cloned().collect());
        run(&settings, Box::new(move |options| function.run(arguments, options)), apart).map(Array)
    }

    /// Tries a call on plain values, with cells as integers. The last of `values` are those that have `names`. It gives
    /// `None` and the answer, or else the name of a [`Reason`] and a message.
    fn attempt<'py>(
        &self,
        values: Vec<Object<'py>>,
        names: &Bound<'py, PyTuple>,
    ) -> PyResult<(Option<String>, Object<'py>)> {
        let py = names.py();
        let (reason, message) =
            match Shortcut::new(py, self.0, Dialect::Integers)?.attempt(&values, names) {
                Some(Ok(answer)) => return Ok((None, answer)),
                Some(Err(invalid)) => (invalid.reason(), invalid.to_string()),
                None => (Reason::NeedsColumns, "the values are not plain".into()),
            };
        Ok((Some(format!("{reason:?}")), message.into_bound_py_any(py)?))
    }

    /// Makes a built-in function of a module, which answers plain values and passes any other call to `fallback`.
    fn builtin<'py>(
        &self,
        module: &Object<'py>,
        dialect: Dialect,
        doc: &str,
        fallback: Object<'py>,
    ) -> PyResult<Object<'py>> {
        builtin::new(
            self.0.name(),
            module,
            doc,
            Shortcut::new(module.py(), self.0, dialect)?,
            fallback,
        )
    }
}

fn fields<'py>(py: Python<'py>, parameter: &Parameter) -> PyResult<Object<'py>> {
    let (kind, words) = match parameter.kind {
        Kind::Choice(words) => ("choice".into(), words),
        kind => (format!("{kind:?}").to_lowercase(), &[][..]),
    };
    let passing = match parameter.passing {
        Passing::Either => "either",
        Passing::Rest => "rest",
        Passing::Keyword => "keyword",
    };
    let default = match parameter.default {
        None => py.Ellipsis(),
        Some(Value::Number(number)) => (number as i64).into_py_any(py)?,
        Some(Value::Text(word)) => word.into_py_any(py)?,
        Some(Value::Flag(flag)) => flag.into_py_any(py)?,
        Some(_) => py.None(),
    };
    (parameter.name, kind, PyTuple::new(py, words)?, passing, default).into_bound_py_any(py)
}

fn describe(py: Python<'_>, result: Type) -> PyResult<Object<'_>> {
    match result {
        Type::List(&item) => ("list", describe(py, item)?).into_bound_py_any(py),
        Type::Struct(fields) => {
            let fields = fields.iter().map(|&(name, field)| Ok((name, describe(py, field)?)));
            Ok(fields.collect::<PyResult<Vec<_>>>()?.into_py_dict(py)?.into_any())
        }
        plain => format!("{plain:?}").to_lowercase().into_bound_py_any(py),
    }
}
