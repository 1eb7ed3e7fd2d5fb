"""scale.py COMMANDS TABLES TILESETS TILES: four tables in Markdown, for `cargo xtask scale`.

They give the time and memory of jobs on tiles, the same for tables and for cells that do not fit
in memory, and what directories cost.
"""

import os
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

COMMANDS, TABLES, TILESETS = (Path(it).resolve() for it in sys.argv[1:4])
TILES = int(sys.argv[4])

# Columns of 10,000 tiles at zoom 14. Every fourth tile is sea, and no two others are equal.
ROWS = 10_000
TILESET = f"""
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE metadata AS SELECT 'name' name, 'scale' value UNION SELECT 'format', 'text/plain';
CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data BLOB);
CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);
WITH RECURSIVE n(i) AS (SELECT {{first}} UNION ALL SELECT i + 1 FROM n WHERE i + 1 < {{end}})
INSERT INTO tiles
SELECT 14, i / {ROWS}, i % {ROWS}, CAST(iif(i % 4, printf('%012d', i), 'sea') AS BLOB) FROM n;
"""

# A process starts with the peak memory of its parent, so the large frame stays out of this one.
COPIES = """
import sys, polars as pl
rows = pl.concat([pl.scan_parquet(sys.argv[1])] * int(sys.argv[2]))
rows.sink_parquet(sys.argv[3], compression="snappy", row_group_size=1_000_000)
"""

# Places on a lattice, in a scattered order. No two share a cell of level 15.
LATTICE = """
import sys, numpy as np, polars as pl
count = int(sys.argv[1])
spot = pl.Series(np.arange(count) * 7_654_321 % count)
places = pl.DataFrame({"lat": spot % 10_000 / 200 - 25, "lon": spot // 10_000 / 200})
places.write_parquet(sys.argv[2], compression="snappy", row_group_size=1_000_000)
"""
ONES = "import sys, polars as pl; print(pl.read_parquet(sys.argv[1])['count'].eq(1).sum())"


@dataclass
class Cost:
    seconds: float
    megabytes: float
    printed: str

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"

    def field(self, pattern: str) -> str:
        """A part of the summary that the command prints."""
        found = re.search(pattern, self.printed, re.MULTILINE)
        assert found, self.printed
        return found[1]


def run(command: str, *arguments: str | Path) -> Cost:
    os.sync()
    start = time.perf_counter()
    with subprocess.Popen([COMMANDS / command, *arguments], stdout=subprocess.PIPE) as child:
        assert child.stdout
        printed = child.stdout.read().decode()
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, arguments
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    cost = Cost(time.perf_counter() - start, peak / 1e6, printed)
    print(command, *arguments, cost, file=sys.stderr)
    return cost


def jobs_on_tiles(count: int) -> dict[str, str]:
    """Each job has to report the tiles that went in, with the sea stored once."""
    for name, first, end in [("a.mbtiles", 0, count), ("b.mbtiles", count, count + ROWS)]:
        with closing(sqlite3.connect(name)) as database:
            database.executescript(TILESET.format(first=first, end=end))
    # All but the first column, which ends at 179.978° west.
    most = "--bbox=-179.97,-90,180,90"
    jobs = [
        ("`convert` MBTiles to S2Tiles", "convert a.mbtiles a.s2tiles", count),
        ("`convert` MBTiles to PMTiles", "convert a.mbtiles a.pmtiles", count),
        ("`extract` S2Tiles to PMTiles", f"extract a.s2tiles out.pmtiles {most}", count - ROWS),
        ("`merge` PMTiles into S2Tiles", "merge a.pmtiles b.mbtiles out.s2tiles", count + ROWS),
        ("`verify` S2Tiles", "verify a.s2tiles --temp-dir .", count),
        ("`verify` PMTiles", "verify a.pmtiles --temp-dir .", count),
    ]
    costs = {}
    for name, line, tiles in jobs:
        cost = run("s2tiles", *line.split())
        assert cost.field(r"^tiles +(.+)") == f"{tiles:,} ({tiles * 3 // 4 + 1:,} stored)", line
        costs[name] = str(cost)
        remove("out.*")
    remove("*tiles")
    return costs


def jobs_on_tables(copies: int) -> dict[str, str]:
    source = TABLES / "points4m.parquet"
    subprocess.run([sys.executable, "-c", COPIES, source, str(copies), "a.parquet"], check=True)
    jobs = {
        "`tag --h3 9`, to Parquet": "tag a.parquet --h3 9 -o out.parquet",
        "`tag --h3 7 --sum value`": "tag a.parquet --h3 7 --sum value -o out.parquet",
        "`map --h3 7 --sum value`": "map a.parquet out.pmtiles --h3 7 --sum value --force",
    }
    runs = {name: run("geocell", *line.split()) for name, line in jobs.items()}
    zones = [
        "--zones",
        str(TABLES.parent / "places/countries-10m.geojson"),
        "--wide-edges",
        "short",
    ]
    runs["`join` with the countries, to Parquet"] = run(
        "geocell", "join", "a.parquet", *zones, "--take", "name", "-o", "out.parquet"
    )
    return {name: str(it) for name, it in runs.items()}


def jobs_on_cells(count: int) -> dict[str, str]:
    """Each job has to find a cell for each place."""
    subprocess.run([sys.executable, "-c", LATTICE, str(count), "a.parquet"], check=True)
    counted = run("geocell", "tag", "a.parquet", "--s2", "15", "--count", "-o", "out.parquet")
    assert int(subprocess.check_output([sys.executable, "-c", ONES, "out.parquet"])) == count
    mapped = run("geocell", "map", "a.parquet", "out.pmtiles", "--s2", "15", "--force")
    assert mapped.field(r"in (\d+) cells") == str(count)
    remove("out.*")
    return {"`tag --s2 15 --count`": str(counted), "`map --s2 15`": str(mapped)}


def directories(name: str, kind: str) -> list[str]:
    cost = run("s2tiles", "convert", TILESETS / f"{name}.mbtiles", "out.s2tiles", "--dry-run")
    fields = [r"^tiles +(\S+)", r"^tile bytes +(.+)", r"^directories +(.+)"]
    return [f"`{name}`, {kind}", *map(cost.field, fields)]


def remove(pattern: str) -> None:
    for path in Path().glob(pattern):
        path.unlink()


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in [header, *rows]]
    return "\n".join([lines[0], "|---|" + "--:|" * (len(header) - 1), *lines[1:]])


def side_by_side(header: list[str], small: dict[str, str], large: dict[str, str]) -> str:
    return table(header, [[name, small[name], large[name]] for name in small])


if TILES % (10 * ROWS) or not 20 * ROWS <= TILES <= 16_000 * ROWS:
    sys.exit("the tiles must be a multiple of 100,000, from 200,000 to 160 million")
with tempfile.TemporaryDirectory(dir=TILESETS) as folder:
    os.chdir(folder)
    tables = [
        side_by_side(
            ["Work", f"{TILES / 1e7:g} million tiles", f"{TILES / 1e6:g} million"],
            jobs_on_tiles(TILES // 10),
            jobs_on_tiles(TILES),
        ),
        side_by_side(
            ["Work", "4 million rows", "40 million"], jobs_on_tables(1), jobs_on_tables(10)
        ),
        side_by_side(
            ["Work", f"{TILES / 1e7:g} million cells", f"{TILES / 1e6:g} million"],
            jobs_on_cells(TILES // 10),
            jobs_on_cells(TILES),
        ),
        table(
            ["Tileset", "Tiles", "Tile bytes", "Directories"],
            [directories("world9", "dense"), directories("cities14", "sparse")],
        ),
    ]
print("\n\n".join(tables))
