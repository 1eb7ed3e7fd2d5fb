//! One call on plain values, which people make in loops.
//!
//! This is only a shortcut. A call that it does not answer is made again on columns of one row, and so nulls, errors
//! and unusual types have one set of rules.

use geocell_arrow::{
    Invalid, OnInvalid,
    table::{Answer, Choice, Function, Kind, Passing, Value},
};
use h3_grid::{Lat, Lng};
use pyo3::{
    exceptions::PyValueError,
    intern,
    prelude::*,
    types::{PyBool, PyBytes, PyFloat, PyInt, PyList, PyString, PyTuple, PyType},
};

use crate::builtin::{integer, untracked};

type Object<'py> = Bound<'py, PyAny>;

/// No function of one row has more parameters.
const MAX_PARAMETERS: usize = 4;

/// A longer set is worth letting go of the GIL for.
const MAX_SET_LEN: usize = 4096;

/// How the callers of a function write cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// In any way, and they get them back so. They may also pass `errors`.
    Any,
    /// As the official package's `basic_str`.
    Strings,
    /// As its `basic_int`.
    Integers,
}

impl FromPyObject<'_, '_> for Dialect {
    type Error = PyErr;

    fn extract(name: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match name.extract()? {
            "any" => Ok(Self::Any),
            "strings" => Ok(Self::Strings),
            "integers" => Ok(Self::Integers),
            other => Err(PyValueError::new_err(format!("{other} is no dialect"))),
        }
    }
}

/// How one cell is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    Unsigned,
    Signed,
    Text,
}

pub(crate) struct Shortcut {
    function: &'static Function,
    dialect: Dialect,
    /// The position of a parameter that is a set or digits.
    list: Option<usize>,
    numpy_integer: Py<PyType>,
}

/// The argument for each parameter, unless it is left out.
type Given<'a, 'py> = [Option<&'a Object<'py>>; MAX_PARAMETERS];

/// The result for some plain values, and how its IDs are to be written.
type Outcome = (Result<Answer, Invalid>, Spelling);

impl Shortcut {
    pub(crate) fn new(
        py: Python<'_>,
        function: &'static Function,
        dialect: Dialect,
    ) -> PyResult<Self> {
        let list =
            function.parameters().iter().position(|it| matches!(it.kind, Kind::Set | Kind::Digits));
        let numpy_integer = py.import("numpy")?.getattr("integer")?.cast_into()?.unbind();
        Ok(Self { function, dialect, list, numpy_integer })
    }

    /// The last of `arguments` are those that have `names`.
    #[inline(always)]
    pub(crate) fn call<'py>(
        &self,
        py: Python<'py>,
        arguments: &[Object<'py>],
        names: Option<&Bound<'py, PyTuple>>,
    ) -> Option<Object<'py>> {
        match &self.evaluate(arguments, names, MAX_SET_LEN) {
            Some((Ok(answer), spelling)) => Some(object(py, answer, *spelling)),
            _ => None,
        }
    }

    /// As `call`, for sets of any length, and with the reason if there is no answer. It is `None` for values that
    /// are not plain.
    pub(crate) fn attempt<'py>(
        &self,
        arguments: &[Object<'py>],
        names: &Bound<'py, PyTuple>,
    ) -> Option<Result<Object<'py>, Invalid>> {
        let (answer, spelling) = self.evaluate(arguments, Some(names), usize::MAX)?;
        Some(answer.map(|answer| object(names.py(), &answer, spelling)))
    }

    #[inline(always)]
    fn evaluate<'py>(
        &self,
        arguments: &[Object<'py>],
        names: Option<&Bound<'py, PyTuple>>,
        max_set_len: usize,
    ) -> Option<Outcome> {
        let (positional, named) =
            arguments.split_at(arguments.len().checked_sub(names.map_or(0, PyTupleMethods::len))?);
        let (mut given, rest) = self.by_position(positional)?;
        if let Some(names) = names {
            self.by_name(&mut given, names, named)?;
        }
        match self.list {
            None => self.with_items(&given, &[], None),
            Some(index) if self.function.parameters()[index].kind == Kind::Digits => {
                self.with_digits(&given, rest)
            }
            Some(index) => self.with_set(&given, &members(given[index]?, max_set_len)?),
        }
    }

    #[inline(never)]
    fn with_digits(&self, given: &Given<'_, '_>, digits: &[Object<'_>]) -> Option<Outcome> {
        let digits = digits.iter().map(|digit| self.number(digit).map(Value::Number));
        self.with_items(given, &digits.collect::<Option<Vec<_>>>()?, None)
    }

    /// It leaves cells of mixed types, and NumPy's, to the rules for columns.
    #[inline(never)]
    fn with_set(&self, given: &Given<'_, '_>, cells: &[Object<'_>]) -> Option<Outcome> {
        let (items, spellings): (Vec<_>, Vec<_>) =
            cells.iter().map(|cell| self.id(cell)).collect::<Option<_>>()?;
        let is_plain = |cell: &Object<'_>| {
            cell.is_exact_instance_of::<PyInt>() || cell.is_instance_of::<PyString>()
        };
        let is_alike = cells.iter().all(is_plain)
            && spellings.iter().all(|&spelling| spelling == spellings[0]);
        is_alike.then(|| self.with_items(given, &items, spellings.first().copied()))?
    }

    /// Also returns the values of a parameter that takes the rest.
    #[inline(always)]
    fn by_position<'a, 'py>(
        &self,
        positional: &'a [Object<'py>],
    ) -> Option<(Given<'a, 'py>, &'a [Object<'py>])> {
        let mut given = [None; MAX_PARAMETERS];
        for (index, argument) in positional.iter().enumerate() {
            match self.function.parameters().get(index)?.passing {
                Passing::Either => *given.get_mut(index)? = Some(argument),
                Passing::Rest => return Some((given, &positional[index..])),
                Passing::Keyword => return None,
            }
        }
        Some((given, &[]))
    }

    fn by_name<'a, 'py>(
        &self,
        given: &mut Given<'a, 'py>,
        names: &Bound<'py, PyTuple>,
        named: &'a [Object<'py>],
    ) -> Option<()> {
        for (name, argument) in names.iter().zip(named) {
            let name = text(&name)?;
            // Valid values have the same answer, whatever becomes of invalid ones.
            if name == OnInvalid::NAME && self.dialect == Dialect::Any {
                OnInvalid::of_word(Value::Text(text(argument)?))?;
                continue;
            }
            let index = self
                .function
                .parameters()
                .iter()
                .position(|it| it.name == name && it.passing != Passing::Rest)?;
            given.get_mut(index)?.replace(argument).is_none().then_some(())?;
        }
        Some(())
    }

    /// `items` are those of the set or the digits. IDs come out as the first went in.
    #[inline(always)]
    fn with_items(
        &self,
        given: &Given<'_, '_>,
        items: &[Value<'_>],
        mut spelling: Option<Spelling>,
    ) -> Option<Outcome> {
        let parameters = self.function.parameters();
        let mut values = [Value::Absent; MAX_PARAMETERS];
        let values = values.get_mut(..parameters.len())?;
        for ((value, parameter), &given) in values.iter_mut().zip(parameters).zip(given) {
            *value = match (parameter.kind, given) {
                (Kind::Set | Kind::Digits, _) => Value::List(items),
                (_, None) => parameter.default?,
                (Kind::Id, Some(id)) => {
                    let (id, own) = self.id(id)?;
                    spelling.get_or_insert(own);
                    id
                }
                (_, Some(none)) if none.is_none() => {
                    parameter.default.filter(|it| matches!(it, Value::Absent))?
                }
                (Kind::Number | Kind::Whole, Some(number)) => Value::Number(self.number(number)?),
                (Kind::Place, Some(place)) => self.place(place)?,
                (_, Some(word)) => Value::Text(text(word)?),
            };
        }
        let usual =
            if self.dialect == Dialect::Strings { Spelling::Text } else { Spelling::Unsigned };
        Some((self.function.answer(values), spelling.unwrap_or(usual)))
    }

    #[inline(always)]
    fn id<'a>(&self, id: &'a Object<'_>) -> Option<(Value<'a>, Spelling)> {
        if self.dialect == Dialect::Strings {
            return Some((Value::Id(u64::from_str_radix(text(id)?, 16).ok()?), Spelling::Text));
        }
        match self.integer(id) {
            Some(id @ 0..) => Some((Value::Id(id as u64), Spelling::Unsigned)),
            Some(id) => Some((Value::Id(id as u64), Spelling::Signed)),
            None if self.dialect == Dialect::Any => Some((Value::Text(text(id)?), Spelling::Text)),
            None => None,
        }
    }

    /// One of 64 bits, signed or not. A `bool` is none.
    #[inline(always)]
    fn integer(&self, number: &Object<'_>) -> Option<i128> {
        match number.cast_exact() {
            Ok(number) => integer(number),
            Err(_) if number.is_exact_instance_of::<PyString>() || !self.is_of_numpy(number) => {
                None
            }
            Err(_) => {
                integer(number.call_method0(intern!(number.py(), "__index__")).ok()?.cast().ok()?)
            }
        }
    }

    fn is_of_numpy(&self, number: &Object<'_>) -> bool {
        number.is_instance(self.numpy_integer.bind(number.py())).unwrap_or(false)
    }

    #[inline(always)]
    fn number(&self, number: &Object<'_>) -> Option<f64> {
        if !number.is_exact_instance_of::<PyInt>()
            && let Ok(float) = number.cast::<PyFloat>()
        {
            return Some(float.value());
        }
        i64::try_from(self.integer(number)?).ok().map(|whole| whole as f64)
    }

    fn place(&self, place: &Object<'_>) -> Option<Value<'static>> {
        let [lat, lng] = &members(place, 2)?[..] else { return None };
        Some(Value::Place(Lat(self.number(lat)?), Lng(self.number(lng)?)))
    }
}

#[inline]
fn text<'a>(text: &'a Object<'_>) -> Option<&'a str> {
    text.cast::<PyString>().ok()?.to_str().ok()
}

/// Those of a list or a tuple.
fn members<'py>(sequence: &Object<'py>, max_len: usize) -> Option<Vec<Object<'py>>> {
    match sequence.cast::<PyTuple>() {
        Ok(tuple) => (tuple.len() <= max_len).then(|| tuple.iter().collect()),
        Err(_) => sequence
            .cast::<PyList>()
            .ok()
            .filter(|list| list.len() <= max_len)
            .map(|list| list.iter().collect()),
    }
}

/// It is what a row of a column becomes: see [`lists::to_python`](crate::lists::to_python).
#[inline(always)]
fn object<'py>(py: Python<'py>, answer: &Answer, spelling: Spelling) -> Object<'py> {
    let id = |bits: u64| match spelling {
        Spelling::Signed => PyInt::new(py, bits.cast_signed()).into_any(),
        _ => PyInt::new(py, bits).into_any(),
    };
    match answer {
        Answer::Null => py.None().into_bound(py),
        &Answer::Bool(truth) => PyBool::new(py, truth).to_owned().into_any(),
        &Answer::Integer(number) => PyInt::new(py, number).into_any(),
        &Answer::Float(number) => PyFloat::new(py, number).into_any(),
        Answer::H3(index) if spelling == Spelling::Text => {
            PyString::new(py, &index.to_text()).into_any()
        }
        Answer::S2(cell) if spelling == Spelling::Text => {
            PyString::new(py, &cell.to_token()).into_any()
        }
        Answer::H3(index) => id(index.get()),
        Answer::S2(cell) => id(cell.get()),
        &Answer::Bits(bits) => PyInt::new(py, bits).into_any(),
        Answer::Text(text) => PyString::new(py, text).into_any(),
        Answer::Bytes(bytes) => PyBytes::new(py, bytes).into_any(),
        Answer::Place(place) => {
            let angles = [place.lat(), place.lng()].map(Answer::Float);
            sequence(py, &angles, spelling, true)
        }
        Answer::Struct(fields) => sequence(py, fields, spelling, true),
        Answer::List(items) => {
            sequence(py, items, spelling, matches!(items[..], [Answer::Place(_), ..]))
        }
    }
}

fn sequence<'py>(
    py: Python<'py>,
    items: &[Answer],
    spelling: Spelling,
    is_tuple: bool,
) -> Object<'py> {
    let items = items.iter().map(|item| object(py, item, spelling));
    let sequence = if is_tuple {
        PyTuple::new(py, items).map(untracked)
    } else {
        PyList::new(py, items).map(Bound::into_any)
    };
    sequence.expect("memory for a short sequence")
}
