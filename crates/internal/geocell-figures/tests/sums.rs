//! A sum is the float nearest to the true one, in any order.

use arrow_array::{Float64Array, UInt64Array, cast::AsArray, types::Float64Type};
use geocell_figures::{Figure, Gatherer, Numbers, Plan};
use proptest::prelude::*;

fn sum(values: &[f64]) -> f64 {
    let gatherer = Gatherer::new(Plan::new([Figure::sum("x")]));
    let numbers = Numbers::new(&Float64Array::from(values.to_vec())).unwrap();
    gatherer.add(&UInt64Array::from(vec![1; values.len()]), &[numbers]).unwrap();
    let totals = gatherer.finish().unwrap();
    totals.columns(totals.rows())[1].as_primitive::<Float64Type>().value(0)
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
