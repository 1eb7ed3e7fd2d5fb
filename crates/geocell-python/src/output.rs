//! A result on its way to Python: whole as Arrow, or taken apart for NumPy.

use arrow_array::{Array as _, ArrayRef, cast::AsArray, ffi::to_ffi};
use arrow_buffer::Buffer;
use arrow_schema::DataType;
use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{PyCapsule, PyDict, PyList},
};

use crate::lists;

/// The result of a function. It shares no memory with the arguments.
#[pyclass(frozen, module = "geocell._core")]
pub(crate) struct Array(pub(crate) ArrayRef);

#[pymethods]
impl Array {
    /// The interface lets a producer ignore the schema that is asked for.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        drop(requested_schema);
        let (array, schema) =
            to_ffi(&self.0.to_data()).map_err(|it| PyTypeError::new_err(it.to_string()))?;
        Ok((
            PyCapsule::new_with_value(py, schema, c"arrow_schema")?,
            PyCapsule::new_with_value(py, array, c"arrow_array")?,
        ))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    #[getter]
    fn kind(&self) -> &'static str {
        match self.0.data_type() {
            DataType::Struct(_) => "struct",
            DataType::LargeList(_) => "list",
            DataType::LargeBinary => "bytes",
            text if text.is_string() => "text",
            _ => "number",
        }
    }

    fn to_list<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        lists::to_list(py, &self.0)
    }

    /// The numbers of the rows that are null, or `None` if none is.
    fn null_rows(&self) -> Option<Memory> {
        let nulls = self.0.nulls().filter(|it| it.null_count() > 0)?;
        let mut rows = Vec::with_capacity(nulls.null_count());
        rows.extend((!nulls.inner()).set_indices().map(|row| row as i64));
        Some(Memory::new(Buffer::from_vec(rows), nulls.null_count(), "i8"))
    }

    /// The numbers, or the cells as strings of a fixed width. Those of null rows mean nothing.
    fn values(&self) -> PyResult<Memory> {
        let (array, len) = (&self.0, self.0.len());
        let shared = |code| Memory::new(array.to_data().buffers()[0].clone(), len, code);
        Ok(match array.data_type() {
            DataType::UInt64 => shared("u8"),
            DataType::Int64 => shared("i8"),
            DataType::Int32 => shared("i4"),
            DataType::Float64 => shared("f8"),
            DataType::Boolean => {
                Memory::new(array.as_boolean().values().iter().map(u8::from).collect(), len, "b1")
            }
            DataType::LargeUtf8 => {
                code_points(|| array.as_string::<i64>().iter().map(Option::unwrap_or_default))
            }
            other => return Err(PyTypeError::new_err(format!("{other} has no form in NumPy"))),
        })
    }

    fn fields(&self) -> Vec<(String, Self)> {
        let fields =
            self.0.as_struct_opt().into_iter().flat_map(|it| it.fields().iter().zip(it.columns()));
        fields.map(|(field, array)| (field.name().clone(), Self(array.clone()))).collect()
    }

    /// The offsets of the rows of a list, and their items.
    fn items(&self) -> Option<(Memory, Self)> {
        let lists = self.0.as_list_opt::<i64>()?;
        let offsets = Memory::new(lists.offsets().inner().inner().clone(), lists.len() + 1, "i8");
        Some((offsets, Self(lists.values().clone())))
    }
}

/// Pads ASCII texts to the longest, with four bytes for each character.
fn code_points<'a, I: ExactSizeIterator<Item = &'a str>>(texts: impl Fn() -> I) -> Memory {
    let width = texts().map(str::len).max().unwrap_or(0).max(1);
    let mut points = vec![0_u32; width * texts().len()];
    for (row, text) in points.chunks_exact_mut(width).zip(texts()) {
        row.iter_mut().zip(text.bytes()).for_each(|(point, byte)| *point = byte.into());
    }
    Memory::new(Buffer::from_vec(points), texts().len(), &format!("U{width}"))
}

/// Memory that NumPy takes without a copy, and may write to: once an array has been taken apart, this
/// side only keeps it alive.
#[pyclass(frozen, module = "geocell._core")]
pub(crate) struct Memory {
    buffer: Buffer,
    len: usize,
    type_code: String,
}

impl Memory {
    fn new(buffer: Buffer, len: usize, code: &str) -> Self {
        let order = if cfg!(target_endian = "big") { '>' } else { '<' };
        Self { buffer, len, type_code: format!("{order}{code}") }
    }
}

#[pymethods]
impl Memory {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let interface = PyDict::new(py);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (self.len,))?;
        interface.set_item("typestr", &self.type_code)?;
        interface.set_item("data", (self.buffer.as_ptr().expose_provenance(), false))?;
        Ok(interface)
    }
}
