//! What the `geocell` and `s2tiles` commands share: how they end, and how they read people's text
//! and shapes. It is of no use to other programs.

mod ending;
mod shapes;
mod text;

pub use ending::{Completions, Out, Refusal, note, printable, run};
pub use shapes::{Shapes, parse_bbox};
pub use text::{BOM, decode};
