use std::ops::Range;

use arrow_array::{Array, ArrayRef, OffsetSizeTrait, cast::AsArray, downcast_dictionary_array};
use arrow_schema::DataType;

/// About the bytes that a row's values take when they are copied or spelled.
pub(crate) fn row_bytes(arrays: &[ArrayRef], row: usize) -> usize {
    arrays.iter().map(|array| bytes(array, row..row + 1)).sum()
}

fn bytes(array: &dyn Array, rows: Range<usize>) -> usize {
    fn items<O: OffsetSizeTrait>(offsets: &[O], rows: Range<usize>) -> Range<usize> {
        offsets[rows.start].as_usize()..offsets[rows.end].as_usize()
    }
    // A view starts with its length.
    let viewed = |views: &[u128]| views.iter().map(|&view| view as u32 as usize).sum();
    let own = 8 * rows.len();
    own + match array.data_type() {
        DataType::Utf8 => items(array.as_string::<i32>().offsets(), rows).len(),
        DataType::LargeUtf8 => items(array.as_string::<i64>().offsets(), rows).len(),
        DataType::Binary => items(array.as_binary::<i32>().offsets(), rows).len(),
        DataType::LargeBinary => items(array.as_binary::<i64>().offsets(), rows).len(),
        DataType::Utf8View => viewed(&array.as_string_view().views()[rows]),
        DataType::BinaryView => viewed(&array.as_binary_view().views()[rows]),
        DataType::List(_) => {
            bytes(array.as_list::<i32>().values(), items(array.as_list::<i32>().offsets(), rows))
        }
        DataType::LargeList(_) => {
            bytes(array.as_list::<i64>().values(), items(array.as_list::<i64>().offsets(), rows))
        }
        DataType::Map(..) => bytes(array.as_map().entries(), items(array.as_map().offsets(), rows)),
        DataType::Struct(_) => {
            array.as_struct().columns().iter().map(|field| bytes(field, rows.clone())).sum()
        }
        _ => downcast_dictionary_array! {
            array => rows.filter_map(|row| array.key(row)).map(|key| bytes(array.values(), key..key + 1)).sum(),
            _ => array.get_buffer_memory_size() / array.len().max(1) * rows.len(),
        },
    }
}
