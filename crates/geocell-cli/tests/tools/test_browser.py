"""Maps of cells in Chromium: in our viewer, and in MapLibre."""

import functools
import http.server
import json
import os
import subprocess
import threading
from pathlib import Path

import pytest
from conftest import COMMANDS, ROOT

MODULES = ROOT / "target/tools/node/node_modules"
PARIS = "871fb4662ffffff"


def node(script, *arguments):
    command = ["node", ROOT / "xtask/scripts" / script, *arguments]
    return subprocess.check_output(command, env={**os.environ, "NODE_PATH": MODULES}, timeout=120)


@pytest.fixture
def server(run):
    rows = ["48.8566,2.3522,1234.5"] * 3 + ["48.9,2.5,7", "48.8132,2.2044,"]
    Path("a.csv").write_text("\n".join(["lat,lon,<img/src=x/onerror=alert(1)>", *rows]))
    flags = "--h3 7 --sum <img/src=x/onerror=alert(1)>"
    run(f"map a.csv flat.pmtiles {flags}")
    run(f"map a.csv cube.s2tiles {flags} --projection s2")
    command = [COMMANDS / "s2tiles", "serve", ".", "--port", "0", "--cors", "*"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        yield "http://" + process.stdout.readline().split("http://")[1].strip()
        process.terminate()


def test_the_viewer(server):
    assert node("viewer_cells.js", server, PARIS) == b"2 maps\n"


def test_maplibre_draws_it(server):
    Path("modules").symlink_to(MODULES)
    page = "<div id=map style='width: 1024px; height: 1024px'></div>"
    page += "<script src=/modules/pmtiles/dist/pmtiles.js></script>"
    Path("index.html").write_text(page)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=Path.cwd())
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as pages:
        threading.Thread(target=pages.serve_forever, daemon=True).start()
        views = [
            {
                "type": "vector",
                "source": {"url": f"{server}flat.json"},
                "view": [2.3522, 48.8566, 12],
            }
        ]
        [drawn] = json.loads(
            node("maplibre.js", f"http://127.0.0.1:{pages.server_port}/", json.dumps(views))
        )
        pages.shutdown()
    assert (drawn["errors"], drawn["colour"]) == ([], [0, 0, 0, 255])
    assert f"cells/{PARIS}" in drawn["features"]
