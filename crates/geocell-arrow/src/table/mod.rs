//! Every function, as data: its name, parameters, result, names in SQL, documentation and code.
//!
//! Python, Spark and DuckDB hold no list of their own, and read this one. A function runs on columns, and most
//! also [answer](Function::answer) for single values, which costs a few nanoseconds and makes no array.
//!
//! ```
//! # use geocell_arrow::{CellIndex, Options, table::{self, Answer, Value}};
//! # use geocell_arrow::arrow_array::{StringArray, cast::AsArray};
//! let vertex = table::find("h3_cell_to_vertex").unwrap();
//! let cells = StringArray::from(vec!["8928308280fffff"]);
//! let vertexes = vertex.run(vec![(&cells).into(), 2_u32.into()], &Options::new())?;
//! assert_eq!(vertexes.as_string::<i32>().value(0), "22928308280fffff");
//!
//! let count = table::find("s2_get_num_cells").unwrap().answer(&[Value::Number(1.0)])?;
//! assert_eq!(count, Answer::Integer(24));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod argument;
mod choice;
mod code;
mod function;
mod h3;
mod joins;
mod s2;
mod sql;
mod types;
mod value;

use std::sync::LazyLock;

pub use self::{
    argument::Argument,
    choice::Choice,
    function::{Function, Parameter, Passing},
    sql::SqlName,
    types::{Kind, Type},
    value::{Answer, Value},
};
pub(crate) use self::{argument::arguments, choice::S2Containment};

/// Returns all functions, in the order of the manual.
pub fn functions() -> &'static [Function] {
    static FUNCTIONS: LazyLock<Vec<Function>> = LazyLock::new(|| {
        [h3::functions(), s2::functions(), joins::functions()].into_iter().flatten().collect()
    });
    &FUNCTIONS
}

/// Returns the function with this [full name](Function::full_name).
pub fn find(full_name: &str) -> Option<&'static Function> {
    functions().iter().find(|function| function.full_name() == full_name)
}

/// Makes the functions of a grid. Each group has a title, and each entry is its documentation, its signature as
/// Python writes it, its [`Code`](code::Code), and any other names in SQL.
macro_rules! entries {
    ($grid:expr; $($group:literal {
        $($(#[doc = $doc:literal])+ $signature:literal => $code:expr $(, $sql:expr)*;)+
    })+) => {
        vec![$($(
            Function::new($grid, $group, &[$($doc),+], $signature, $code, vec![$($sql),*])
        ),+),+]
    };
}
use entries;
