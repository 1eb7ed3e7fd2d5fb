"""The examples of the manual."""

import re

import pytest
from conftest import CHECKOUT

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
