"""Prefix codes for any alphabet."""
from array import array
from collections.abc import Iterable, Mapping
from typing import Any, SupportsIndex, TypeVar, overload

from . import _native

_Symbol = TypeVar("_Symbol")
_LENGTH_MAX = 255


@overload
def code_lengths(weights: Mapping[_Symbol, SupportsIndex],
                 max_length: int | None = None) -> dict[_Symbol, int]:
    ...


@overload
def code_lengths(weights: Iterable[SupportsIndex], max_length: int | None = None) -> list[int]:
    ...


def code_lengths(weights: Iterable[Any], max_length: int | None = None) -> dict[Any, int] | list[int]:
    """The codeword lengths of a cheapest prefix code for integer weights, none longer than `max_length`.

    A mapping gives a dict, and anything else a list. A weight of 0 gets length 0, which means no codeword.
    """
    if isinstance(weights, Mapping):
        return dict(zip(weights, code_lengths(weights.values(), max_length)))
    if max_length is not None and max_length < 1:
        raise ValueError("max_length must be at least 1")
    # Given bytes rather than an iterator, array() would read eight of them as one weight.
    return list(_native.code_lengths(array("Q", iter(weights)), min(max_length or 0, _LENGTH_MAX)))
