"""One module a script, and what their command lines share."""
from __future__ import annotations

import argparse
import math
import sys
from pathlib import Path
from typing import Callable, NoReturn

from ..changes import Verdict
from ..system import Failure


def run_command(main: Callable[[], bool | Verdict]) -> NoReturn:
    """Exits with the status for what `main` returns, and with a message in place of a traceback."""
    try:
        outcome = main()
        sys.exit(outcome.value if isinstance(outcome, Verdict) else 0 if outcome else 1)
    except (Failure, OSError) as failure:
        sys.exit(f"{Path(sys.argv[0]).name}: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)


def names(text: str) -> list[str]:
    return text.split(",")


def non_negative(text: str) -> float:
    value = float(text)
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number from 0 up")
    return value


def positive(text: str) -> float:
    value = non_negative(text)
    if value == 0:
        raise argparse.ArgumentTypeError("0 is too small")
    return value
