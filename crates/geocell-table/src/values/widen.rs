//! One type for the values of two. It is of the same kind as both, so a duration stays one, in the finer unit.

use arrow_array::{Array, ArrayRef, cast::AsArray, make_array, new_null_array};
use arrow_cast::{CastOptions, cast_with_options};
use arrow_schema::{ArrowError, DataType, Field, FieldRef, Fields, TimeUnit};

use super::marks;

/// Returns a field with the name of `a` that holds the values of both, if there is one.
pub(crate) fn common(a: &Field, b: &Field) -> Option<Field> {
    let field = if a.data_type().is_null() {
        b.clone().with_name(a.name())
    } else if b.data_type().is_null() {
        a.clone()
    } else {
        let data_type = marks::agree(a, b).then(|| common_type(a.data_type(), b.data_type()))??;
        let mut field = a.clone().with_data_type(data_type);
        field.metadata_mut().retain(|key, value| b.metadata().get(key) == Some(value));
        field
    };
    Some(field.with_nullable(a.is_nullable() || b.is_nullable()))
}

fn common_type(a: &DataType, b: &DataType) -> Option<DataType> {
    use DataType::{Date32, Date64, Duration, Map, Struct, Time32, Time64, Timestamp};
    let is_real = |own: &DataType| own.is_floating() || own.is_integer();
    Some(match (a, b) {
        (Struct(a), Struct(b)) => {
            let shared = a.iter().map(|own| match b.find(own.name()) {
                Some((_, theirs)) => common(own, theirs),
                None => Some(Field::clone(own).with_nullable(true)),
            });
            let new = b.iter().filter(|theirs| a.find(theirs.name()).is_none());
            let new = new.map(|theirs| Some(Field::clone(theirs).with_nullable(true)));
            Struct(shared.chain(new).collect::<Option<_>>()?)
        }
        (Map(a, _), Map(b, _)) => {
            // Writers name a map's keys and values in their own ways.
            let (Struct(own), Struct(theirs)) = (a.data_type(), b.data_type()) else { return None };
            let both = own.iter().zip(theirs).map(|(own, theirs)| common(own, theirs));
            Map(Field::clone(a).with_data_type(Struct(both.collect::<Option<_>>()?)).into(), false)
        }
        _ if let Some((own, theirs)) = item_of(a).zip(item_of(b)) => {
            let item = FieldRef::from(common(own, theirs)?);
            let same_kind = with_item(a, item.clone());
            if same_kind == with_item(b, item.clone()) {
                same_kind
            } else {
                DataType::LargeList(item)
            }
        }
        _ if a == b => a.clone(),
        _ if a.is_string() && b.is_string() => DataType::LargeUtf8,
        _ if a.is_binary() && b.is_binary() => DataType::LargeBinary,
        _ if a.is_integer() && b.is_integer() => common_integer(a, b),
        _ if is_real(a) && is_real(b) => DataType::Float64,
        (Date32 | Date64, Date32 | Date64) => Date32,
        (Duration(a), Duration(b)) => Duration(*a.max(b)),
        (Time32(a) | Time64(a), Time32(b) | Time64(b)) => {
            Time64(*a.max(b).max(&TimeUnit::Microsecond))
        }
        (Timestamp(a, own), Timestamp(b, theirs)) if own == theirs => {
            Timestamp(*a.max(b), own.clone())
        }
        (Timestamp(a, Some(_)), Timestamp(b, Some(_))) => Timestamp(*a.max(b), Some("UTC".into())),
        _ => common_decimal(a, b)?,
    })
}

fn common_integer(a: &DataType, b: &DataType) -> DataType {
    if a.is_signed_integer() == b.is_signed_integer() {
        std::cmp::max_by_key(a, b, |own| own.primitive_width()).clone()
    } else if [a, b].contains(&&DataType::UInt64) {
        DataType::Decimal128(20, 0)
    } else {
        DataType::Int64
    }
}

fn common_decimal(a: &DataType, b: &DataType) -> Option<DataType> {
    // The digits before and after the point.
    let digits = |own: &DataType| match *own {
        DataType::Decimal32(all, after)
        | DataType::Decimal64(all, after)
        | DataType::Decimal128(all, after)
        | DataType::Decimal256(all, after) => {
            Some((all.checked_sub(after.try_into().ok()?)?, after))
        }
        _ => own.is_integer().then_some((20, 0)),
    };
    let ((a_before, a_after), (b_before, b_after)) = (digits(a)?, digits(b)?);
    let after = a_after.max(b_after);
    match a_before.max(b_before).checked_add_signed(after)? {
        all @ ..=38 => Some(DataType::Decimal128(all, after)),
        all @ ..=76 => Some(DataType::Decimal256(all, after)),
        _ => None,
    }
}

/// The field of a list's items.
pub(crate) const fn item_of(list: &DataType) -> Option<&FieldRef> {
    match list {
        DataType::List(item)
        | DataType::LargeList(item)
        | DataType::ListView(item)
        | DataType::LargeListView(item)
        | DataType::FixedSizeList(item, _) => Some(item),
        _ => None,
    }
}

/// A list of the same kind, with other items.
pub(crate) fn with_item(list: &DataType, item: FieldRef) -> DataType {
    match *list {
        DataType::List(_) => DataType::List(item),
        DataType::ListView(_) => DataType::ListView(item),
        DataType::LargeListView(_) => DataType::LargeListView(item),
        DataType::FixedSizeList(_, len) => DataType::FixedSizeList(item, len),
        _ => DataType::LargeList(item),
    }
}

/// Gives an array a type that [`common`] has made of its own. It fails if a value does not fit.
pub(crate) fn widen(array: &ArrayRef, to: &DataType) -> Result<ArrayRef, ArrowError> {
    let cast = |array: &ArrayRef, to: &DataType| {
        cast_with_options(array, to, &CastOptions { safe: false, ..CastOptions::default() })
    };
    let rebuilt = |outer: &ArrayRef, children: Vec<ArrayRef>| {
        let children = children.iter().map(Array::to_data).collect();
        outer
            .to_data()
            .into_builder()
            .data_type(to.clone())
            .child_data(children)
            .build()
            .map(make_array)
    };
    match (array.data_type(), to) {
        (own, _) if own == to => Ok(array.clone()),
        _ if array.logical_null_count() == array.len() => Ok(new_null_array(to, array.len())),
        (DataType::Struct(_), DataType::Struct(fields)) => {
            let member = |field: &FieldRef| match array.as_struct().column_by_name(field.name()) {
                Some(own) => widen(own, field.data_type()),
                None => Ok(new_null_array(field.data_type(), array.len())),
            };
            rebuilt(array, fields.iter().map(member).collect::<Result<_, _>>()?)
        }
        (DataType::Map(..), DataType::Map(entries, _))
            if let DataType::Struct(fields) = entries.data_type() =>
        {
            rebuilt(array, vec![widen_entries(array.as_map().entries().columns(), fields)?])
        }
        (own, _) if let Some((own_item, item)) = item_of(own).zip(item_of(to)) => {
            let list = cast(array, &with_item(to, own_item.clone()))?;
            let items = make_array(list.to_data().child_data()[0].clone());
            rebuilt(&list, vec![widen(&items, item.data_type())?])
        }
        (own, _) => {
            let widened = cast(array, to)?;
            // A cast rounds large integers to floats without a word.
            if own.is_integer() && to.is_floating() && *cast(&widened, own)? != **array {
                return Err(ArrowError::CastError("a float would round an integer".into()));
            }
            Ok(widened)
        }
    }
}

fn widen_entries(columns: &[ArrayRef], fields: &Fields) -> Result<ArrayRef, ArrowError> {
    let columns = columns.iter().zip(fields).map(|(own, field)| widen(own, field.data_type()));
    let columns = columns.collect::<Result<_, _>>()?;
    Ok(std::sync::Arc::new(arrow_array::StructArray::try_new(fields.clone(), columns, None)?))
}
