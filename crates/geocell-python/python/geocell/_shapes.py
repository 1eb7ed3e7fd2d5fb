"""Shapely's and GeoPandas' geometries, which cross as WKB."""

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
    import shapely.geometry

    def geometry(value: Any) -> Any:
        return value if isinstance(value, shapely.Geometry) else shapely.geometry.shape(value)

    converted = list(values)
    wkbs = shapely.to_wkb([geometry(values[row]) for row in rows], include_srid=True)
    for row, wkb in zip(rows, wkbs, strict=True):
        converted[row] = wkb
    return converted


def check_system(shapes: Any) -> None:
    """Refuse a GeoSeries that is not in degrees within metres of WGS 84."""
    crs = getattr(shapes.array, "crs", None)
    if crs is None or is_near_wgs84(":".join(crs.to_authority() or ())):
        return
    if not crs.equals("EPSG:4326", ignore_axis_order=True):
        raise ValueError(
            f"the shapes are in {crs.name}, which is not degrees within metres of WGS 84: "
            "reproject them with to_crs(4326), or pass assume_wgs84=True"
        )
