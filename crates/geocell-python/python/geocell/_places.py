"""An argument that is a place, or a column of places, as a latitude and a longitude."""

from numbers import Number
from typing import Any

from ._kinds import Kind, classify

_EXPECTED = "a place is a latitude and a longitude, or a column of such pairs"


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
        case Kind.LIST if len(places) == 2 and any(isinstance(it, Number) for it in places):
            return places[0], places[1]
        case Kind.LIST:
            return _of_pairs(places)
        case Kind.NUMPY if places.shape[-1] == 2 and places.dtype.kind != "O":
            return places[..., 0], places[..., 1]
        case Kind.ARROW:
            import pyarrow as pa
            import pyarrow.compute as pc

            places = places if isinstance(places, pa.Array) else pa.chunked_array(places)
            if pa.types.is_struct(places.type):
                return pc.struct_field(places, "lat"), pc.struct_field(places, "lng")
        case Kind.POLARS | Kind.POLARS_EXPRESSION:
            return places.struct.field("lat"), places.struct.field("lng")
        case Kind.PANDAS if hasattr(places, "struct"):
            return places.struct.field("lat"), places.struct.field("lng")
        case Kind.PANDAS:
            lats, lngs = _of_pairs(places.where(places.notna(), None).tolist())
            return type(places)(lats, places.index), type(places)(lngs, places.index)
        case Kind.SPARK:
            return places["lat"], places["lng"]
    raise TypeError(f"{_EXPECTED}, not {place!r:.64}")


def _of_pairs(places: list[Any]) -> tuple[list[Any], list[Any]]:
    pairs = [(None, None) if place is None else place for place in places]
    for row, pair in enumerate(pairs):
        if isinstance(pair, str | dict) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise TypeError(f"row {row}: {_EXPECTED}, not {pair!r:.64}")
    return [lat for lat, _ in pairs], [lng for _, lng in pairs]
