/// Returns the values that a function takes from 0 to 1, in order. Between two of its `samples` that
/// differ, halving finds every change, however close to the next.
pub fn values_along<T: Copy + PartialEq>(samples: u32, value: impl Fn(f64) -> T) -> Vec<T> {
    let sample = |at: f64| (at, value(at));
    let mut pending =
        Vec::from_iter((1..=samples).rev().map(|n| sample(f64::from(n) / f64::from(samples))));
    let (mut from, mut values) = (sample(0.0), vec![value(0.0)]);
    while let Some(to) = pending.pop() {
        if to.1 != from.1 && to.0 - from.0 > 1e-14 {
            pending.extend([to, sample(from.0.midpoint(to.0))]);
        } else {
            values.extend((to.1 != from.1).then_some(to.1));
            from = to;
        }
    }
    // Within rounding of a change, a value may flicker.
    let mut steady = Vec::<T>::new();
    for value in values {
        if !steady.iter().rev().take(2).any(|&it| it == value) {
            steady.push(value);
        }
    }
    steady
}
