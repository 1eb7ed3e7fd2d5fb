"""Runs the official H3 package's own tests, from the folder that it is given, on our stand-in.

It fails unless exactly the known tests fail, each for a difference that the manual lists.
"""

import importlib
import sys
from dataclasses import dataclass, field
from pathlib import Path

import pytest

MODULES = ["h3", "h3.api", "h3.api.basic_int", "h3.api.basic_str", "h3.api.numpy_int"]

# These files need memory views, and these a private module.
LEFT_OUT = ["api_bindings_match", "collection_inputs", "ico_faces", "memview_int"]
LEFT_OUT += ["error_codes", "to_multipoly"]

KNOWN = {
    "test_compact_cells_malformed_input",  # A set may have repeats and mixed resolutions.
    "test_distance_error",  # A distance is answered at any range.
    "test_edges",  # An edge is checked in full.
    "test_h3shape_to_cells_experimental_overlapping_bbox",  # `bbox_overlap` is `overlap`.
    "test_parent_err",  # The messages are our own.
}


@dataclass(eq=False)
class Tally:
    passed: int = 0
    failed: set[str] = field(default_factory=set)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.passed += report.when == "call" and report.passed
        if report.failed:
            self.failed.add(report.nodeid.rpartition("::")[2])


def main() -> None:
    sys.modules.update(
        {name: importlib.import_module(f"geocell.compat.{name}") for name in MODULES}
    )
    files = sorted(Path(sys.argv[1]).rglob("test_*.py"))
    tests = [str(file) for file in files if file.stem.removeprefix("test_") not in LEFT_OUT]
    tally = Tally()
    # The official settings ask for a plugin that measures coverage.
    options = ["-q", "--tb=line", "-pno:cacheprovider", "--override-ini=addopts="]
    pytest.main([*options, *tests], [tally])
    share = tally.passed / (tally.passed + len(tally.failed) or 1)
    print(f"{share:.1%} of the official tests pass")
    if tally.failed != KNOWN or share < 0.95:
        sys.exit(f"not as expected: {sorted(tally.failed ^ KNOWN)}")


main()
