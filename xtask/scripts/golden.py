"""What the scripts that ask the official libraries share. The crate `test-support` mirrors it."""

import json
import struct

MASK = 2**64 - 1


def random_words(seed):
    """SplitMix64."""
    while True:
        seed = (seed + 0x9E3779B97F4A7C15) & MASK
        word = (seed ^ seed >> 30) * 0xBF58476D1CE4E5B9 & MASK
        word = (word ^ word >> 27) * 0x94D049BB133111EB & MASK
        yield word ^ word >> 31


def random_places(count):
    """Without trigonometry, so that every platform draws the same ones."""
    fractions = ((word >> 11) / 2**53 for word in random_words(1))
    return [(180 * next(fractions) - 90, 360 * next(fractions) - 180) for _ in range(count)]


def round_places():
    """Every quarter of a degree, with the poles and both sides of the antimeridian."""
    return [(lat / 4, lng / 4) for lat in range(-360, 361) for lng in range(-720, 721)]


def bits(number):
    return struct.unpack("<Q", struct.pack("<d", number))[0]


def digest(words):
    result = 0
    for word in words:
        result = ((result << 23 | result >> 41) ^ word) * 0x9E3779B97F4A7C15 & MASK
    return result


def save(path, rows):
    """JSON Lines."""
    path.write_text("".join(json.dumps(row, separators=",:") + "\n" for row in rows))


def save_digests(path, suites):
    path.write_text("".join(f"{name} {digest(words):016x}\n" for name, words in suites.items()))
