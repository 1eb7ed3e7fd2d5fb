//! A sum is the float nearest to the true one, in any order and with any weights.

use arrow_array::{ArrayRef, Float64Array, UInt64Array, cast::AsArray, types::Float64Type};
use geocell_figures::{Budget, Error, Figure, Gatherer, Numbers, Order, Plan};
use proptest::prelude::*;

fn gatherer(plan: Plan) -> Gatherer {
    Gatherer::new(plan, &Budget::new(std::env::temp_dir(), None, 1))
}

fn columns(gatherer: Gatherer) -> Result<Vec<ArrayRef>, Error> {
    Ok(gatherer.finish(Order::ByCell)?.batches(1).next().unwrap()?.into_arrays().1)
}

fn sum(values: &[f64]) -> f64 {
    let gatherer = gatherer(Plan::new([Figure::sum("x")]));
    let numbers = Numbers::new(&Float64Array::from(values.to_vec())).unwrap();
    gatherer.add(&UInt64Array::from(vec![1; values.len()]), &[numbers]).unwrap();
    columns(gatherer).unwrap()[1].as_primitive::<Float64Type>().value(0)
}

fn finite() -> impl Strategy<Value = f64> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO, -1e6..1e6]
}

proptest! {
    /// The processor rounds the sum of two correctly, and all else here cancels out.
    #[test]
    fn it_is_rounded_once(
        (a, b, values) in (finite(), finite(), prop::collection::vec(finite(), 0..9)).prop_flat_map(|(a, b, noise)| {
            let values = Vec::from_iter(noise.iter().flat_map(|&it| [it, -it]).chain([a, b]));
            (Just(a), Just(b), Just(values).prop_shuffle())
        })
    ) {
        prop_assert_eq!(sum(&values), a + b);
    }
}

#[test]
fn a_far_smaller_value_breaks_a_tie() {
    let half = f64::EPSILON / 2.0;
    assert_eq!([sum(&[1.0, half]), sum(&[1.0, half, 1e-300])], [1.0, 1.0 + f64::EPSILON]);
}

/// The count and the mean of one cell.
fn count_and_mean(values: Vec<f64>, weights: Option<Vec<f64>>) -> Result<Vec<ArrayRef>, Error> {
    let plan = weights.iter().fold(Plan::new([Figure::mean("x")]), |plan, _| plan.weighted("w"));
    let (gatherer, cells) = (gatherer(plan), UInt64Array::from(vec![1; values.len()]));
    let arrays = [values].into_iter().chain(weights).map(Float64Array::from);
    gatherer.add(&cells, &Vec::from_iter(arrays.map(|array| Numbers::new(&array).unwrap())))?;
    columns(gatherer)
}

proptest! {
    #[test]
    fn a_weighted_row_is_so_many_rows(rows in prop::collection::vec((finite(), 1..40_usize), 1..9)) {
        let repeated = rows.iter().flat_map(|&(value, times)| vec![value; times]).collect();
        let (values, weights) = rows.iter().map(|&(value, times)| (value, times as f64)).unzip();
        prop_assert_eq!(count_and_mean(values, Some(weights)).unwrap(), count_and_mean(repeated, None).unwrap());
    }
}

#[test]
fn a_weight_is_a_number_of_points() {
    for weight in [-1.0, 0.5, f64::NAN] {
        assert!(matches!(count_and_mean(vec![1.0], Some(vec![weight])), Err(Error::Weight(_))));
    }
    assert!(matches!(count_and_mean(vec![1.0; 5], Some(vec![4e18; 5])), Err(Error::Count)));
}
