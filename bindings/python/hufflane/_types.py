"""Types for annotations. Python 3.11 has none for the buffer protocol."""
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

    class _Array(Protocol):
        @property
        def __array_interface__(self) -> Any:
            ...

    Buffer: TypeAlias = ReadableBuffer | _Array
else:
    Buffer = Any
