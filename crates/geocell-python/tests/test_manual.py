"""The examples of the manual, and those of the compiled functions, which pytest does not find."""

import doctest
import re

import pytest
from conftest import CHECKOUT
from geocell import h3, s2

PAGES = [
    "README.md",
    "docs/joins.md",
    "docs/maps.md",
    "docs/migrating.md",
    "docs/python.md",
    "crates/geocell-python/README.md",
]
EXAMPLES = [
    pytest.param(example, id=f"{page}:{number}")
    for page in PAGES
    for number, example in enumerate(
        re.findall(r"```python\n(.*?)```", (CHECKOUT / page).read_text(), re.S)
    )
]


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example, request):
    if "pyspark" in example:
        request.getfixturevalue("spark")
    assert "assert " in example
    exec(example, {})


@pytest.mark.parametrize("function", [h3.latlng_to_cell, s2.latlng_to_cell])
def test_compiled_docstring(function):
    test = doctest.DocTestParser().get_doctest(function.__doc__, {"h3": h3, "s2": s2}, "", "", 0)
    assert tuple(doctest.DocTestRunner().run(test)) == (0, 1)
