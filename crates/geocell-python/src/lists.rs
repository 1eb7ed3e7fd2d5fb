//! Between Python's own values and Arrow arrays.

use std::sync::Arc;

use arrow_array::{
    Array, ArrayRef, Float64Array, LargeBinaryArray, LargeListArray, LargeStringArray, UInt64Array,
    cast::AsArray,
    types::{Float64Type, Int32Type, Int64Type, UInt64Type},
};
use arrow_buffer::{NullBuffer, OffsetBuffer};
use arrow_schema::{DataType, Field};
use pyo3::{
    IntoPyObjectExt,
    exceptions::PyTypeError,
    prelude::*,
    types::{PyBool, PyByteArray, PyBytes, PyFloat, PyInt, PyList, PyString, PyTuple},
};

type Value<'py> = Bound<'py, PyAny>;

/// The first value that is not null says which type all must have.
pub(crate) fn to_arrow(values: &[Value<'_>], role: &str) -> PyResult<ArrayRef> {
    let first = values.iter().find(|it| !is_null(it));
    let starts_with_list = || first.is_some_and(|it| it.len().is_ok());
    match role {
        "numbers" if starts_with_list() => lists(values, "number"),
        "number" | "numbers" => Ok(Arc::new(Float64Array::from(each(values, "a number", number)?))),
        "shape" => {
            let shapes = each(values, "WKB, WKT, GeoJSON or a geometry", shape)?;
            Ok(Arc::new(LargeBinaryArray::from_iter(shapes)))
        }
        _ if role == "text" || first.is_some_and(PyAnyMethods::is_instance_of::<PyString>) => {
            let texts =
                each(values, "a string, as those before it are", |it| it.extract::<&str>().ok())?;
            Ok(Arc::new(LargeStringArray::from(texts)))
        }
        // Nothing but nulls is a null for each row, and not one empty set.
        "cells" if starts_with_list() || (first.is_none() && !values.is_empty()) => {
            lists(values, "cell")
        }
        _ => ids(values),
    }
}

/// `None`, NaN, and the NA of pandas.
fn is_null(value: &Value<'_>) -> bool {
    if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyString>() {
        return false;
    }
    match value.cast::<PyFloat>() {
        Ok(float) => float.value().is_nan(),
        Err(_) => value.is_none() || value.get_type().name().is_ok_and(|name| name == "NAType"),
    }
}

fn each<'a, 'py, T>(
    values: &'a [Value<'py>],
    expected: &str,
    read: impl Fn(&'a Value<'py>) -> Option<T>,
) -> PyResult<Vec<Option<T>>> {
    let one = |(row, value): (usize, &'a Value<'py>)| {
        let refusal = || {
            let is_float = expected.contains("cell") && value.is_instance_of::<PyFloat>();
            let why = if is_float { ": a float has lost a cell's last digits" } else { "" };
            PyTypeError::new_err(format!(
                "row {row}: {:.64} is not {expected}{why}",
                format!("{value:?}")
            ))
        };
        (!is_null(value)).then(|| read(value).ok_or_else(refusal)).transpose()
    };
    values.iter().enumerate().map(one).collect()
}

fn number(value: &Value<'_>) -> Option<f64> {
    value.extract().ok().filter(|_| !value.is_instance_of::<PyBool>())
}

fn shape(value: &Value<'_>) -> Option<Vec<u8>> {
    if value.is_instance_of::<PyBytes>() || value.is_instance_of::<PyByteArray>() {
        return value.extract().ok();
    }
    value.extract::<String>().ok().map(String::into_bytes)
}

/// They are signed if any is negative, or has NumPy's signed type.
fn ids(values: &[Value<'_>]) -> PyResult<ArrayRef> {
    let is_int64 = |it: &Value<'_>| it.get_type().name().is_ok_and(|name| name == "int64");
    let is_signed =
        std::cell::Cell::new(values.iter().find(|it| !is_null(it)).is_some_and(is_int64));
    let id = |value: &Value<'_>| {
        let signed = || value.extract::<i64>().ok().inspect(|_| is_signed.set(true));
        // An integer beyond 64 bits is invalid, as this one is in both grids.
        let beyond = || value.is_instance_of::<PyInt>().then_some(u64::MAX);
        let id = value.extract().ok().or_else(|| signed().map(i64::cast_unsigned)).or_else(beyond);
        id.filter(|_| !value.is_instance_of::<PyBool>())
    };
    let ids = UInt64Array::from(each(values, "an integer cell", id)?);
    Ok(if is_signed.get() {
        Arc::new(ids.unary::<_, Int64Type>(u64::cast_signed))
    } else {
        Arc::new(ids)
    })
}

fn lists(values: &[Value<'_>], item_role: &str) -> PyResult<ArrayRef> {
    let rows = each(values, "a list, as those before it are", |it| {
        it.try_iter()
            .ok()
            .filter(|_| !it.is_instance_of::<PyString>())?
            .collect::<PyResult<Vec<_>>>()
            .ok()
    })?;
    let nulls = NullBuffer::from_iter(rows.iter().map(Option::is_some));
    let offsets = OffsetBuffer::from_lengths(rows.iter().map(|it| it.as_ref().map_or(0, Vec::len)));
    let items = to_arrow(&Vec::from_iter(rows.into_iter().flatten().flatten()), item_role)?;
    let field = Field::new_list_field(items.data_type().clone(), true);
    Ok(Arc::new(LargeListArray::new(field.into(), offsets, items, Some(nulls))))
}

/// A struct becomes a tuple. So does a list of places, as in the official H3 package.
pub(crate) fn to_python<'py>(
    py: Python<'py>,
    array: &dyn Array,
    row: usize,
) -> PyResult<Value<'py>> {
    match array.data_type() {
        _ if array.is_null(row) => Ok(py.None().into_bound(py)),
        DataType::UInt64 => array.as_primitive::<UInt64Type>().value(row).into_bound_py_any(py),
        DataType::Int64 => array.as_primitive::<Int64Type>().value(row).into_bound_py_any(py),
        DataType::Int32 => array.as_primitive::<Int32Type>().value(row).into_bound_py_any(py),
        DataType::Float64 => array.as_primitive::<Float64Type>().value(row).into_bound_py_any(py),
        DataType::Boolean => array.as_boolean().value(row).into_bound_py_any(py),
        DataType::Utf8 => array.as_string::<i32>().value(row).into_bound_py_any(py),
        DataType::LargeUtf8 => array.as_string::<i64>().value(row).into_bound_py_any(py),
        DataType::Utf8View => array.as_string_view().value(row).into_bound_py_any(py),
        DataType::LargeBinary => array.as_binary::<i64>().value(row).into_bound_py_any(py),
        DataType::Struct(_) => {
            let fields = array.as_struct().columns().iter().map(|field| to_python(py, field, row));
            Ok(PyTuple::new(py, fields.collect::<PyResult<Vec<_>>>()?)?.into_any())
        }
        _ => {
            let items = array.as_list::<i64>().value(row);
            let list = to_list(py, &items)?;
            let is_places =
                items.as_struct_opt().is_some_and(|it| it.column_by_name("lat").is_some());
            Ok(if is_places { list.to_tuple().into_any() } else { list.into_any() })
        }
    }
}

pub(crate) fn to_list<'py>(py: Python<'py>, array: &dyn Array) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for row in 0..array.len() {
        if row % (1 << 16) == 1 << 15 {
            py.check_signals()?;
        }
        list.append(to_python(py, array, row)?)?;
    }
    Ok(list)
}
