#![doc = include_str!("../README.md")]
//!
//! # Fast and exact
//!
//! Most of the time to find a cell goes into sines and cosines, whose last bits matter only for a point
//! on the very edge of a cell. So each grid has two ways to a cell:
//!
//! - The *exact path* is plain scalar code that starts from the platform's own sine and cosine, in
//!   [`math`]. It defines the answer.
//! - The *estimate* starts from a direction made of polynomials, which is off by at most
//!   [`VECTOR_ERROR`]. It is written once over portable vectors.
//!
//! ```text
//! cell, distance to the nearest edge = estimate(point)
//! if distance < margin:                the point is "in doubt"
//!     cell = exact(point)
//! ```
//!
//! Each grid derives its *margin* from that error, so speed never changes a cell. Geometry libraries call
//! this a floating-point filter.
//!
//! From a cell to its centre there is no edge to miss. That way uses only operations that IEEE 754 rounds
//! exactly, in one order, so a centre has the same bits one at a time, in a batch and on every processor.
//!
//! # Terms
//!
//! | Term | Meaning |
//! |---|---|
//! | Row | One point, or one cell, of a batch |
//! | Register | A SIMD vector. It has a row in each *lane*: two with NEON, four with AVX2, eight with AVX-512 |
//! | [`Run`] | Eight registers, which go through each step together |
//! | Direction | A vector from the centre of the globe, of any length |
//!
//! Every function here that is generic over `Simd` is `#[inline(always)]`, as a grid's own must be: it is
//! compiled for the instruction set of the dispatch that it is inlined into.

#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

mod batch;
mod distance;
pub mod ids;
mod instruction_set;
pub mod math;
mod sphere;
mod trig;
pub mod vector;

pub use batch::{Decoder, Encoder, MAX_ROWS, RUN, Run, decode, encode};
pub use distance::{Places, great_circle_distances};
pub use instruction_set::InstructionSet;
pub use sphere::{VECTOR_ERROR, Vectors, estimate_direction, lat_lng};
