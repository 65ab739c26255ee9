"""Tables that read well in a terminal and as Markdown."""
from __future__ import annotations

from typing import Sequence


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() and letter != "|" else "?" for letter in text)


def render(header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """The first `text_columns` are aligned left and the others right."""
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(2, *map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width if i < text_columns else "-" * (width - 1) + ":"
                     for i, width in enumerate(widths)])
    return "\n".join(
        "| " + " | ".join(cell.ljust(width) if i < text_columns else cell.rjust(width)
                          for i, (cell, width) in enumerate(zip(row, widths))) + " |"
        for row in cells)


def parse(text: str) -> list[list[str]]:
    """The header and the rows of what `render` wrote."""
    lines = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines()]
    return lines[:1] + lines[2:]


def speed(megabytes_a_second: float) -> str:
    return f"{megabytes_a_second:,.{0 if megabytes_a_second >= 100 else 1}f}"


def ratio(value: float) -> str:
    return f"{value:.{2 if value >= 0.1 else 3}f}×"
