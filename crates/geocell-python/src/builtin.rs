//! Built-in functions that are made at run time.
//!
//! `PyO3` makes those only of Rust functions that are written out, and calls any other object through a tuple and a
//! dictionary, which takes longer than most of our functions do. So this uses Python's own fast convention. Each
//! function's `self` is a module of its own, whose state points to its [`State`]. To `help`, `inspect` and `pickle`,
//! a function of a module is then an ordinary one.
//!
//! The two other calls into Python that such a function needs for its speed are here too, to keep `unsafe` together.

#![expect(unsafe_code, reason = "Python's C interface")]

use std::{
    ffi::CString,
    panic::{AssertUnwindSafe, catch_unwind},
    ptr::null_mut,
};

use pyo3::{
    ffi,
    prelude::*,
    types::{IntoPyDict, PyInt, PyTuple},
};

use crate::plain::Shortcut;

type Object<'py> = Bound<'py, PyAny>;

struct State {
    shortcut: Shortcut,
    fallback: Py<PyAny>,
}

/// Makes a function that tries `shortcut`, and then calls `fallback`. What it needs is never freed, as it lives as
/// long as the package.
pub(crate) fn new<'py>(
    name: &str,
    module_name: &Object<'py>,
    doc: &str,
    shortcut: Shortcut,
    fallback: Object<'py>,
) -> PyResult<Object<'py>> {
    let py = fallback.py();
    let state: &'static State =
        Box::leak(Box::new(State { shortcut, fallback: fallback.unbind() }));
    let method = Box::leak(Box::new(ffi::PyMethodDef {
        ml_name: CString::new(name)?.into_raw(),
        ml_meth: ffi::PyMethodDefPointer { PyCFunctionFastWithKeywords: call },
        ml_flags: ffi::METH_FASTCALL | ffi::METH_KEYWORDS,
        ml_doc: CString::new(doc)?.into_raw(),
    }));
    let definition = Box::leak(Box::new(ffi::PyModuleDef {
        m_base: ffi::PyModuleDef_HEAD_INIT,
        m_name: c"geocell._core.function".as_ptr(),
        m_doc: null_mut(),
        m_size: size_of::<&State>().cast_signed(),
        m_methods: null_mut(),
        m_slots: null_mut(),
        m_traverse: None,
        m_clear: None,
        m_free: None,
    }));
    // SAFETY: The thread is attached. Both definitions are valid for ever, as Python requires. The state of the
    // module has the size of a reference and the alignment of `malloc`, and is written before any call can read it.
    // Both calls return a new reference, or null with an error set.
    unsafe {
        let module = Bound::from_owned_ptr_or_err(py, ffi::PyModule_Create(definition))?;
        ffi::PyModule_GetState(module.as_ptr()).cast::<&State>().write(state);
        Bound::from_owned_ptr_or_err(
            py,
            ffi::PyCFunction_NewEx(method, module.as_ptr(), module_name.as_ptr()),
        )
    }
}

/// # Safety
///
/// Only Python calls it, as the function of a [`new`] built-in.
unsafe extern "C" fn call(
    module: *mut ffi::PyObject,
    arguments: *const *mut ffi::PyObject,
    positional_len: ffi::Py_ssize_t,
    names: *mut ffi::PyObject,
) -> *mut ffi::PyObject {
    // SAFETY: By the convention, the thread is attached, `module` is the one that `new` made, and `names` is null or
    // a tuple. `arguments` has an object for each position and each name, alive for the call, and may be null only
    // if there are none. A `Bound` is a transparent pointer to an object, and these are only borrowed.
    let (py, state, arguments, names) = unsafe {
        let py = Python::assume_attached();
        let names =
            Borrowed::from_ptr_or_opt(py, names).map(|names| names.cast_unchecked::<PyTuple>());
        let len = positional_len.cast_unsigned() + names.map_or(0, |names| names.len());
        let arguments = if len == 0 {
            &[]
        } else {
            std::slice::from_raw_parts(arguments.cast::<Object<'_>>(), len)
        };
        (py, ffi::PyModule_GetState(module).cast::<&State>().read(), arguments, names)
    };
    // After a panic, the fallback meets the same fault where `PyO3` makes an exception of it.
    match catch_unwind(AssertUnwindSafe(|| state.shortcut.call(py, arguments, names.as_deref()))) {
        Ok(Some(answer)) => answer.into_ptr(),
        _ => fall_back(state.fallback.bind(py), arguments, names.as_deref()).unwrap_or_else(
            |error| {
                error.restore(py);
                null_mut()
            },
        ),
    }
}

/// Calls `fallback`, and leaves any exception set. `PyO3`'s own `call` would resume a panic that it found there, and
/// a panic out of a C function aborts the process.
#[cold]
fn fall_back<'py>(
    fallback: &Object<'py>,
    arguments: &[Object<'py>],
    names: Option<&Bound<'py, PyTuple>>,
) -> PyResult<*mut ffi::PyObject> {
    let names = Vec::from_iter(names.into_iter().flatten());
    let (positional, named) = arguments.split_at(arguments.len() - names.len());
    let positional = PyTuple::new(fallback.py(), positional)?;
    let named = names.iter().zip(named).into_py_dict(fallback.py())?;
    // SAFETY: They are a live object, tuple and dictionary, and the thread is attached.
    Ok(unsafe { ffi::PyObject_Call(fallback.as_ptr(), positional.as_ptr(), named.as_ptr()) })
}

/// Reads an integer that fits an `i64` or a `u64`. Trying `extract` for each in turn would raise an exception for
/// the first, which costs more than the whole call.
#[inline]
pub(crate) fn integer(number: &Bound<'_, PyInt>) -> Option<i128> {
    let mut overflow = 0;
    // SAFETY: It is a live `int`, for which the call cannot fail, and the thread is attached.
    let signed = unsafe { ffi::PyLong_AsLongLongAndOverflow(number.as_ptr(), &raw mut overflow) };
    match overflow {
        0 => Some(signed.into()),
        1 => number.extract::<u64>().ok().map(i128::from),
        _ => None,
    }
}

/// Stops Python's garbage collector from tracking a tuple of numbers or strings, which cannot be in a cycle. The
/// collector would find that out itself, but its visit takes longer than making the tuple did.
#[inline]
pub(crate) fn untracked(tuple: Bound<'_, PyTuple>) -> Object<'_> {
    // SAFETY: A tuple is a live object of a type that the collector knows, and the call allows one that is not
    // tracked.
    unsafe { ffi::PyObject_GC_UnTrack(tuple.as_ptr().cast()) };
    tuple.into_any()
}
