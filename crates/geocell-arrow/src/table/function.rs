use std::fmt;

use arrow_array::ArrayRef;

use super::{Answer, Argument, Kind, SqlName, Type, Value, code::Code, sql::Alias};
use crate::{Error, Invalid, Options, Reason, error::Result, grid::Grid};

/// An entry of the table.
pub struct Function {
    grid: Option<Grid>,
    name: &'static str,
    full_name: String,
    group: &'static str,
    doc: &'static [&'static str],
    parameters: Vec<Parameter>,
    code: Code,
    aliases: Vec<Alias>,
}

/// What a function takes in one place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name in Python.
    pub name: &'static str,
    /// What it is.
    pub kind: Kind,
    /// `None` if it must be given. It is [`Value::Absent`] if leaving it out has a meaning of its own.
    pub default: Option<Value<'static>>,
    /// How Python passes it.
    pub passing: Passing,
}

/// How Python passes an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// By its position or its name.
    Either,
    /// It is all further values that have no name.
    Rest,
    /// Only by its name.
    Keyword,
}

impl Function {
    /// `signature` is as Python writes one, such as `f(a, b='word', *, c=None)`.
    pub(super) fn new(
        grid: Option<Grid>,
        group: &'static str,
        doc: &'static [&'static str],
        signature: &'static str,
        code: Code,
        aliases: Vec<Alias>,
    ) -> Self {
        let mut words =
            signature.split(['(', ',', ')']).map(str::trim).filter(|word| !word.is_empty());
        let name = words.next().unwrap_or_default();
        let full_name = grid.map_or_else(|| name.into(), |grid| format!("{}_{name}", grid.name()));
        let parameters = parameters(words, &code.kinds);
        Self { grid, name, full_name, group, doc, parameters, code, aliases }
    }

    /// Returns its grid. A join has none.
    pub const fn grid(&self) -> Option<Grid> {
        self.grid
    }

    /// Returns its name within that, such as `grid_disk`.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Returns its name among all, such as `h3_grid_disk`.
    pub fn full_name(&self) -> &str {
        &self.full_name
    }

    /// Returns the title that the manual lists it under.
    pub const fn group(&self) -> &'static str {
        self.group
    }

    /// Returns its documentation: a line that says what it does, any details, and an example in Python.
    pub fn doc(&self) -> String {
        Vec::from_iter(self.doc.iter().map(|line| line.strip_prefix(' ').unwrap_or(line)))
            .join("\n")
    }

    /// Returns what it takes.
    #[inline]
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Returns what it gives for each row, if the flags with these names are set.
    pub fn result(&self, flags: &[&str]) -> Type {
        let other = self.code.other_result.filter(|(flag, _)| flags.contains(flag));
        other.map_or(self.code.result, |(_, result)| result)
    }

    /// Returns whether valid values may give a null.
    pub const fn is_partial(&self) -> bool {
        self.code.is_partial
    }

    /// Returns whether one small row may take seconds, in which [`Options::should_stop`] is not asked.
    pub const fn has_long_steps(&self) -> bool {
        self.code.has_long_steps
    }

    /// Returns its names in SQL, of which the first is its full name. A join has none.
    pub fn sql_names(&self) -> impl Iterator<Item = SqlName<'_>> {
        let is_replaced = self.aliases.iter().any(|alias| alias.name() == self.name);
        let own = (!is_replaced).then(|| Alias::same(self.name));
        let aliases = own.into_iter().chain(self.aliases.iter().copied());
        aliases.filter_map(|alias| Some(alias.of(self.grid?, self)))
    }

    /// Runs it on columns. Arguments are in the order of the parameters, and the last may be left out.
    pub fn run(&self, mut arguments: Vec<Argument>, options: &Options) -> Result<ArrayRef> {
        if arguments.len() > self.parameters.len() {
            return Err(Error::Argument(self.miscount(arguments.len())));
        }
        arguments.resize(self.parameters.len(), Argument::Absent);
        for (argument, parameter) in arguments.iter_mut().zip(&self.parameters) {
            parameter.complete(argument)?;
        }
        (self.code.on_columns)(&arguments, options)
    }

    /// Runs it on one value for each parameter, with no default left out.
    ///
    /// # Errors
    ///
    /// If a value is invalid, or would be a null in a column. If the work may be long, it is not done, and the
    /// reason is [`Reason::NeedsColumns`].
    #[inline]
    pub fn answer(&self, values: &[Value<'_>]) -> std::result::Result<Answer, Invalid> {
        if values.len() != self.parameters.len() {
            return Err(Invalid::new(Reason::Argument, self.miscount(values.len())));
        }
        (self.code.on_values)(values)
    }

    #[cold]
    fn miscount(&self, count: usize) -> String {
        format!("{} takes {} arguments, not {count}", self.full_name, self.parameters.len())
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(&self.full_name).field(&self.parameters).finish()
    }
}

impl Parameter {
    /// Fills in the default, and checks that a constant is one number and a flag true or false. The function's code
    /// checks all other kinds.
    fn complete(&self, argument: &mut Argument) -> Result<()> {
        let Self { name, kind, default, .. } = *self;
        *argument = match (&*argument, kind, default) {
            (Argument::Absent, Kind::Digits, _) => Argument::Columns(Vec::new()),
            (Argument::Absent, _, None) => {
                return Err(Error::Argument(format!("{name} is not given")));
            }
            (Argument::Absent, _, Some(Value::Number(number))) => number.into(),
            (Argument::Absent, _, Some(Value::Text(word))) => Argument::Text(word.into()),
            (Argument::Absent, ..)
            | (Argument::Number(_), Kind::Constant, _)
            | (Argument::Flag(_), Kind::Flag, _) => {
                return Ok(());
            }
            (other, Kind::Constant | Kind::Flag, _) => {
                let expected = if kind == Kind::Flag { "true or false" } else { "one number" };
                return Err(Error::Argument(format!(
                    "{name} is {expected}, not {}",
                    other.describe()
                )));
            }
            _ => return Ok(()),
        };
        Ok(())
    }
}

fn parameters(words: impl Iterator<Item = &'static str>, kinds: &[Kind]) -> Vec<Parameter> {
    let mut parameters = Vec::new();
    let mut passing = Passing::Either;
    for word in words {
        let rest = word.strip_prefix('*');
        let (name, default) = word.split_once('=').unzip();
        if word != "*" {
            parameters.push(Parameter {
                name: rest.or(name).unwrap_or(word),
                kind: kinds[parameters.len()],
                default: default.map(literal),
                passing: rest.map_or(passing, |_| Passing::Rest),
            });
        }
        passing = rest.map_or(passing, |_| Passing::Keyword);
    }
    assert_eq!(parameters.len(), kinds.len(), "{parameters:?} are not all that the code takes");
    parameters
}

fn literal(text: &'static str) -> Value<'static> {
    match text {
        "None" => Value::Absent,
        "False" => Value::Flag(false),
        _ => text.parse().map_or_else(|_| Value::Text(text.trim_matches('\'')), Value::Number),
    }
}
