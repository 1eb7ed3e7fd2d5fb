#![doc = include_str!("../README.md")]

mod arguments;
mod cells;
mod ending;
mod json;
mod scanner;
mod shapes;
mod signals;
mod text;

pub use arguments::{Completions, parse_bbox, parse_circle, small_number};
pub use cells::{decimal, hexadecimal_id, parse_h3_cell, parse_s2_cell};
pub use ending::{Out, Refusal, counted, excerpt, note, printable, run};
pub use json::{JsonItem, JsonItems};
pub use scanner::Scanner;
pub use shapes::{Doubts, Feature, Features, Key, Members, Reading, Shapes};
pub use text::{BOM, decode, read_text};
