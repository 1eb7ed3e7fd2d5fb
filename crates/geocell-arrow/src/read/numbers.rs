use std::ops::Range;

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

use super::wrong_type;
use crate::{
    Column, Error,
    block::{Block, which},
    error::Result,
    grid::batch::ColumnCell,
};

/// The rows of a block, as runs that share a value. Most columns of sizes are one run.
pub(crate) struct Runs<T>(pub(crate) Vec<(Range<usize>, T)>);

impl<T: Copy> Runs<T> {
    pub(crate) fn at(&self, row: usize) -> T {
        self.0[self.0.partition_point(|(rows, _)| rows.end <= row)].1
    }
}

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

    pub(crate) fn sizes<C: ColumnCell>(&mut self, column: &Column) -> Result<Runs<C::Size>> {
        self.whole_numbers(column, C::SIZE_RULE, C::COARSEST, |it| {
            u8::try_from(it).ok()?.try_into().ok()
        })
    }

    pub(crate) fn steps(&mut self, column: &Column) -> Result<Runs<u32>> {
        self.whole_numbers(column, "k is a whole number from 0 to 4294967295", 0, Some)
    }

    /// Reads whole numbers that pass `check`, as runs. Rows that become null get the value `blank`. An
    /// invalid scalar is an error even with `OnInvalid::Null`.
    fn whole_numbers<T: Copy>(
        &mut self,
        column: &Column,
        rule: &'static str,
        blank: T,
        check: impl Fn(u32) -> Option<T>,
    ) -> Result<Runs<T>> {
        let check =
            |number: f64| check(number as u32).filter(|_| f64::from(number as u32) == number);
        let array = if column.len().is_some() { self.array(column) } else { column.rows(0..1) }?;
        let numbers = floats(&array).ok_or_else(|| wrong_type(rule, &array))?;
        let cause = |row: usize| format!("{rule}, not {}", numbers[row]);
        if column.len().is_none() {
            let value = if array.logical_null_count() > 0 || numbers[0].is_nan() {
                self.keep(BooleanBuffer::new_unset(self.len()));
                blank
            } else {
                check(numbers[0]).ok_or_else(|| Error::Argument(cause(0)))?
            };
            return Ok(Runs(vec![(0..self.len(), value)]));
        }

        let (mut end, mut is_clean) = (0, true);
        let runs = Vec::from_iter(numbers.chunk_by(|a, b| a == b).map(|run| {
            end += run.len();
            is_clean &= check(run[0]).is_some();
            (end - run.len()..end, check(run[0]).unwrap_or(blank))
        }));
        if !is_clean {
            self.keep(which(&numbers, |it| !it.is_nan()));
            self.require(which(&numbers, |&it| check(it).is_some()), cause)?;
        }
        Ok(Runs(runs))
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
