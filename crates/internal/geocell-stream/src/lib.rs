#![doc = include_str!("../README.md")]
//!
//! [`run`] takes a stream of any length, which one thread reads and another consumes. [`share`] takes
//! tasks that are all known at the start, such as the blocks of a column.

mod ordered;
mod shared;

pub use ordered::{Parts, run, run_in_parts};
pub use shared::{Pulse, share};
