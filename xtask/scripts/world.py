"""world.py COUNTRIES.geojson OUT.mbtiles: the countries to zoom 4, in the same bytes on every run."""

import json
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path

SCHEMA = """
    CREATE TABLE metadata (name TEXT, value TEXT);
    CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data BLOB);
    CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);
"""


def unwrap(ring):
    """The atlas draws on a sphere. On a map, a ring must not jump at the antimeridian."""
    result = [ring[0]]
    for lon, lat in ring[1:]:
        result.append([lon + 360 * round((result[-1][0] - lon) / 360), lat])
    if result[-1] != result[0]:  # It went round the south pole.
        result += [[result[-1][0], -89], [result[0][0], -89], result[0]]
    return result


def flatten(source, target):
    countries = json.loads(Path(source).read_text())
    for country in countries["features"]:
        country.pop("id", None)
        geometry = country["geometry"]
        polygons = geometry["coordinates"]
        for polygon in polygons if geometry["type"] == "MultiPolygon" else [polygons]:
            polygon[:] = map(unwrap, polygon)
    target.write_text(json.dumps(countries))


def copy_in_order(source, target):
    """Tippecanoe's rows come in the order that its threads finish, and one holds its arguments."""
    database = sqlite3.connect(target)
    database.execute("ATTACH ? AS source", [str(source)])
    database.executescript(f"""{SCHEMA}
        INSERT INTO metadata SELECT * FROM source.metadata WHERE name != 'generator_options' ORDER BY 1;
        INSERT INTO tiles SELECT * FROM source.tiles ORDER BY 1, 2, 3;
    """)
    database.close()
    with open(target, "r+b") as file:
        file.seek(96)  # The version of SQLite that wrote the file, which readers ignore.
        file.write((3_040_000).to_bytes(4))


with tempfile.TemporaryDirectory() as folder:
    flat, tiles = Path(folder, "countries.geojson"), Path(folder, "world.mbtiles")
    flatten(sys.argv[1], flat)
    tippecanoe = Path(sys.executable).with_name("tippecanoe")
    about = ["-n", "World", "-N", "Countries at 1:110m", "-A", "Made with Natural Earth"]
    subprocess.run([tippecanoe, "-q", "-z4", *about, "-o", tiles, flat], check=True)
    copy_in_order(tiles, sys.argv[2])
