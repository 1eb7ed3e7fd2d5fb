"""Kinds of columns: random values of each, and how those must read in text."""

import datetime as dt
import json
import math
import re
import struct
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import pyarrow as pa

TEXTS = [
    "",
    "007",
    "NA",
    "=1+1",
    "+49 30",
    'a "b"',
    '"',
    "a,b;c",
    "a\tb",
    "a\nb",
    "Köln 東京",
    "\\",
]
FLOATS = [0.1, -0.0, 1e300, 5e-324, math.inf, -math.inf, 2.0**53 + 2]
MOMENT = dt.datetime(2026, 3, 29, 1, 30)


@dataclass(frozen=True)
class Kind:
    type: pa.DataType
    draw: Callable
    # From a field of CSV, or a string or the digits of a number in JSON, to the value.
    parse: Callable
    # A type with fewer values, which one part of a table may have, and how to draw those.
    narrow: tuple | None = None


def duration(text):
    sign, seconds = re.fullmatch(r"(-?)P(?:0D|T([\d.]+)S)", text).groups()
    return dt.timedelta(microseconds=int(Decimal(sign + (seconds or "0")) * 10**6))


def single(number):
    return struct.unpack("f", struct.pack("f", float(number)))[0]


def moment(random, unit="microseconds"):
    return MOMENT + dt.timedelta(
        days=random.randint(-40_000, 80_000), **{unit: random.randrange(999)}
    )


def scalars():
    def integers(type, narrow=None):
        bits, low = type.bit_width, pa.types.is_signed_integer(type)
        ends = (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) if low else (0, 2**bits - 1)
        small = narrow and (narrow, lambda r: r.randrange(100))
        return Kind(type, lambda r: r.choice([*ends, r.randint(*ends)]), int, small)

    def decimals(digits, scale):
        return lambda r: Decimal(f"{r.randint(1 - 10**digits, 10**digits - 1)}e-{scale}")

    def text(r):
        return r.choice(TEXTS)

    def zoned(r, unit="microseconds"):
        return moment(r, unit).replace(tzinfo=dt.UTC)

    def seconds(r):
        return dt.timedelta(seconds=r.randint(-(10**6), 10**6))

    parse_time = dt.datetime.fromisoformat
    return {
        "bool": Kind(pa.bool_(), lambda r: r.random() < 0.5, lambda it: it in ("true", True)),
        "int8": integers(pa.int8()),
        "int64": integers(pa.int64(), pa.int16()),
        "uint32": integers(pa.uint32(), pa.uint8()),
        "uint64": integers(pa.uint64()),
        "float32": Kind(pa.float32(), lambda r: single(r.gauss(0, 1e9)), single),
        "float64": Kind(
            pa.float64(),
            lambda r: r.choice([*FLOATS, r.random()]),
            float,
            (pa.float32(), lambda r: r.randrange(100) / 4),
        ),
        "decimal": Kind(
            pa.decimal128(30, 4), decimals(30, 4), Decimal, (pa.decimal128(5, 1), decimals(5, 1))
        ),
        "text": Kind(pa.string(), text, str, (pa.large_string(), text)),
        "category": Kind(pa.dictionary(pa.int8(), pa.string()), text, str, (pa.string(), text)),
        "bytes": Kind(pa.binary(), lambda r: r.randbytes(r.randint(1, 5)), bytes.fromhex),
        "uuid": Kind(pa.uuid(), lambda r: uuid.UUID(bytes=r.randbytes(16)), uuid.UUID),
        "date": Kind(pa.date32(), lambda r: moment(r).date(), dt.date.fromisoformat),
        "time": Kind(pa.time64("us"), lambda r: moment(r).time(), dt.time.fromisoformat),
        "naive": Kind(
            pa.timestamp("us"),
            moment,
            parse_time,
            (pa.timestamp("ms"), lambda r: moment(r, "seconds")),
        ),
        "zoned": Kind(
            pa.timestamp("us", "Europe/Paris"),
            zoned,
            parse_time,
            (pa.timestamp("s", "Asia/Tokyo"), lambda r: zoned(r, "seconds")),
        ),
        "duration": Kind(
            pa.duration("us"),
            lambda r: seconds(r) + dt.timedelta(microseconds=r.randrange(999)),
            duration,
            (pa.duration("s"), seconds),
        ),
    }


def or_null(draw):
    return lambda r: None if r.random() < 0.2 else draw(r)


def nest(shape, kind):
    """A list, a struct or a map of another kind."""

    def layout(type, draw):
        def some(r):
            return [or_null(draw)(r) for _ in range(r.randrange(3))]

        return {
            "list": (pa.list_(type), some),
            "struct": (pa.struct({"of": type}), lambda r: {"of": or_null(draw)(r)}),
            "map": (
                pa.map_(pa.string(), type),
                lambda r: {f"k{at}": it for at, it in enumerate(some(r))},
            ),
        }[shape]

    def parse(value):
        value = load(value) if isinstance(value, str) else value
        if shape == "list":
            return [None if it is None else kind.parse(it) for it in value]
        return {key: None if it is None else kind.parse(it) for key, it in value.items()}

    return Kind(*layout(kind.type, kind.draw), parse, kind.narrow and layout(*kind.narrow))


def load(text):
    """JSON, with the digits of each number as they are written."""

    def refuse(word):
        raise ValueError(f"{word} is not JSON")

    return json.loads(text, parse_float=str, parse_int=str, parse_constant=refuse)


def array(values, type):
    """PyArrow makes extension types and dictionaries only by a cast, if they are nested."""

    def plain(type):
        if pa.types.is_map(type):
            return pa.map_(type.key_type, plain(type.item_type))
        if pa.types.is_list(type):
            return pa.list_(plain(type.value_type))
        if pa.types.is_struct(type):
            return pa.struct({"of": plain(type[0].type)})
        return getattr(type, "storage_type", getattr(type, "value_type", type))

    def stored(value):
        if isinstance(value, dict):
            return {key: stored(it) for key, it in value.items()}
        if isinstance(value, list):
            return [stored(it) for it in value]
        return value.bytes if isinstance(value, uuid.UUID) else value

    return pa.array([stored(it) for it in values], plain(type)).cast(type)
