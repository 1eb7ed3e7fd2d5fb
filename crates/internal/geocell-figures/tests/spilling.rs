//! The budget changes no figure.

use std::collections::BTreeMap;

use arrow_array::{
    ArrayRef, Decimal128Array, Float64Array, Int64Array, UInt64Array, cast::AsArray,
    types::Int64Type,
};
use geocell_figures::{Budget, Error, Figure, Gatherer, Numbers, Order, Plan};
use proptest::prelude::*;

/// A cell, an integer, a float and a weight.
type Row = (u64, Option<i64>, Option<f64>, u8);

type Batch = (Vec<u64>, Vec<ArrayRef>);

/// Enough rows for each shard to write several blocks.
const REPEATS: usize = 1000;

/// Returns whether the figures are in memory, and their batches.
fn figures(rows: &[Row], memory: usize, order: Order) -> (bool, Vec<Batch>) {
    let plan = Plan::new([
        Figure::sum("n"),
        Figure::min("n"),
        Figure::mean("x"),
        Figure::max("x"),
        Figure::max("d"),
    ]);
    let gatherer =
        Gatherer::new(plan.weighted("w"), &Budget::new(std::env::temp_dir(), Some(memory), 1));
    let decimals =
        Decimal128Array::from_iter(rows.iter().map(|row| Some(i128::from(row.1?) << 20)));
    let columns = [
        Numbers::new(&Int64Array::from_iter(rows.iter().map(|row| row.1))),
        Numbers::new(&Float64Array::from_iter(rows.iter().map(|row| row.2))),
        Numbers::new(&decimals),
        Numbers::new(&Int64Array::from_iter_values(rows.iter().map(|row| row.3.into()))),
    ];
    let columns = columns.map(Result::unwrap);
    let cells = UInt64Array::from_iter_values(rows.iter().map(|row| row.0));
    (0..REPEATS).for_each(|_| gatherer.add(&cells, &columns).unwrap());
    let totals = gatherer.finish(order).unwrap();
    let batches = Vec::from_iter(totals.batches(7).map(|batch| batch.unwrap().into_arrays()));
    let cells: usize = batches.iter().map(|(cells, _)| cells.len()).sum();
    assert_eq!(totals.cells(), cells as u64);
    assert_eq!(totals.fields().len(), batches[0].1.len());
    (totals.held().is_some(), batches)
}

#[test]
fn rows_go_to_disk_as_they_come_and_only_beyond_the_budget() {
    let gather = |memory| {
        let budget = Budget::new("no such folder", Some(memory), 1);
        let gatherer = Gatherer::new(Plan::new([]), &budget);
        let cells = |batch: u64| UInt64Array::from_iter_values(batch << 14..(batch + 1) << 14);
        (0..64).try_for_each(|batch| gatherer.add(&cells(batch), &[]))
    };
    assert!(matches!(gather(1 << 20), Err(Error::Scratch(_))));
    gather(1 << 30).unwrap();
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn figures_on_disk_are_those_in_memory(
        rows in prop::collection::vec((0..40_u64, any::<Option<i64>>(), prop::option::of(-1e9..1e9), any::<u8>()), 1..60),
        memory in 0..5000_usize,
        order in prop_oneof![Just(Order::ByCell), Just(Order::FullestFirst)],
    ) {
        let (is_held, expected) = figures(&rows, usize::MAX, order);
        prop_assert!(is_held);
        prop_assert_eq!(figures(&rows, memory, order), (false, expected.clone()));

        let mut counts = BTreeMap::new();
        for &(cell, .., weight) in &rows {
            *counts.entry(cell).or_insert(0) += i64::from(weight) * REPEATS as i64;
        }
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, count)| if order == Order::ByCell { 0 } else { -count });
        let found = expected.iter().flat_map(|(cells, columns)| {
            cells.iter().copied().zip(columns[0].as_primitive::<Int64Type>().values().iter().copied())
        });
        prop_assert_eq!(Vec::from_iter(found), counts);
    }
}
