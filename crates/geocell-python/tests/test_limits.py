"""The limits of columns in `docs/limits.md`, each in a process with a gigabyte of memory."""

import resource
import subprocess
import sys

import pytest

IMPORTS = "import decimal, geocell, pyarrow as pa; from geocell import h3, s2"
BOX = "'POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))'"


def refusal(call, folder):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))

    command = [sys.executable, "-c", f"{IMPORTS}; {call}"]
    ended = subprocess.run(
        command, cwd=folder, preexec_fn=cap, capture_output=True, text=True, check=False
    )
    return ended.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    "call",
    [
        "h3.cell_to_children('8001fffffffffff', 15)",
        "h3.uncompact_cells(['8001fffffffffff'], 15, errors='null')",
        "h3.grid_disk(['891fb466257ffff', None], 4_000_000_000)",
        "s2.cell_to_children(['1'] * 99, 30)",
        f"h3.geometry_to_cells({BOX}, 15)",
        f"s2.geometry_to_cells({BOX}, 30)",
    ],
)
def test_a_result_that_is_too_large(call, tmp_path):
    message = refusal(call, tmp_path)
    assert message.startswith("ValueError")
    assert "more than 268435456 cells" in message


@pytest.mark.parametrize(
    "call",
    [
        f"geocell.Zones([{BOX}] * 1000).pairs([1] * 300_000, 1)",
        "geocell.Sites([it / 1e4 for it in range(100_000)], 0).within([1] * 9000, 1, 2e7)",
    ],
)
def test_too_many_pairs(call, tmp_path):
    assert "ValueError: the result would have more than 268435456 pairs" in refusal(call, tmp_path)


def test_a_sum_that_is_too_large(tmp_path):
    table = "pa.table({'lat': [1, 1], 'lng': [2, 2], 'n': [decimal.Decimal(9 * 10**37)] * 2})"
    message = refusal(f"geocell.write_map({table}, 'a.pmtiles', h3=0, sum='n')", tmp_path)
    assert "has more than 38 digits" in message
    assert not list(tmp_path.iterdir())
