import json
import os
import sys
from pathlib import Path

import geocell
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


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """A cluster on loopback, with two executor processes."""
    import pyspark
    from pyspark.sql import SparkSession

    folder = tmp_path_factory.mktemp("spark")
    home = folder / "home"
    home.mkdir()
    # A worker keeps its files under Spark's home, and looks for the file RELEASE to find its jars.
    for name in ["bin", "jars", "python"]:
        (home / name).symlink_to(Path(pyspark.__path__[0], name))
    (home / "RELEASE").touch()
    os.environ |= {"PYSPARK_PYTHON": sys.executable, "SPARK_HOME": str(home)}
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_SCALA_VERSION": "2.13"}
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.master.rest.enabled": "false",
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.cores.max": "2",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
    }
    spark = (
        SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings).getOrCreate()
    )
    geocell.spark.register(spark)
    yield spark
    spark.stop()
