//! Python's memory as Arrow arrays, without a copy.

use std::{collections::HashMap, panic::AssertUnwindSafe, ptr::NonNull, sync::Arc};

use arrow_array::{
    ArrayReader, ArrayRef, Scalar,
    builder::LargeStringBuilder,
    ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi},
    ffi_stream::{ArrayStreamReader, FFI_ArrowArrayStream},
    make_array, new_empty_array,
};
use arrow_buffer::{BooleanBuffer, Buffer, NullBuffer};
use arrow_data::ArrayData;
use arrow_schema::{
    ArrowError, DataType, Field,
    extension::{EXTENSION_TYPE_METADATA_KEY, EXTENSION_TYPE_NAME_KEY},
};
use geocell_arrow::Shapes;
use pyo3::{
    buffer::{ElementType, PyUntypedBuffer},
    exceptions::PyTypeError,
    prelude::*,
    types::PyCapsule,
};

use crate::lists;

/// An argument of a function.
#[pyclass(frozen, module = "geocell._core")]
pub(crate) struct Column {
    pub(crate) rows: geocell_arrow::Column,
    /// What is said of it. GeoArrow states its coordinate system and its edges there.
    pub(crate) field: Option<Field>,
    /// All its rows, if they are in one array.
    array: Option<ArrayRef>,
}

impl Column {
    fn new(rows: impl Into<geocell_arrow::Column>) -> Self {
        Self { rows: rows.into(), field: None, array: None }
    }

    fn of(array: ArrayRef) -> Self {
        Self { array: Some(array.clone()), ..Self::new(&array) }
    }

    /// It as shapes, with what its field says of them.
    pub(crate) fn shapes(&self) -> Shapes {
        self.field.iter().fold(Shapes::from(self.rows.clone()), Shapes::field)
    }

    /// It as a column of a table.
    pub(crate) fn whole(&self, name: &str) -> PyResult<(Field, ArrayRef)> {
        let array = self.array.clone().ok_or_else(|| PyTypeError::new_err("not one array"))?;
        let metadata =
            self.field.as_ref().map(|field| field.metadata().clone()).unwrap_or_default();
        Ok((Field::new(name, array.data_type().clone(), true).with_metadata(metadata), array))
    }
}

#[pymethods]
impl Column {
    /// Takes an array or a stream by the Arrow `PyCapsule` interface.
    #[staticmethod]
    fn of_arrow(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (field, chunks) =
            if data.hasattr("__arrow_c_array__")? { array(data) } else { stream(data) }?;
        // A stream starts with an empty chunk.
        let array =
            chunks.last().filter(|_| chunks.iter().rev().skip(1).all(|it| it.is_empty())).cloned();
        Ok(Self { rows: geocell_arrow::Column::chunked(chunks), field: Some(field), array })
    }

    /// Takes contiguous numbers by the buffer protocol, and any bytes that say which are null.
    #[staticmethod]
    #[pyo3(signature = (numbers, is_null = None))]
    fn of_buffer(numbers: &Bound<'_, PyAny>, is_null: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let (buffer, data_type) = borrow(numbers)?;
        let len = buffer.len() / data_type.primitive_width().unwrap_or(1);
        let nulls = is_null.map(borrow).transpose()?.map(|(mask, _)| {
            NullBuffer::new(BooleanBuffer::collect_bool(mask.len(), |row| mask[row] == 0))
        });
        let data = ArrayData::builder(data_type).len(len).add_buffer(buffer).nulls(nulls);
        Ok(Self::of(make_array(data.align_buffers(true).build().map_err(refusal)?)))
    }

    /// Takes NumPy's strings of `width` code points, which are padded with zeros.
    #[staticmethod]
    fn of_code_points(
        code_points: &Bound<'_, PyAny>,
        width: std::num::NonZero<usize>,
    ) -> PyResult<Self> {
        let (buffer, _) = borrow(code_points)?;
        let mut texts =
            LargeStringBuilder::with_capacity(buffer.len() / 4 / width, buffer.len() / 4);
        let mut text = Vec::new();
        for row in buffer.as_chunks().0.chunks_exact(width.get()) {
            let points = row.iter().map(|&it| u32::from_ne_bytes(it));
            let points =
                points.clone().take(points.clone().rposition(|it| it != 0).map_or(0, |it| it + 1));
            text.clear();
            // Anything beyond ASCII is no digit, so its bytes need only say that.
            text.extend(points.map(|it| if it < 128 { it as u8 } else { b'?' }));
            texts.append_value(str::from_utf8(&text).unwrap_or_default());
        }
        Ok(Self::new(&texts.finish()))
    }

    /// Takes Python's own values, as numbers, cells or shapes.
    #[staticmethod]
    fn of_list(values: Vec<Bound<'_, PyAny>>, role: &str) -> PyResult<Self> {
        Ok(Self::of(lists::to_arrow(&values, role)?))
    }

    /// Takes one such value for all rows.
    #[staticmethod]
    fn of_value(value: Bound<'_, PyAny>, role: &str) -> PyResult<Self> {
        Ok(Self::new(Scalar::new(lists::to_arrow(&[value], role)?)))
    }

    /// Takes the one row of an Arrow array for all rows.
    #[staticmethod]
    fn of_row(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (field, chunks) = stream(data)?;
        let row = chunks.into_iter().find(|it| it.len() == 1);
        let row = Scalar::new(row.ok_or_else(|| PyTypeError::new_err("not one row"))?);
        Ok(Self { field: Some(field), ..Self::new(row) })
    }

    /// Whether each row is a list.
    #[getter]
    fn is_list(&self) -> bool {
        self.rows.is_list()
    }

    /// Whether GeoArrow marks it as geometries.
    #[getter]
    fn is_geoarrow(&self) -> bool {
        let name = self.field.as_ref().and_then(Field::extension_type_name);
        name.is_some_and(|name| name.starts_with("geoarrow."))
    }

    /// Marks WKB as geometries, with GeoArrow's metadata.
    fn with_geoarrow(&self, metadata: &str) -> Self {
        let marks =
            [(EXTENSION_TYPE_NAME_KEY, "geoarrow.wkb"), (EXTENSION_TYPE_METADATA_KEY, metadata)];
        let marks = HashMap::from(marks.map(|(key, value)| (key.to_owned(), value.to_owned())));
        let field = Field::new("", DataType::LargeBinary, true).with_metadata(marks);
        Self { rows: self.rows.clone(), field: Some(field), array: self.array.clone() }
    }

    fn with_zero_as_null(&self) -> Self {
        Self { field: self.field.clone(), ..Self::new(self.rows.clone().with_zero_as_null()) }
    }
}

fn refusal(error: ArrowError) -> PyErr {
    PyTypeError::new_err(format!("the column cannot be read: {error}"))
}

#[expect(unsafe_code, reason = "the Arrow C data interface")]
fn array(data: &Bound<'_, PyAny>) -> PyResult<(Field, Vec<ArrayRef>)> {
    let (schema, array): (Bound<'_, PyCapsule>, Bound<'_, PyCapsule>) =
        data.call_method0("__arrow_c_array__")?.extract()?;
    let schema_pointer = schema.pointer_checked(Some(c"arrow_schema"))?.cast::<FFI_ArrowSchema>();
    let array_pointer = array.pointer_checked(Some(c"arrow_array"))?.cast();
    // SAFETY: By the interface, capsules of these names point to valid structures of these types, and
    // both capsules are alive. `from_raw` marks its source as released, so the array is freed once.
    let (field, data) = unsafe {
        let schema = schema_pointer.as_ref();
        (
            Field::try_from(schema),
            from_ffi(FFI_ArrowArray::from_raw(array_pointer.as_ptr()), schema),
        )
    };
    Ok((field.map_err(refusal)?, vec![make_array(data.map_err(refusal)?)]))
}

#[expect(unsafe_code, reason = "the Arrow C stream interface")]
pub(crate) fn reader(data: &Bound<'_, PyAny>) -> PyResult<ArrayStreamReader> {
    let capsule: Bound<'_, PyCapsule> = data.call_method0("__arrow_c_stream__")?.extract()?;
    let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?.cast();
    // SAFETY: As in `array`.
    let stream = unsafe { FFI_ArrowArrayStream::from_raw(pointer.as_ptr()) };
    ArrayStreamReader::try_new(stream).map_err(refusal)
}

fn stream(data: &Bound<'_, PyAny>) -> PyResult<(Field, Vec<ArrayRef>)> {
    let reader = reader(data)?;
    // A stream without chunks still has a type.
    let (field, empty) =
        (Field::clone(reader.field()), new_empty_array(reader.field().data_type()));
    let chunks = std::iter::once(Ok(empty)).chain(reader).collect::<Result<_, _>>();
    Ok((field, chunks.map_err(refusal)?))
}

#[expect(unsafe_code, reason = "a view of Python's memory")]
fn borrow(numbers: &Bound<'_, PyAny>) -> PyResult<(Buffer, DataType)> {
    let view = PyUntypedBuffer::get(numbers)?;
    let data_type = data_type(&view).filter(|_| view.is_c_contiguous());
    let data_type = data_type.ok_or_else(|| PyTypeError::new_err("not contiguous numbers"))?;
    let Some(start) = NonNull::new(view.buf_ptr().cast()) else {
        return Ok((Buffer::default(), data_type));
    };
    // SAFETY: The view is contiguous and of this length, and Python neither frees nor moves its memory
    // until it is dropped with the buffer. It is only read, as numbers for which any bits are valid. As
    // with NumPy's own functions, another thread must not write to an array during a call.
    let buffer = unsafe {
        Buffer::from_custom_allocation(start, view.len_bytes(), Arc::new(AssertUnwindSafe(view)))
    };
    Ok((buffer, data_type))
}

/// The package has already put the bytes in the machine's order.
fn data_type(view: &PyUntypedBuffer) -> Option<DataType> {
    use ElementType::{Bool, Float, SignedInteger, UnsignedInteger};
    Some(match (ElementType::from_format(view.format()), view.item_size()) {
        (Float { .. }, 2) => DataType::Float16,
        (Float { .. }, 4) => DataType::Float32,
        (Float { .. }, 8) => DataType::Float64,
        (SignedInteger { .. }, 1) => DataType::Int8,
        (SignedInteger { .. }, 2) => DataType::Int16,
        (SignedInteger { .. }, 4) => DataType::Int32,
        (SignedInteger { .. }, 8) => DataType::Int64,
        (UnsignedInteger { .. } | Bool, 1) => DataType::UInt8,
        (UnsignedInteger { .. }, 2) => DataType::UInt16,
        (UnsignedInteger { .. }, 4) => DataType::UInt32,
        (UnsignedInteger { .. }, 8) => DataType::UInt64,
        _ => return None,
    })
}
