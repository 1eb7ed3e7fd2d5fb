"""check_archive.py ARCHIVE ADDRESS...: each tile must be there, and hold its own address.

This reader shares no code with the Rust crates. It takes uncompressed seven-root archives.
"""

import struct
import sys
from pathlib import Path

data = Path(sys.argv[1]).read_bytes()
magic, version, max_zoom, compression = struct.unpack_from("<2sHBB", data)
assert (magic, version, compression) == (b"S2", 1, 1)


def entry(directory, level, x, y):
    low, high, length = struct.unpack_from(
        "<IHI", data, directory + 10 * (sum(4**above for above in range(level)) + y * 2**level + x)
    )
    assert length, "the entry is empty"
    return low + (high << 32), length


def tile(root, zoom, x, y):
    directory, is_deepest = 131_072 + 13_650 * root, zoom == max_zoom
    while zoom > 5 or (zoom == 5 and not is_deepest):
        directory, _ = entry(directory, 5, x % 32, y % 32)
        zoom, x, y = zoom - 5, x // 32, y // 32
    offset, length = entry(directory, zoom, x, y)
    return data[offset : offset + length]


for address in sys.argv[2:]:
    assert tile(*[6, *map(int, address.split("/"))][-4:]) == address.encode(), address
