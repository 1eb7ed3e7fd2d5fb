//! The names of a function in SQL, which has neither keywords nor settings.

use super::{Function, Kind, Parameter, Type};
use crate::{CellType, grid::Grid};

/// A function as SQL calls it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SqlName<'a> {
    /// It starts with `h3_` or `s2_`.
    pub name: String,
    /// What it runs.
    pub function: &'a Function,
    /// What it takes, in order. A place is two numbers, and digits are one list.
    pub parameters: Vec<Parameter>,
    /// The name of a flag that it sets.
    pub flag: Option<&'static str>,
    /// The type that it gives IDs, whichever they came in.
    pub cell_type: Option<CellType>,
    /// The one field of the function's result that it gives.
    pub field: Option<&'static str>,
}

impl SqlName<'_> {
    /// Returns what it gives for each row.
    pub fn result(&self) -> Type {
        let whole = self.function.result(self.flag.as_slice());
        let Type::Struct(fields) = whole else { return whole };
        fields.iter().find(|(name, _)| self.field == Some(name)).map_or(whole, |&(_, field)| field)
    }
}

/// Another name, as an entry writes it: without the grid, and with only what differs.
#[derive(Clone, Copy)]
pub(super) struct Alias {
    name: &'static str,
    parameters: Option<&'static [&'static str]>,
    flag: Option<&'static str>,
    cell_type: Option<CellType>,
    field: Option<&'static str>,
}

impl Alias {
    pub(super) const fn same(name: &'static str) -> Self {
        Self { name, parameters: None, flag: None, cell_type: None, field: None }
    }

    /// It gives IDs as text.
    pub(super) const fn text(name: &'static str) -> Self {
        Self { cell_type: Some(CellType::Utf8), ..Self::same(name) }
    }

    pub(super) const fn field(name: &'static str, field: &'static str) -> Self {
        Self { field: Some(field), ..Self::same(name) }
    }

    pub(super) const fn flag(name: &'static str, flag: &'static str) -> Self {
        Self { flag: Some(flag), ..Self::same(name) }
    }

    /// It takes these parameters. Any other alias takes the columns and the choices.
    pub(super) const fn taking(name: &'static str, parameters: &'static [&'static str]) -> Self {
        Self { parameters: Some(parameters), ..Self::same(name) }
    }

    pub(super) const fn name(self) -> &'static str {
        self.name
    }

    pub(super) fn of(self, grid: Grid, function: &Function) -> SqlName<'_> {
        let all = function.parameters().iter().copied();
        let named =
            |name: &&str| all.clone().find(|parameter| parameter.name == *name).expect(name);
        let is_usual = |parameter: &Parameter| {
            parameter.kind.is_column() || matches!(parameter.kind, Kind::Choice(_))
        };
        let parameters = match self.parameters {
            Some(names) => names.iter().map(named).collect(),
            None => all.clone().filter(is_usual).collect(),
        };
        let Self { flag, cell_type, field, .. } = self;
        SqlName {
            name: format!("{}_{}", grid.name(), self.name),
            function,
            parameters,
            flag,
            cell_type,
            field,
        }
    }
}
