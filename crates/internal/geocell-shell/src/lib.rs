#![doc = include_str!("../README.md")]

mod arguments;
mod cells;
mod ending;
mod shapes;
mod signals;
mod text;

pub use arguments::{Completions, parse_bbox, small_number};
pub use cells::{decimal, parse_h3_cell, parse_s2_cell};
pub use ending::{Out, Refusal, excerpt, note, printable, run};
pub use shapes::Shapes;
pub use text::{BOM, decode, read_text};
