//! What the `geocell` and `s2tiles` commands share: how they end, and how they read people's text
//! and shapes. It is of no use to other programs.

mod arguments;
mod ending;
mod shapes;
mod text;

pub use arguments::{Completions, parse_bbox, small_number};
pub use ending::{Out, Refusal, excerpt, note, printable, run};
pub use shapes::Shapes;
pub use text::{BOM, decode, read_text};
