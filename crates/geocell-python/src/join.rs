//! The indexes of joins, and the functions that ask them.

use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array};
use geocell_arrow::{
    Column, Error, Shapes,
    join::{self, Pairs, Radius},
};
use h3_grid::LatLng;
use pyo3::{exceptions::PyTypeError, prelude::*, types::PyDict};

use crate::{
    input,
    output::Array,
    settings::Settings,
    signals::{Work, refusal, run},
};

/// An index of zones, and all that it takes to build it again.
#[pyclass(frozen, weakref, module = "geocell._core")]
pub(crate) struct Zones {
    index: Arc<join::Zones>,
    shapes: Shapes,
    /// What GeoArrow says of the shapes.
    #[pyo3(get)]
    metadata: Option<String>,
    #[pyo3(get)]
    settings: Py<PyDict>,
}

#[pymethods]
impl Zones {
    #[new]
    fn new(column: PyRef<'_, input::Column>, settings: Bound<'_, PyDict>) -> PyResult<Self> {
        let shapes = Settings(&settings).shapes(&column)?;
        let source = shapes.clone();
        let work = Box::new(|options: &_| join::zones(source, options));
        let index = run(&Settings(&settings), work, std::slice::from_ref(&column.rows))?.into();
        let metadata = column.field.as_ref().and_then(|field| field.extension_type_metadata());
        Ok(Self { index, shapes, metadata: metadata.map(Into::into), settings: settings.unbind() })
    }

    fn __len__(&self) -> usize {
        self.index.len()
    }

    fn shapes(&self) -> PyResult<Array> {
        Ok(Array(Arc::new(self.shapes.to_bytes().map_err(refusal)?)))
    }
}

/// An index of sites.
#[pyclass(frozen, weakref, module = "geocell._core")]
pub(crate) struct Sites(Arc<join::Sites>);

#[pymethods]
impl Sites {
    #[new]
    fn new(lats: PyRef<'_, input::Column>, lngs: PyRef<'_, input::Column>) -> PyResult<Self> {
        let [lat_rows, lng_rows] = [&lats, &lngs].map(|column| column.rows.clone());
        let work = Box::new(|options: &_| join::sites(lat_rows, lng_rows, options));
        Ok(Self(run(&Settings(&PyDict::new(lats.py())), work, &[])?.into()))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    /// The latitudes and the longitudes.
    fn places(&self) -> [Array; 2] {
        let places = self.0.to_places();
        [LatLng::lat, LatLng::lng].map(|angle| {
            Array(Arc::new(Float64Array::from_iter(places.iter().map(|place| place.map(angle)))))
        })
    }
}

/// The work of the function with this name on the setting `index`.
pub(crate) fn work(
    name: &str,
    index: &Bound<'_, PyAny>,
    columns: Vec<Column>,
    settings: &Settings<'_, '_>,
) -> PyResult<Work<ArrayRef>> {
    let [lats, lngs] =
        columns.try_into().map_err(|_| PyTypeError::new_err("a place is two columns"))?;
    let form = if settings.is_set("is_flat")? { Pairs::into_structs } else { Pairs::into_lists };
    if let Ok(zones) = index.cast::<Zones>() {
        let zones = zones.get().index.clone();
        return Ok(match name {
            "locate" => Box::new(move |options| join::locate(&zones, lats, lngs, options)),
            _ => Box::new(move |options| join::pairs(&zones, lats, lngs, options).map(form)),
        });
    }
    let sites = index.cast::<Sites>()?.get().0.clone();
    let metres = settings.get("metres")?.map(|metres| metres.extract()).transpose()?;
    let radius = metres
        .map_or(Ok(Radius::ANY), Radius::from_metres)
        .map_err(|error| refusal(Error::from(error)))?;
    Ok(match name {
        "nearest" => Box::new(move |options| join::nearest(&sites, lats, lngs, radius, options)),
        _ => Box::new(move |options| join::within(&sites, lats, lngs, radius, options).map(form)),
    })
}
