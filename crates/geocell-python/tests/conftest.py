import json
from pathlib import Path

import numpy as np
import pytest
import shapely

CHECKOUT = Path(__file__).parents[3]


@pytest.fixture(scope="session")
def points():
    """Enough for several blocks, with the poles and the antimeridian among them."""
    random = np.random.default_rng(7)
    lats = np.degrees(np.arcsin(random.uniform(-1, 1, 20_000)))
    lngs = random.uniform(-180, 180, 20_000)
    lats[:4], lngs[:4] = [90, -90, 0, 45], [0, 0, 180, -180]
    return lats, lngs


@pytest.fixture(scope="session")
def countries():
    """Those that the official libraries read as we do: valid, and off the antimeridian."""
    atlas = json.loads((CHECKOUT / "fixtures/shapes/countries-110m.geojson").read_text())
    shapes = (shapely.geometry.shape(it["geometry"]) for it in atlas["features"])
    return [it for it in shapes if it.is_valid and max(-it.bounds[0], it.bounds[2]) < 179]
