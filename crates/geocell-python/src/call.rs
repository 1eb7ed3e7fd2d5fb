//! From a function's name to the function.

use arrow_array::ArrayRef;
use geocell_arrow::{AreaUnit, Column, Error, Options, Size, h3, s2};
use pyo3::{prelude::*, types::PyDict};

use crate::{input, join, output::Array, settings::Settings, signals::run};

/// Runs a function without the GIL.
#[pyfunction]
pub(crate) fn call(
    name: String,
    columns: Vec<PyRef<'_, input::Column>>,
    settings: &Bound<'_, PyDict>,
) -> PyResult<Array> {
    let settings = Settings(settings);
    let rows = Vec::from_iter(columns.iter().map(|column| column.rows.clone()));
    let result = if let Some(index) = settings.get("index")? {
        run(&settings, join::work(&name, &index, rows, &settings)?, &[])
    } else if name.ends_with("geometry_to_cells") {
        run(&settings, settings.cover(&name, &columns)?, &rows)
    } else {
        let unit = settings.unit()?;
        run(&settings, Box::new(move |options| by_name(&name, &rows, unit, options)), &[])
    };
    result.map(Array)
}

fn by_name(
    name: &str,
    columns: &[Column],
    unit: AreaUnit,
    options: &Options,
) -> Result<ArrayRef, Error> {
    let arg = |index: usize| {
        columns
            .get(index)
            .cloned()
            .ok_or_else(|| Error::Argument(format!("{name} needs more arguments")))
    };
    let size = || columns.get(1).cloned().map_or(Size::Next, Size::Given);
    match name {
        "h3_latlng_to_cell" => h3::latlng_to_cell(arg(0)?, arg(1)?, arg(2)?, options),
        "h3_cell_to_latlng" => h3::cell_to_latlng(arg(0)?, options),
        "h3_int_to_str" => h3::int_to_str(arg(0)?, options),
        "h3_str_to_int" => h3::str_to_int(arg(0)?, options),
        "h3_is_valid_cell" => h3::is_valid_cell(arg(0)?, options),
        "h3_get_resolution" => h3::get_resolution(arg(0)?, options),
        "h3_is_pentagon" => h3::is_pentagon(arg(0)?, options),
        "h3_cell_area" => h3::cell_area(arg(0)?, unit, options),
        "h3_cell_to_parent" => h3::cell_to_parent(arg(0)?, size(), options),
        "h3_cell_to_children" => h3::cell_to_children(arg(0)?, size(), options),
        "h3_cell_to_center_child" => h3::cell_to_center_child(arg(0)?, size(), options),
        "h3_compact_cells" => h3::compact_cells(arg(0)?, options),
        "h3_uncompact_cells" => h3::uncompact_cells(arg(0)?, arg(1)?, options),
        "h3_grid_disk" => h3::grid_disk(arg(0)?, arg(1)?, options),
        "h3_grid_ring" => h3::grid_ring(arg(0)?, arg(1)?, options),
        "h3_grid_distance" => h3::grid_distance(arg(0)?, arg(1)?, options),
        "h3_grid_path_cells" => h3::grid_path_cells(arg(0)?, arg(1)?, options),
        "h3_cell_to_boundary" => h3::cell_to_boundary(arg(0)?, options),
        "h3_cell_to_wkb" => h3::cell_to_wkb(arg(0)?, options),
        "h3_cell_to_wkt" => h3::cell_to_wkt(arg(0)?, options),

        "s2_latlng_to_cell" => s2::latlng_to_cell(arg(0)?, arg(1)?, arg(2)?, options),
        "s2_cell_to_latlng" => s2::cell_to_latlng(arg(0)?, options),
        "s2_cell_to_token" => s2::cell_to_token(arg(0)?, options),
        "s2_token_to_cell" => s2::token_to_cell(arg(0)?, options),
        "s2_is_valid_cell" => s2::is_valid_cell(arg(0)?, options),
        "s2_get_level" => s2::get_level(arg(0)?, options),
        "s2_cell_area" => s2::cell_area(arg(0)?, unit, options),
        "s2_cell_to_range" => s2::cell_to_range(arg(0)?, options),
        "s2_cell_to_parent" => s2::cell_to_parent(arg(0)?, size(), options),
        "s2_cell_to_children" => s2::cell_to_children(arg(0)?, size(), options),
        "s2_compact_cells" => s2::compact_cells(arg(0)?, options),
        "s2_uncompact_cells" => s2::uncompact_cells(arg(0)?, arg(1)?, options),
        "s2_cell_to_neighbors" => s2::cell_to_neighbors(arg(0)?, options),
        "s2_cell_to_boundary" => s2::cell_to_boundary(arg(0)?, options),
        "s2_cell_to_wkb" => s2::cell_to_wkb(arg(0)?, options),
        "s2_cell_to_wkt" => s2::cell_to_wkt(arg(0)?, options),
        _ => Err(Error::Argument(format!("no function is named {name}"))),
    }
}
