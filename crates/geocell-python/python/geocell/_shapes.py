"""Geometries of Shapely and GeoPandas, which cross as WKB, and their coordinate systems."""

import json
import re
from collections.abc import Mapping
from typing import Any

from ._core import Column, is_near_wgs84
from ._functions import Role


def objects(values: list[Any], role: Role) -> Column:
    """A column of Python's own values."""
    return Column.of_list(well_known(values) if role == "shape" else values, role)


def is_geometry(value: object) -> bool:
    """Whether it is Shapely's, or is GeoJSON or can give that."""
    return hasattr(type(value), "__geo_interface__") or isinstance(value, Mapping)


def well_known(values: list[Any]) -> list[Any]:
    """The values, with each geometry as WKB."""
    rows = [row for row, value in enumerate(values) if is_geometry(value)]
    if not rows:
        return values
    import shapely

    converted = list(values)
    for row in rows:
        converted[row] = _parsed(values[row])
    rows = [row for row in rows if isinstance(converted[row], shapely.Geometry)]
    wkbs = shapely.to_wkb([converted[row] for row in rows], include_srid=True)
    for row, wkb in zip(rows, wkbs, strict=True):
        converted[row] = wkb
    return converted


def _parsed(value: Any) -> Any:
    """GeoJSON that is not valid stays text, which makes its row invalid like any other."""
    import shapely.geometry

    if isinstance(value, shapely.Geometry):
        return value
    geojson = getattr(value, "__geo_interface__", value)
    if geojson.get("type") == "Feature" and geojson.get("geometry") is None:
        return None
    try:
        return shapely.geometry.shape(geojson)
    except (AttributeError, LookupError, TypeError, ValueError, shapely.errors.ShapelyError):
        return "{}"


def check_system(series: Any) -> None:
    """Refuse a GeoSeries that is not in degrees within metres of WGS 84."""
    crs = getattr(series.array, "crs", None)
    if crs is not None and not crs.equals("EPSG:4326", ignore_axis_order=True):
        _require_wgs84(":".join(crs.to_authority() or ()), crs.name)


def with_metadata(shapes: Column, settings: dict[str, Any]) -> dict[str, Any]:
    """Heed what a GeoArrow column says of its coordinate system and its edges."""
    metadata = json.loads(shapes.extension_metadata or "{}")
    crs = metadata.get("crs")
    if isinstance(crs, str) and crs.startswith("{"):
        crs = json.loads(crs)
    if crs and not settings.get("assume_wgs84"):
        if isinstance(crs, dict):
            code = (
                "{authority}:{code}".format_map(crs["id"]) if "id" in crs else str(crs.get("name"))
            )
            _require_wgs84(code, str(crs.get("name", code)))
        else:
            # WKT has the system's own code last.
            found = re.search(r'"(\w+)", ?"?(\w+)"?\]\]$', crs)
            _require_wgs84(":".join(found.groups()) if found else crs, crs[:64])
    is_spherical = metadata.get("edges", "planar") != "planar" and not settings.get("edges")
    return {**settings, "edges": "great-circle"} if is_spherical else settings


def _require_wgs84(code: str, name: str) -> None:
    if not is_near_wgs84(code):
        raise ValueError(
            f"the shapes are in {name}, which is not degrees within metres of WGS 84: "
            "reproject them to EPSG:4326, or pass assume_wgs84=True"
        )
