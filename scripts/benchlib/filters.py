"""The filters that `auto` is held against: for each file of numbers, those that someone who knows its layout
would try, as far as the level may choose them itself."""
from __future__ import annotations

from itertools import product
from typing import NamedTuple


class Layout(NamedTuple):
    width: int  # of a value, in bytes
    channels: int = 1
    steps: str = ""  # that say how the values are stored
    row: int = 0
    is_float: bool = False


LAYOUTS = {
    "vad.safetensors": Layout(4, is_float=True), "vad-f16.ggml": Layout(2, is_float=True),
    "resnet-int8.tflite": Layout(1), "ad01.h5": Layout(4, is_float=True),
    "citytemp.f64": Layout(8, steps="+decimal1", is_float=True), "nyc-lon.f64": Layout(8, is_float=True),
    "era5.i32": Layout(4, row=1440), "eraint.nc": Layout(2, steps="+be", row=480),
    "mr16.dcm": Layout(2, row=1024), "flower.ppm": Layout(1, 3, row=2268), "music24.wav": Layout(3, 2),
    "music16.wav": Layout(2, 2), "points.las": Layout(2, 15), "part.stl": Layout(2, 25),
    "times.npy": Layout(8), "mr": Layout(2, row=512)}
FOR_ANY_FILE = ("none", "sparse", "planes2", "planes4", "planes8", "delta8", "delta16", "delta32")


def forced_filters(file: str, level: int) -> list[str]:
    width, channels, steps, row, is_float = LAYOUTS[file]

    def from_level_2(step: str, applies: bool) -> list[str]:
        return ["", step] if level >= 2 and applies else [""]

    record = f":{channels}" * (channels > 1) + steps
    rows = from_level_2(f"+row{row}", row > 0)
    columns = from_level_2("+columns", channels > 1)
    orders = ["", "+order2", "+order3"] if level >= 2 and not is_float and channels <= 3 else [""]
    names = [*FOR_ANY_FILE, *[f"float{width}"] * is_float, *[f"planes{width}{steps}"] * (width > 1)]
    names += [f"planes{width}{record}{above}{apart}"
              for above, apart in product(rows, columns) if above or apart]
    names += [f"delta{8 * width}{record}{above}{colour}{order}{apart}" for above, colour, order, apart
              in product(rows, from_level_2("+colour", channels in (2, 3)), orders, columns)
              if not (above and order)]
    if level >= 2 and width in (2, 4, 8):
        names.append(f"delta{8 * width}{record}+mixed")
    return list(dict.fromkeys(names))
