"""The share of a threaded call that only one thread can run at a time, as bench/serial.c measures it."""
from __future__ import annotations

from pathlib import Path

from . import cases, system, table

PROGRAM = "hufflane-serial"
SIZE = 64 * cases.MIB


def cells(taking: float, committing: float) -> list[str]:
    """The two steps hold different locks, so the longer one alone bounds the gain."""
    return [f"{taking:.2%}", f"{committing:.2%}", f"{1 / max(taking, committing, 1e-6):,.1f}×"]


def render(report: str) -> str:
    rows: dict[str, list[str]] = {}
    for line in report.splitlines():
        route, taking, committing = line.split("\t")
        rows.setdefault(route, [route]).extend(cells(float(taking), float(committing)))
    header = [title for stage in cases.CODING for title in (f"{stage}: take", "commit", "bound")]
    return table.render(["route", *header], list(rows.values()))


def measure(build: Path, size: int = SIZE) -> str:
    return render(system.run(build / PROGRAM, f"//{cases.PROSE},size={size}"))
