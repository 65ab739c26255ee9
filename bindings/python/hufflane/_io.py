"""What the reader and the writer share.

Python raises KeyboardInterrupt, or whatever else a signal's handler raises, only where a function starts,
where a loop goes back, and after a call of C code. The last drops the call's result. So both classes keep
what must not be lost in lists, which C code fills.
"""
import io
import select
from collections.abc import Callable
from itertools import starmap
from typing import Any, TypeVar

_Result = TypeVar("_Result")


def call_and_keep(results: list[_Result], function: Callable[..., _Result], *arguments: object) -> None:
    """Appends the function's result to `results`, with no chance of an interrupt in between."""
    results.extend(starmap(function, [arguments]))


def is_seekable(file: Any) -> bool:
    return hasattr(file, "seekable") and bool(file.seekable())


def wait_for(file: Any, event: int) -> None:
    """Returns when a non-blocking file is ready for select.POLLIN or select.POLLOUT."""
    poller = select.poll()
    try:
        poller.register(file, event)
    except (TypeError, io.UnsupportedOperation):
        raise OSError("the file is not ready, and has no descriptor to wait on") from None
    poller.poll()
