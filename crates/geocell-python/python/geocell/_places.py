"""An argument that is a place, or a column of places, as a latitude and a longitude."""

import math
from numbers import Number
from typing import Any

from ._kinds import Kind, classify

_EXPECTED = "a place is a latitude and a longitude, as a pair or a struct of lat and lng"


def split(place: Any) -> tuple[Any, Any]:
    """A tuple of two is always the latitude and the longitude, of which each may be a column."""
    if isinstance(place, tuple) and len(place) == 2:
        if all(isinstance(it, tuple) and len(it) == 2 for it in place):
            raise TypeError(
                f"{place} may be two places, or latitudes and longitudes: "
                "pass a list of places, or a tuple of two lists"
            )
        return place
    kind, places = classify(place, "number")
    match kind:
        case Kind.VALUE if places is None:
            return None, None
        case Kind.LIST if len(places) == 2 and _is_one_place(*places):
            return places[0], places[1]
        case Kind.LIST:
            return _of_pairs(places)
        case Kind.NUMPY if places.shape[-1] == 2 and places.dtype.kind != "O":
            return places[..., 0], places[..., 1]
        case Kind.ARROW:
            return _of_arrow(places)
        case Kind.POLARS:
            return _of_polars(places)
        case Kind.POLARS_EXPRESSION:
            return _lazily(places, 0), _lazily(places, 1)
        case Kind.PANDAS:
            return _of_pandas(places)
        case Kind.SPARK:
            return places["lat"], places["lng"]
    raise TypeError(f"{_EXPECTED}, not {place!r:.64}")


def _is_one_place(lat: Any, lng: Any) -> bool:
    has_number = isinstance(lat, Number) or isinstance(lng, Number)
    return has_number and not hasattr(lat, "__len__") and not hasattr(lng, "__len__")


def _of_pairs(places: list[Any]) -> tuple[list[Any], list[Any]]:
    def pair(row: int, place: Any) -> Any:
        if place is None or (isinstance(place, float) and math.isnan(place)):
            return None, None
        if isinstance(place, dict) and {"lat", "lng"} <= place.keys():
            return place["lat"], place["lng"]
        if isinstance(place, str | dict) or not hasattr(place, "__len__") or len(place) != 2:
            raise TypeError(f"row {row}: {_EXPECTED}, not {place!r:.64}")
        return place

    pairs = [pair(row, place) for row, place in enumerate(places)]
    return [lat for lat, _ in pairs], [lng for _, lng in pairs]


def _of_arrow(places: Any) -> tuple[Any, Any]:
    import pyarrow as pa
    import pyarrow.compute as pc

    places = places if isinstance(places, pa.Array) else pa.chunked_array(places)
    if pa.types.is_null(places.type):
        return places, places
    if pa.types.is_struct(places.type) and {"lat", "lng"} <= {it.name for it in places.type}:
        return pc.struct_field(places, "lat"), pc.struct_field(places, "lng")
    is_list = hasattr(places.type, "value_field")
    if is_list and set(pc.list_value_length(places).unique().to_pylist()) <= {2, None}:
        return pc.list_element(places, 0), pc.list_element(places, 1)
    raise TypeError(f"{_EXPECTED}, not {places.type}")


def _of_pandas(places: Any) -> tuple[Any, Any]:
    import pandas as pd

    if isinstance(places.dtype, pd.ArrowDtype):
        lats, lngs = map(pd.arrays.ArrowExtensionArray, _of_arrow(places.array.__arrow_array__()))
    else:
        lats, lngs = _of_pairs(places.astype(object).where(places.notna(), None).tolist())
    return pd.Series(lats, places.index, name=places.name), pd.Series(lngs, places.index)


def _of_polars(places: Any) -> tuple[Any, Any]:
    """Both have the name of the column, which the result is to have."""
    import polars as pl

    lists = places.arr.to_list() if places.dtype == pl.Array else places
    if places.dtype == pl.Null:
        return places, places
    if places.dtype == pl.Struct and {"lat", "lng"} <= set(places.struct.fields):
        return places.struct["lat"].alias(places.name), places.struct["lng"].alias(places.name)
    if lists.dtype == pl.List and (lists.list.len() == 2).all():
        return lists.list.first(), lists.list.last()
    raise TypeError(f"{_EXPECTED}, not {places.dtype}")


def _lazily(places: Any, axis: int) -> Any:
    """The type of an expression is not known until it runs."""
    import polars as pl

    def angles(batch: Any) -> Any:
        return _of_polars(batch)[axis].cast(pl.Float64)

    return places.map_batches(angles, pl.Float64, is_elementwise=True)
