#![doc = include_str!("../README.md")]
//!
//! [`map`] takes a stream of any length, which one thread reads and another consumes. [`run`] gathers
//! small items into its tasks. [`share`] is for a library's call on data in memory, such as a column:
//! its caller chooses the number of threads, is one of them, and can stop the work.

mod items;
mod ordered;
mod shared;
mod sort;

pub use items::run;
pub use ordered::{Emit, cores, map};
pub use shared::{Pulse, share};
pub use sort::sort_by_key;
