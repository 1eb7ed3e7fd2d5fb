use arrow_array::{
    Array, ArrayRef, ArrowPrimitiveType,
    cast::AsArray,
    new_null_array,
    types::{
        Decimal32Type, Decimal64Type, Decimal128Type, Decimal256Type, Float16Type, Float32Type,
        Float64Type, Int8Type, Int16Type, Int32Type, Int64Type, UInt8Type, UInt16Type, UInt32Type,
        UInt64Type,
    },
};
use arrow_buffer::{BooleanBuffer, ScalarBuffer};
use arrow_schema::DataType;
use h3_grid::{Lat, LatLng, Lng};

use super::{
    cells::{item_type, list_at},
    wrong_type,
};
use crate::{
    Column,
    block::{Block, which},
    error::Result,
};

/// Appends the numbers of a row to a list.
type Append = Box<dyn Fn(usize, &mut Vec<f64>)>;

impl Block<'_> {
    /// The rows of a column of cells or shapes. Readers of CSV make floats of a column without values, so an array
    /// of nothing but NaN is one of nulls.
    pub(crate) fn array_of_no_numbers(&mut self, column: &Column) -> Result<ArrayRef> {
        let array = self.array(column)?;
        let is_missing = |(row, number): (usize, &f64)| number.is_nan() || array.is_null(row);
        if !array.data_type().is_floating()
            || !floats(&array).iter().flatten().enumerate().all(is_missing)
        {
            return Ok(array);
        }
        self.keep(BooleanBuffer::new_unset(array.len()));
        Ok(new_null_array(&DataType::Null, array.len()))
    }

    /// Floats are not copied. A NaN is left for the caller to find.
    pub(crate) fn degrees(&mut self, column: &Column) -> Result<ScalarBuffer<f64>> {
        let array = self.array(column)?;
        floats(&array).ok_or_else(|| wrong_type("degrees are numbers", &array))
    }

    /// Latitudes and longitudes that are all valid, but for a NaN in each row that is null.
    pub(crate) fn places(
        &mut self,
        lats: &Column,
        lngs: &Column,
    ) -> Result<[ScalarBuffer<f64>; 2]> {
        let [lats, lngs] = [self.degrees(lats)?, self.degrees(lngs)?];
        let are_valid =
            &which(&lats, |lat| lat.abs() <= 90.0) & &which(&lngs, |lng| lng.is_finite());
        if are_valid.count_set_bits() < self.len() {
            self.require_places(&lats, &lngs, are_valid)?;
        }
        if !self.has_nulls() {
            return Ok([lats, lngs]);
        }
        let or_nan = |(row, &lat): (usize, &f64)| if self.is_null(row) { f64::NAN } else { lat };
        Ok([lats.iter().enumerate().map(or_nan).collect(), lngs])
    }

    /// The same, with longitudes within ±180°.
    pub(crate) fn wrapped_places(
        &mut self,
        [lats, lngs]: [&Column; 2],
    ) -> Result<[ScalarBuffer<f64>; 2]> {
        let [lats, lngs] = self.places(lats, lngs)?;
        if !lngs.iter().fold(false, |is_beyond, lng| is_beyond | (lng.abs() > 180.0)) {
            return Ok([lats, lngs]);
        }
        let wrapped = |&lng| LatLng::new(Lat(0.0), Lng(lng)).map_or(f64::NAN, LatLng::lng);
        Ok([lats, lngs.iter().map(wrapped).collect()])
    }

    /// Makes the rows with a NaN null, and treats any other that is not among the valid ones as invalid.
    pub(crate) fn require_places(
        &mut self,
        lats: &[f64],
        lngs: &[f64],
        are_valid: BooleanBuffer,
    ) -> Result<()> {
        self.keep(&which(lats, |lat| !lat.is_nan()) & &which(lngs, |lng| !lng.is_nan()));
        let fault = |row: usize| LatLng::new(Lat(lats[row]), Lng(lngs[row])).err();
        self.require(are_valid, |row| fault(row).map(|fault| fault.to_string()).unwrap_or_default())
    }

    /// Numbers of any type, of which a NaN is a null. `expected` says what they are.
    pub(crate) fn numbers(
        &mut self,
        column: &Column,
        expected: &'static str,
    ) -> Result<ScalarBuffer<f64>> {
        let array = self.array(column)?;
        let numbers = floats(&array).ok_or_else(|| wrong_type(expected, &array))?;
        if !array.data_type().is_integer() {
            self.keep(which(&numbers, |number| !number.is_nan()));
        }
        Ok(numbers)
    }

    /// Reads a column that has one number in each row, or a list. A null in a list is a NaN.
    pub(crate) fn number_lists(
        &mut self,
        column: &Column,
        expected: &'static str,
    ) -> Result<Append> {
        let Some(items) = item_type(column.value_type()) else {
            let numbers = self.numbers(column, expected)?;
            return Ok(Box::new(move |row, list| list.push(numbers[row])));
        };
        let lists = self.array(column)?;
        if item_type(lists.data_type()).is_none() || floats(&new_null_array(items, 0)).is_none() {
            return Err(wrong_type(expected, &lists));
        }
        Ok(Box::new(move |row, list| {
            let items = list_at(&lists, row);
            let or_nan = |(index, &number)| if items.is_null(index) { f64::NAN } else { number };
            list.extend(floats(&items).iter().flatten().enumerate().map(or_nan));
        }))
    }
}

pub(super) fn floats(array: &dyn Array) -> Option<ScalarBuffer<f64>> {
    fn by<T: ArrowPrimitiveType>(
        array: &dyn Array,
        convert: impl Fn(T::Native) -> f64,
    ) -> ScalarBuffer<f64> {
        array.as_primitive::<T>().values().iter().map(|&it| convert(it)).collect()
    }
    Some(match *array.data_type() {
        DataType::Float64 => array.as_primitive::<Float64Type>().values().clone(),
        DataType::Float32 => by::<Float32Type>(array, f64::from),
        DataType::Float16 => by::<Float16Type>(array, f64::from),
        DataType::Int8 => by::<Int8Type>(array, f64::from),
        DataType::Int16 => by::<Int16Type>(array, f64::from),
        DataType::Int32 => by::<Int32Type>(array, f64::from),
        DataType::Int64 => by::<Int64Type>(array, |it| it as f64),
        DataType::UInt8 => by::<UInt8Type>(array, f64::from),
        DataType::UInt16 => by::<UInt16Type>(array, f64::from),
        DataType::UInt32 => by::<UInt32Type>(array, f64::from),
        DataType::UInt64 => by::<UInt64Type>(array, |it| it as f64),
        DataType::Decimal32(_, scale) => by::<Decimal32Type>(array, |it| decimal(it.into(), scale)),
        DataType::Decimal64(_, scale) => by::<Decimal64Type>(array, |it| decimal(it.into(), scale)),
        DataType::Decimal128(_, scale) => by::<Decimal128Type>(array, |it| decimal(it, scale)),
        DataType::Decimal256(_, scale) => by::<Decimal256Type>(array, |it| by_text(it, scale)),
        DataType::Null => vec![f64::NAN; array.len()].into(),
        _ => return None,
    })
}

/// The nearest float, so that a decimal gets the cell of the same number written out.
fn decimal(digits: i128, scale: i8) -> f64 {
    // A quotient of two floats that are exact is rounded only once.
    match (i64::try_from(digits), u32::try_from(scale)) {
        (Ok(digits), Ok(scale @ 0..=18)) if digits.unsigned_abs() < 1 << 53 => {
            digits as f64 / 10_i64.pow(scale) as f64
        }
        _ => by_text(digits, scale),
    }
}

fn by_text(digits: impl std::fmt::Display, scale: i8) -> f64 {
    format!("{digits}e{}", -i16::from(scale)).parse().expect("digits and an exponent are a float")
}
