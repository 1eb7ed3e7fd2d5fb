"""points.py CITIES.csv ROWS OUT.parquet: points scattered around cities, with an ID and a value."""

import sys

import numpy as np
import polars as pl

SPREAD = 0.05

cities, rows = pl.read_csv(sys.argv[1]), int(sys.argv[2])
random = np.random.default_rng(1)
near = random.integers(len(cities), size=rows)
lats, lons = (cities[it].to_numpy()[near] + random.normal(0, SPREAD, rows) for it in ["lat", "lon"])
columns = {
    "id": np.arange(rows),
    "lat": lats,
    "lon": (lons + 180) % 360 - 180,
    "value": random.integers(100, size=rows),
}
pl.DataFrame(columns).write_parquet(sys.argv[3], compression="snappy")
