#![doc = include_str!("../README.md")]

mod arguments;
mod ending;
mod shapes;
mod text;

pub use arguments::{Completions, parse_bbox, small_number};
pub use ending::{Out, Refusal, excerpt, note, printable, run};
pub use shapes::Shapes;
pub use text::{BOM, decode, read_text};
