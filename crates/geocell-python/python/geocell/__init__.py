"""H3 and S2 cells for NumPy, pandas, Polars, PyArrow, DuckDB and Spark.

The functions are in `geocell.h3` and `geocell.s2`. Each takes single values or whole columns, and
its result is of the kind that went in:

>>> import numpy as np
>>> from geocell import h3
>>> h3.latlng_to_cell(48.8566, 2.3522, 9)
617550903642685439
>>> h3.latlng_to_cell(np.array([48.8566, np.nan]), 2.3522, 9).tolist()
[617550903642685439, 0]

A null or a NaN gives a null. An invalid value raises `ValueError` with its row, or gives a null
with `errors="null"`. Cells are integers or strings, and come out as they came in. A float is never
taken for a cell, as it has lost the last digits.

`Zones` and `Sites` join places to polygons and to the nearest of other places. `write_map` makes
vector tiles of the cells of a data frame. `geocell.compat.h3` stands in for the official package.
"""

from . import duckdb, h3, s2, spark
from ._core import VERSION
from ._join import Sites, Zones
from ._map import MapSummary, MapWarning, write_map
from ._threads import get_threads, set_threads

__all__ = [
    "MapSummary",
    "MapWarning",
    "Sites",
    "Zones",
    "duckdb",
    "get_threads",
    "h3",
    "s2",
    "set_threads",
    "spark",
    "write_map",
]
__version__ = VERSION
