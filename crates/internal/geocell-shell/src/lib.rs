#![doc = include_str!("../README.md")]

mod arguments;
mod cells;
mod ending;
mod formats;
mod json;
mod scanner;
mod secrets;
mod shapes;
mod signals;
mod text;

pub use arguments::{Completions, parse_bbox, parse_circle, small_number};
pub use cells::{decimal, hexadecimal_id, parse_h3_cell, parse_s2_cell};
pub use ending::{Out, Refusal, counted, excerpt, note, printable, run, run_on};
pub use formats::{HEAD_LEN, binary_format, is_binary};
pub use json::{JsonItem, JsonItems, mend_json};
pub use scanner::Scanner;
pub use secrets::exit_at_bad_usage;
pub use shapes::{
    Doubts, Feature, Features, Key, Members, Reading, Shapes, check_system, other_system,
};
pub use text::{BOM, decode, legacy_text, peek, read_text, to_utf8, unzip};
