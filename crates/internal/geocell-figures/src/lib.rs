#![doc = include_str!("../README.md")]
//!
//! ```
//! use arrow_array::{Float64Array, UInt64Array, cast::AsArray, types::Float64Type};
//! use geocell_figures::{Budget, Figure, Gatherer, Numbers, Order, Plan};
//!
//! let budget = Budget::new(std::env::temp_dir(), None, 1);
//! let gatherer = Gatherer::new(Plan::new([Figure::sum("fare")]), &budget);
//! let fares = Numbers::new(&Float64Array::from(vec![1e100, 2.5, 0.5, -1e100]))?;
//! gatherer.add(&UInt64Array::from(vec![7, 9, 7, 7]), &[fares])?;
//!
//! let totals = gatherer.finish(Order::FullestFirst)?;
//! let (cells, columns) = totals.batches(1000).next().unwrap()?.into_arrays();
//! assert_eq!(cells, [7, 9]);
//! assert_eq!(columns[1].as_primitive::<Float64Type>().values(), &[0.5, 2.5]);
//! # Ok::<(), geocell_figures::Error>(())
//! ```

mod budget;
mod gatherer;
mod held;
mod numbers;
mod plan;
mod shard;
mod sorter;
mod sum;
mod totals;

pub use budget::Budget;
pub use gatherer::Gatherer;
pub use held::{Held, Row};
pub use numbers::Numbers;
pub(crate) use plan::Kind;
pub use plan::{Figure, Plan};
pub use sorter::{RowSorter, SortedRows};
pub use totals::{Batch, Order, Totals};

/// Why there are no figures.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A column has this type.
    #[error("figures are made of numbers, not of {0}")]
    Type(String),
    /// A value is infinite.
    #[error("figures are made of finite numbers")]
    Infinite,
    /// The parts of this column have decimals of several scales, or of one and other numbers.
    #[error("the parts of {0:?} have decimals of different scales")]
    Scales(String),
    /// This figure of whole numbers or decimals is too large for its type.
    #[error("{0} has more than 38 digits")]
    Overflow(String),
    /// This column of weights has a value that is missing, negative or not whole.
    #[error("the weights in {0:?} must be whole numbers from 0 up, as each is a number of points")]
    Weight(String),
    /// The weights of a cell add up to more than 63 bits hold.
    #[error("a cell's count is more than 9,223,372,036,854,775,807")]
    Count,
    /// What does not fit in memory cannot be kept on disk.
    #[error(transparent)]
    Scratch(#[from] geocell_sort::Error),
}
