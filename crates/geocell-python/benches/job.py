"""One piece of work, as we do it and as the peers do."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa

POINTS = 2_000_000
# The loops in Python take too long for all of them.
LOOPED = 100_000

Work = Callable[[], Any]


class Job(NamedTuple):
    name: str
    items: int
    ours: Work
    peers: dict[str, Work]
    agree: Callable[[Any, Any], bool]
    # The items that a peer does, if it does fewer.
    peer_items: int | None = None


def uniform_points(count: int) -> tuple[Any, Any]:
    random = np.random.default_rng(1)
    return np.degrees(np.arcsin(random.uniform(-1, 1, count))), random.uniform(-180, 180, count)


def arrow(column: Any) -> Any:
    return pa.array(column.to_arrow() if isinstance(column, pl.Series) else column)
