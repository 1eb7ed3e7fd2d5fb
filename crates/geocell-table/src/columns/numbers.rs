//! A column of numbers, for figures.

use std::sync::Arc;

use arrow_array::{
    Array, ArrayRef, Decimal128Array, Float64Array, Int64Array,
    cast::AsArray,
    types::{Float64Type, Int64Type},
};
use arrow_schema::DataType;

use crate::{
    error::Result,
    hint::hint,
    log::Topic,
    read::rows::{Problem, Rows},
    settings::DecimalMark,
    values::number::{Fault, Number, Parsed, parse, parse_plain, widened},
};

pub(crate) struct NumberColumn {
    pub(crate) name: String,
    /// Its index among the wanted columns.
    pub(crate) at: usize,
    pub(crate) mark: Option<DecimalMark>,
    pub(crate) is_mark_given: bool,
}

impl NumberColumn {
    /// Returns finite numbers, or null or NaN. Only the rows that `counts` can be at fault.
    pub(crate) fn read(&self, rows: &Rows<'_>, counts: &dyn Fn(usize) -> bool) -> Result<ArrayRef> {
        let values = &rows.columns[self.at];
        let log = &rows.request.log;
        if let Some(array) = values.as_array().filter(|array| is_fit(array)) {
            let nulls = array.logical_nulls().filter(|nulls| nulls.null_count() > 0);
            let missing = nulls.map_or(0, |nulls| {
                (!nulls.inner()).set_indices().filter(|&row| counts(row)).count()
            });
            log.add(Topic::MissingNumbers(self.name.clone()), missing as u64);
            return Ok(array.clone());
        }

        let floats = values.as_array().and_then(|array| widened(array));
        let [mut missing, mut invalid, mut guessed] = [0; 3];
        let mut number = |row: usize| {
            let plain = match &floats {
                Some(floats) => Some(floats.value(row))
                    .filter(|real| floats.is_valid(row) && real.is_finite())
                    .map(Number::Real),
                None => parse_plain(values.bytes(row)).filter(|number| {
                    matches!(number, Number::Whole(_)) || self.mark != Some(DecimalMark::Comma)
                }),
            };
            if plain.is_some() || !counts(row) {
                return Ok(plain);
            }
            match values.text(row).map(|text| (parse(&text, self.mark), text)) {
                None => missing += 1,
                Some((Ok(Parsed { number, is_guess }), _)) => {
                    guessed += u64::from(is_guess && !self.is_mark_given);
                    return Ok(Some(number));
                }
                Some((Err(fault), text)) => {
                    let problem = match fault {
                        Fault::Syntax => Problem::of(self.at, &text, "is not a number"),
                        Fault::Comma => Problem::of(
                            self.at,
                            &text,
                            "may have a decimal comma, or one between thousands",
                        )
                        .with(hint!("say which with {}", DecimalMark)),
                    };
                    rows.reject(row, problem).map(|()| invalid += 1)?;
                }
            }
            Ok(None)
        };
        let numbers = (0..rows.len).map(&mut number).collect::<Result<Vec<_>>>()?;
        log.add(Topic::MissingNumbers(self.name.clone()), missing);
        log.add(Topic::InvalidNumbers(self.name.clone()), invalid);
        log.add(Topic::GroupedNumbers(self.name.clone()), guessed);
        Ok(to_array(&numbers, floats.is_some()))
    }

    /// Returns numbers of points. An invalid one that is skipped is 0.
    pub(crate) fn read_weights(
        &self,
        rows: &Rows<'_>,
        counts: &dyn Fn(usize) -> bool,
    ) -> Result<ArrayRef> {
        let values = &rows.columns[self.at];
        let is_plain = |array: &&ArrayRef| {
            let wholes = array.as_primitive_opt::<Int64Type>().filter(|_| array.null_count() == 0);
            wholes.is_some_and(|wholes| wholes.values().iter().all(|&whole| whole >= 0))
        };
        if let Some(array) = values.as_array().filter(is_plain) {
            return Ok(array.clone());
        }

        let mut invalid = 0;
        let weight = |row: usize| {
            let text = || values.text(row).unwrap_or_default();
            let plain =
                parse_plain(values.bytes(row)).filter(|plain| matches!(plain, Number::Whole(_)));
            let whole = match plain.or_else(|| Some(parse(&text(), self.mark).ok()?.number)) {
                Some(Number::Whole(whole)) => i64::try_from(whole).ok(),
                Some(Number::Real(real)) if real.fract() == 0.0 => i64::try_from(real as i128).ok(),
                _ => None,
            };
            let weight = whole.filter(|&whole| whole >= 0);
            if weight.is_none() && counts(row) {
                let hint =
                    hint!("pass {} with another column, or {} to count rows", Weight, NoWeight);
                rows.reject(
                    row,
                    Problem::of(self.at, &text(), "is not a number of points").with(hint),
                )?;
                invalid += 1;
            }
            Ok(weight.unwrap_or(0))
        };
        let weights = (0..rows.len).map(weight).collect::<Result<Vec<_>>>()?;
        rows.request.log.add(Topic::InvalidNumbers(self.name.clone()), invalid);
        Ok(Arc::new(Int64Array::from(weights)))
    }
}

/// Whether an array needs no look at its values one by one.
fn is_fit(array: &ArrayRef) -> bool {
    match array.data_type() {
        DataType::Float64 => array
            .as_primitive::<Float64Type>()
            .values()
            .iter()
            .fold(true, |all, it| all & it.is_finite()),
        DataType::Decimal32(..)
        | DataType::Decimal64(..)
        | DataType::Decimal128(..)
        | DataType::Boolean => true,
        other => other.is_integer(),
    }
}

/// The narrowest type that holds them all.
fn to_array(numbers: &[Option<Number>], are_floats: bool) -> ArrayRef {
    let whole = |number: &Option<Number>| {
        if let Some(Number::Whole(whole)) = *number { Some(whole) } else { None }
    };
    if are_floats || numbers.iter().any(|number| matches!(number, Some(Number::Real(_)))) {
        let real = |number| match number {
            Number::Whole(whole) => whole as f64,
            Number::Real(real) => real,
        };
        Arc::new(Float64Array::from_iter(numbers.iter().map(|number| number.map(real))))
    } else if numbers.iter().filter_map(whole).all(|whole| i64::try_from(whole).is_ok()) {
        Arc::new(Int64Array::from_iter(
            numbers.iter().map(|number| whole(number).map(|whole| whole as i64)),
        ))
    } else {
        Arc::new(
            Decimal128Array::from_iter(numbers.iter().map(whole))
                .with_data_type(DataType::Decimal128(38, 0)),
        )
    }
}
