"""The manual's list of functions."""

from itertools import groupby

from geocell._core import Function
from geocell._sql import NAMES, Sql
from geocell._table import FUNCTIONS, PARAMETERS, Type, signature

HEAD = """\
<!-- Made by `cargo xtask functions` from the table in `crates/geocell-arrow/src/table`. -->

# Functions

These are the functions of `geocell.h3` and `geocell.s2`, which [Python and SQL](python.md) shows \
at work. Each takes
single values or columns, and `errors`. `help` on one gives its details and an example.

In DuckDB and Spark, a function has its name after `h3_` or `s2_`. It takes its numbers, cells, \
shapes and words in
the same order, with a place as two numbers and digits as one list. The last column has any other \
name in SQL, with
its arguments where those differ.

A result of `id` is a cell, an edge or a vertex, in the type that such came in.
"""

WORDS = {"bool": "bool", "float64": "float", "text": "text", "bytes": "bytes", "id": "id"}


def page() -> str:
    lines = [HEAD]
    for grid in ("h3", "s2"):
        lines += [f"## {grid.upper()}", ""]
        functions = (it for it in FUNCTIONS.values() if it.grid == grid)
        for group, members in groupby(functions, lambda function: function.group):
            lines += [f"### {group}", "", "| Function | Result | What it does | In SQL also |"]
            lines += ["|---|---|---|---|", *map(row, members), ""]
    return "\n".join(lines)


def row(function: Function) -> str:
    call = f"`{function.name}{signature(PARAMETERS[function.full_name])}`"
    own = [sql for sql in NAMES.values() if sql.function == function.full_name]
    others = ", ".join(filter(None, map(other_name, own)))
    summary = function.doc.splitlines()[0].removeprefix("Return ")
    cells = [call, words(function.result([])), summary[0].upper() + summary[1:], others]
    return f"| {' | '.join(cells)} |"


def other_name(sql: Sql) -> str | None:
    names = list(dict.fromkeys(parameter.name for parameter in sql.parameters))
    if names != [it.name for it in PARAMETERS[sql.function] if it.role or it.words]:
        return f"`{sql.name}({', '.join(names)})`"
    return None if sql.name == sql.function else f"`{sql.name}`"


def words(result: Type) -> str:
    if isinstance(result, dict):
        return f"({', '.join(result)})"
    if isinstance(result, tuple):
        return f"list of {words(result[1])}"
    return WORDS.get(result, "integer")
