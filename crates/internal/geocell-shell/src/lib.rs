#![doc = include_str!("../README.md")]

mod arguments;
mod ending;
mod secrets;
mod signals;

pub use arguments::{
    Completions, ShapeColumnFlags, ShapeFlags, one_of, parse_bbox, parse_bytes, parse_circle,
    small_number,
};
pub use ending::{Refusal, counted, note, printable, run};
pub use secrets::exit_at_bad_usage;
