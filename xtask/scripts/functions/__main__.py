"""Writes what is made from the table of functions: the typed signatures, and the manual's list.

It reads the table of the installed package, and writes into the folder that it is given.
"""

import subprocess
import sys
from pathlib import Path

from . import manual, stubs

PACKAGE = Path("crates/geocell-python/python/geocell")


def formatted(path: Path, source: str) -> str:
    """A stub without the imports that it does not use, and as `ruff` lays it out."""
    for arguments in (["check", "--fix-only", "--quiet"], ["format"]):
        command = [sys.executable, "-m", "ruff", *arguments, "--stdin-filename", str(path)]
        source = subprocess.check_output(command, input=source, encoding="utf-8")
    return source


def main() -> None:
    sources = {PACKAGE / f"{grid}.pyi": stubs.of_grid(grid) for grid in ("h3", "s2")}
    sources |= {PACKAGE / f"compat/h3/api/{api}.pyi": stubs.of_api(api) for api in stubs.APIS}
    files = {path: formatted(path, source) for path, source in sources.items()}
    files[Path("docs/functions.md")] = manual.page()
    for path, text in files.items():
        target = Path(sys.argv[1], path)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(text, "utf-8", newline="\n")


main()
