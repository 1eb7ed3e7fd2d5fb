//! `geocell._core`, the compiled part of the Python package.
//!
//! It moves columns between Python and Arrow, and hands Python the table of `geocell-arrow`. The package's
//! own files know the data frames, and `_core.pyi` describes what is here.

// PyO3 hands over most arguments by value.
#![expect(clippy::needless_pass_by_value, reason = "see above")]

mod builtin;
mod function;
mod input;
mod join;
mod lists;
mod map;
mod output;
mod plain;
mod settings;
mod signals;

use pyo3::prelude::*;

/// The system's allocator gives each large column back to the kernel, and the page faults of the next
/// one cost more than most functions do.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _core {
    use std::num::NonZero;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        function::{Function, functions},
        input::Column,
        join::{Sites, Zones},
        map::write_map,
        output::{Array, Memory},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn cores() -> usize {
        std::thread::available_parallelism().map_or(1, NonZero::get)
    }

    /// Says why a coordinate reference system cannot be read as WGS 84, if it cannot. JSON comes as text.
    #[pyfunction]
    fn system_refusal(system: &str) -> Option<String> {
        geocell_shape::crs::check(&system.into()).err().map(|refusal| refusal.to_string())
    }
}
