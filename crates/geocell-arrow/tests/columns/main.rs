//! The functions on every layout of a column. The Python package's tests hold each of them against the
//! official libraries; these hold some, and check that the layout makes no difference.

mod errors;
mod layouts;
mod official;
mod table;

use geocell_arrow::{
    OnInvalid, Options, Resolution,
    arrow_array::{Array, cast::AsArray, types::UInt64Type},
};

fn lenient() -> Options {
    Options::new().on_invalid(OnInvalid::Null)
}

fn resolution(number: u8) -> Resolution {
    Resolution::new(number).unwrap()
}

/// The IDs of a column, once Arrow has checked all of it.
fn ids(cells: &dyn Array) -> Vec<Option<u64>> {
    cells.to_data().validate_full().unwrap();
    cells.as_primitive::<UInt64Type>().iter().collect()
}

fn lists(lists: &dyn Array) -> Vec<Option<Vec<u64>>> {
    lists.to_data().validate_full().unwrap();
    let list = |it: geocell_arrow::arrow_array::ArrayRef| {
        it.as_primitive::<UInt64Type>().values().to_vec()
    };
    lists.as_list::<i64>().iter().map(|it| it.map(list)).collect()
}
