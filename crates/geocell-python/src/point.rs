//! `latlng_to_cell`, which people also call in a loop. A function in Python around it would take as
//! long as finding the cell does, so one plain point is answered here, and all else goes to the package.

use geocell_arrow::{CellId, CellIndex, Level, Resolution};
use h3_grid::{CellGeometry, Lat, LatLng, Lng};
use pyo3::{
    prelude::*,
    types::{IntoPyDict, PyFloat, PyInt},
};

type Value<'py> = Bound<'py, PyAny>;

/// Return the cell that holds each place, which is in degrees.
///
/// >>> h3.latlng_to_cell([48.8566, None], 2.3522, 9)
/// [617550903642685439, None]
#[pyfunction]
#[pyo3(signature = (lat, lng, res, *, errors = "raise"))]
pub(crate) fn h3_latlng_to_cell<'py>(
    lat: &Value<'py>,
    lng: &Value<'py>,
    res: &Value<'py>,
    errors: &str,
) -> PyResult<Value<'py>> {
    let cell =
        |place, size| Some(CellIndex::from_lat_lng(place, Resolution::new(size).ok()?).get());
    answer("h3_latlng_to_cell", [lat, lng, res], errors, cell)
}

/// Return the cell that holds each place, which is in degrees.
///
/// >>> hex(s2.latlng_to_cell(40.7128, -74.006, 8))
/// '0x89c2500000000000'
#[pyfunction]
#[pyo3(signature = (lat, lng, level, *, errors = "raise"))]
pub(crate) fn s2_latlng_to_cell<'py>(
    lat: &Value<'py>,
    lng: &Value<'py>,
    level: &Value<'py>,
    errors: &str,
) -> PyResult<Value<'py>> {
    let cell = |place, size| Some(CellId::from_lat_lng(place, Level::new(size).ok()?).get());
    answer("s2_latlng_to_cell", [lat, lng, level], errors, cell)
}

#[inline]
fn answer<'py>(
    name: &str,
    [lat, lng, size]: [&Value<'py>; 3],
    errors: &str,
    cell: impl Fn(LatLng, u8) -> Option<u64>,
) -> PyResult<Value<'py>> {
    let (py, degrees) = (lat.py(), |it: &Value<'_>| Some(it.cast::<PyFloat>().ok()?.value()));
    let plain = || {
        let place = LatLng::new(Lat(degrees(lat)?), Lng(degrees(lng)?)).ok()?;
        cell(place, size.cast_exact::<PyInt>().ok()?.extract().ok()?)
    };
    if let Some(id) = plain().filter(|_| matches!(errors, "raise" | "null")) {
        return Ok(PyInt::new(py, id).into_any());
    }
    let settings = [("errors", errors)].into_py_dict(py)?;
    py.import("geocell._apply")?.call_method("apply", (name, lat, lng, size), Some(&settings))
}
