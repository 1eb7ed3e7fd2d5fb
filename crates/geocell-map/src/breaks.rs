//! The classes of a legend.

use geocell_figures::{Budget, Totals};
use geocell_mvt::Value as Number;
use geocell_sort::Sorter;
use serde_json::{Value, json};

use crate::{Error, tiles};

/// The most classes of a legend. More colours cannot be told apart.
const CLASSES: u64 = 7;

/// The breaks of each figure, by its name.
pub(crate) fn of_figures(totals: &Totals, budget: &Budget) -> Result<Value, Error> {
    let scratch = budget.scratch(4 * totals.fields().len());
    let mut sorters = Vec::from_iter(totals.fields().iter().map(|_| Sorter::new(&scratch)));
    for batch in totals.batches(1 << 14) {
        for (sorter, array) in
            sorters.iter_mut().zip(batch.map_err(Error::figures)?.into_arrays().1)
        {
            let mut numbers = tiles::values(&array).into_iter().filter_map(|value| match value? {
                Number::Whole(whole) => Some(whole as f64),
                Number::Real(real) => real.is_finite().then_some(real),
                Number::Unique(_) => None,
            });
            numbers.try_for_each(|number| sorter.push(to_key(number))).map_err(Error::figures)?;
        }
    }
    let plain = |number: f64| {
        if number.fract() == 0.0 && number.abs() < 1e15 {
            json!(number as i64)
        } else {
            json!(number)
        }
    };
    let breaks = |sorter: Sorter<u64>| {
        let sorted = sorter.finish()?;
        let numbers = sorted.iter().map(|key| key.map(from_key));
        quantiles(numbers, sorted.len())
            .map(|breaks| Value::from_iter(breaks.into_iter().map(plain)))
    };
    let named = totals.fields().iter().zip(sorters);
    named
        .map(|(field, sorter)| Ok((field.name().clone(), breaks(sorter).map_err(Error::figures)?)))
        .collect()
}

/// Bits that sort as the floats do.
const fn to_key(number: f64) -> u64 {
    if number.is_sign_negative() { !number.to_bits() } else { number.to_bits() | 1 << 63 }
}

const fn from_key(key: u64) -> f64 {
    f64::from_bits(if key >> 63 == 0 { !key } else { key & !(1 << 63) })
}

/// The least value of each class, and then the greatest of all. Each class takes an equal share of the values
/// that are left, and all that tie with its last. So where most counts are 1, the others still get six colours.
fn quantiles<E>(sorted: impl Iterator<Item = Result<f64, E>>, len: u64) -> Result<Vec<f64>, E> {
    let mut breaks = Vec::new();
    let mut greatest = None;
    // The index at which the current class has had its share.
    let mut end = 0;
    for (index, number) in (0..).zip(sorted) {
        let number = number?;
        if index >= end && greatest.is_none_or(|last| number > last) {
            end = index + (len - index - 1) / (CLASSES - breaks.len() as u64) + 1;
            breaks.push(number);
        }
        greatest = Some(number);
    }
    Ok(breaks.into_iter().chain(greatest).collect())
}

#[cfg(test)]
mod tests {
    fn quantiles(sorted: &[f64]) -> Vec<f64> {
        super::quantiles(sorted.iter().copied().map(Ok::<_, ()>), sorted.len() as u64).unwrap()
    }

    #[test]
    fn classes_share_what_ties_leave() {
        let even = Vec::from_iter((1..=14).map(f64::from));
        assert_eq!(quantiles(&even), [1, 3, 5, 7, 9, 11, 13, 14].map(f64::from));
        let skewed = [vec![1.0; 100], (2..=13).map(f64::from).collect()].concat();
        assert_eq!(quantiles(&skewed), [1, 2, 4, 6, 8, 10, 12, 13].map(f64::from));
        assert_eq!([quantiles(&[5.0; 3]), quantiles(&[])], [vec![5.0, 5.0], Vec::new()]);
    }
}
