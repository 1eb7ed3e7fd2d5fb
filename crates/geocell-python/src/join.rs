//! The indexes of joins.

use std::sync::Arc;

use arrow_array::Float64Array;
use geocell_arrow::{Shapes, join, table::Argument};
use h3_grid::LatLng;
use pyo3::{prelude::*, types::PyDict};

use crate::{
    input,
    output::Array,
    settings::Settings,
    signals::{are_large, refusal, run},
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
        let apart = are_large(&column.rows).then(|| vec![column.rows.clone()]);
        let index = run(&Settings(&settings), work, apart)?.into();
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
        Ok(Self(run(&Settings(&PyDict::new(lats.py())), work, None)?.into()))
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

/// Reads a [`Zones`] or a [`Sites`].
pub(crate) fn argument(index: &Bound<'_, PyAny>) -> PyResult<Argument> {
    if let Ok(zones) = index.cast::<Zones>() {
        return Ok(Argument::Zones(zones.get().index.clone()));
    }
    Ok(Argument::Sites(index.cast::<Sites>()?.get().0.clone()))
}
