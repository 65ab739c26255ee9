"""What a run of the benchmark found, and its JSON file."""
from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from .cases import Case
from .system import Failure

FORMAT = "hufflane-bench 1"


@dataclass(frozen=True)
class Measurement:
    size: int
    coded_size: int
    generated: bool
    # The best time in each of several stretches of the run; empty if only the size was taken.
    seconds: tuple[float, ...] = ()

    @property
    def speed(self) -> float:
        """In MB/s of uncompressed data."""
        return self.size / min(self.seconds) / 1e6

    @property
    def percent(self) -> float:
        return 100 * self.coded_size / self.size


@dataclass(frozen=True)
class Setup:
    machine: str
    cores: int
    compiler: str
    sets: tuple[str, ...]  # slowest first
    peers: tuple[str, ...]
    release: str = ""
    commit: str = ""
    date: str = ""  # ISO 8601, in UTC

    @property
    def best_set(self) -> str:
        return self.sets[-1]

    @property
    def tuned_sets(self) -> list[str]:
        """Fastest first."""
        return [name for name in reversed(self.sets) if name != "reference"]

    @property
    def processor(self) -> str:
        return self.machine.rpartition(",")[0]

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.machine, self.compiler, self.commit, self.date)))


def with_tuples(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(value) if isinstance(value, list) else value for name, value in fields.items()}


@dataclass
class Result:
    setup: Setup
    measurements: dict[Case, Measurement] = field(default_factory=dict)
    failed: list[Case] = field(default_factory=list)

    def speed(self, case: Case) -> float | None:
        measurement = self.measurements.get(case)
        return measurement.speed if measurement and measurement.seconds else None

    def save(self, path: Path) -> None:
        path.write_text(json.dumps({
            "format": FORMAT,
            "setup": asdict(self.setup),
            "measurements": {str(case): asdict(value) for case, value in self.measurements.items()},
            "failed": [str(case) for case in self.failed],
        }, indent=1) + "\n")

    @staticmethod
    def load(path: Path) -> Result:
        try:
            saved = json.loads(path.read_text())
            if saved["format"] != FORMAT:
                raise ValueError(saved["format"])
            measurements = {Case.parse(name): Measurement(**with_tuples(value))
                            for name, value in saved["measurements"].items()}
            failed = [Case.parse(name) for name in saved["failed"]]
            return Result(Setup(**with_tuples(saved["setup"])), measurements, failed)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise Failure(f"{path} is not a result of scripts/bench --save") from error
