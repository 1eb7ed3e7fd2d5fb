"""Geometries of Shapely and GeoPandas, and GeoJSON, which cross as WKB.

A coordinate reference system that they state crosses as GeoArrow's metadata, so it is checked in
the same place as that of any other column.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ._core import Column, system_refusal
from ._table import Role


def objects(values: list[Any], role: Role) -> Column:
    """A column of Python's own values."""
    if role != "shape":
        return Column.of_list(values, role)
    return in_system(Column.of_list(_well_known(values), role), _foreign_system(values))


def constant(value: Any, role: Role) -> Column:
    """One such value for all rows."""
    if role != "shape":
        return Column.of_value(value, role)
    return in_system(Column.of_value(_well_known([value])[0], role), _foreign_system([value]))


def of_array(geometries: Any) -> Column:
    """A column of the geometries in a GeoSeries' array, with their system."""
    import shapely

    wkb = shapely.to_wkb(np.asarray(geometries), include_srid=True).tolist()
    system = "" if geometries.crs is None else geometries.crs.to_json()
    return in_system(Column.of_list(wkb, "shape"), system)


def of_spark(array: Any) -> tuple[Any, str] | None:
    """The WKB and GeoArrow's metadata of a PyArrow array, if it has a geometry type of Spark."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if not pa.types.is_struct(array.type) or [it.name for it in array.type] != ["srid", "wkb"]:
        return None
    systems = (f"EPSG:{it}" for it in pc.unique(pc.struct_field(array, 0)).to_pylist() if it)
    is_spherical = b"geography" in (array.type[1].metadata or {})
    metadata = {"edges": "spherical" if is_spherical else "planar"}
    metadata["crs"] = next((it for it in systems if system_refusal(it)), "")
    return pc.struct_field(array, 1), json.dumps(metadata)


def of_arrow(array: Any) -> Column:
    """A column of a PyArrow array, which may have one of Spark's geometry types."""
    if (geometries := of_spark(array)) is None:
        return Column.of_arrow(array)
    return Column.of_arrow(geometries[0]).with_geoarrow(geometries[1])


def is_array(values: object) -> bool:
    """Whether it is a GeoSeries, or the array of one."""
    return getattr(getattr(values, "dtype", None), "name", None) == "geometry"


def in_system(shapes: Column, system: str | None) -> Column:
    """Mark some WKB as geometries in a system. The empty string names no system."""
    return shapes if system is None else shapes.with_geoarrow(json.dumps({"crs": system}))


def is_geometry(value: object) -> bool:
    """Whether it is Shapely's, or is GeoJSON or can give that."""
    return hasattr(type(value), "__geo_interface__") or isinstance(value, Mapping)


def features(shapes: Any) -> Any:
    """One collection of features as the text of each, and anything else as it is."""
    is_text = isinstance(shapes, str | bytes) and shapes.lstrip()[:1] in ("{", b"{")
    geojson = json.loads(shapes) if is_text else shapes
    if not isinstance(geojson, Mapping) or geojson.get("type") != "FeatureCollection":
        return shapes

    def text(feature: Any) -> str:
        system = feature.get("crs", geojson.get("crs"))
        return json.dumps({"type": "Feature", "geometry": feature.get("geometry"), "crs": system})

    return [text(feature) for feature in geojson["features"]]


def _well_known(values: list[Any]) -> list[Any]:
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


def _foreign_system(values: list[Any]) -> str | None:
    """The first system that some GeoJSON among the values states, and that is not near WGS 84."""
    stated = (it for value in values if isinstance(value, Mapping) for it in _stated_systems(value))
    return next((system for system in stated if system_refusal(system)), None)


def _stated_systems(geojson: Any) -> Iterator[str]:
    if isinstance(geojson, Mapping):
        if (system := geojson.get("crs")) is not None:
            yield json.dumps(dict(system)) if isinstance(system, Mapping) else str(system)
        for name in ("geometry", "geometries", "features"):
            inner = geojson.get(name)
            for member in inner if isinstance(inner, list | tuple) else [inner]:
                yield from _stated_systems(member)
