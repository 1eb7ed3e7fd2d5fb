"""The commands beside other people's tools. `cargo xtask python` runs these."""

import os
import subprocess
from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa
import pytest

ROOT = Path(__file__).parents[4]
COMMANDS = Path(os.environ.get("GEOCELL_COMMANDS", ROOT / "target/debug"))

duckdb.execute("set autoinstall_known_extensions = false")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs `geocell` in an empty folder, and returns what it says on standard error."""
    monkeypatch.chdir(tmp_path)

    def run(line, code=0):
        words = line.split() if isinstance(line, str) else line
        done = subprocess.run([COMMANDS / "geocell", *words], capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        return done.stderr

    return run


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    from pyspark.sql import SparkSession

    settings = {
        "spark.ui.enabled": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
    }
    with SparkSession.builder.master("local[2]").config(map=settings).getOrCreate() as session:
        yield session


@pytest.fixture
def countries():
    return ROOT / "fixtures/shapes/countries-110m.geojson"


@pytest.fixture
def points():
    """Places all over the globe, with values of very different sizes."""
    random, rows = np.random.default_rng(1), 20_000
    real = random.normal(size=rows) * 10.0 ** random.integers(-30, 30, rows)
    return pa.table(
        {
            "lat": np.degrees(np.arcsin(random.uniform(-1, 1, rows))),
            "lon": random.uniform(-180, 180, rows),
            "whole": random.integers(-(2**62), 2**62, rows),
            "real": pa.array(real, mask=random.random(rows) < 0.3),
        }
    )
