"""What makes the site an installable app that opens with no network."""

import hashlib
import json
import re
import struct
import zlib
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

_ICON_SIZES = (192, 512)
_ICON_UNITS = 32


def service_worker(static: Path, files: Mapping[str, bytes], build: str) -> bytes:
    """With the list of everything that it must cache."""
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    head = f"const BUILD = {json.dumps(build)};\nconst FILES = {json.dumps(hashes, indent=2)};\n"
    return head.encode() + (static / "sw.js").read_bytes()


def installable_files(static: Path) -> dict[str, bytes]:
    logo = (static / "icon.svg").read_text(encoding="utf-8")
    colour, points = re.findall(r'(?:<rect[^>]* fill|points)="([^"]+)"', logo)
    trace = np.array(points.split(), dtype=float).reshape(-1, 2) @ (1, 1j)
    manifest = {
        "name": "quakemag",
        "start_url": "./",
        "display": "standalone",
        "theme_color": colour,
        "background_color": colour,
        "icons": [{"src": f"icon-{size}.png", "sizes": f"{size}x{size}", "type": "image/png"} for size in _ICON_SIZES],
    }
    icons = {f"icon-{size}.png": _icon(size, trace.tolist(), colour) for size in _ICON_SIZES}
    # IIS does not serve .webmanifest, nor in older versions .json.
    return {"manifest.txt": json.dumps(manifest).encode(), **icons}


def _icon(size: int, trace: list[complex], colour: str) -> bytes:
    """The logo as a PNG, which phones need: a white line two units wide, through points given as x + iy."""
    centres = (np.arange(size) + 0.5) * _ICON_UNITS / size
    pixels, distance = centres + 1j * centres[:, None], np.full((size, size), np.inf)
    for start, end in pairwise(trace):
        nearest = start + np.clip(((pixels - start) / (end - start)).real, 0, 1) * (end - start)
        distance = np.minimum(distance, np.abs(pixels - nearest))
    cover = np.clip((1 - distance) * size / _ICON_UNITS + 0.5, 0, 1)[..., None]
    ground = np.array(list(bytes.fromhex(colour[1:])))
    rows = np.rint(ground + cover * (255 - ground)).astype(np.uint8).reshape(size, -1)
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", size, size, 8, 2, 0, 0, 0),
        b"IDAT": zlib.compress(np.insert(rows, 0, 0, axis=1).tobytes()),
        b"IEND": b"",
    }
    body = (len(data).to_bytes(4) + kind + data + zlib.crc32(kind + data).to_bytes(4) for kind, data in chunks.items())
    return b"\x89PNG\r\n\x1a\n" + b"".join(body)
