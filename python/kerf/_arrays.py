"""Turns numbers of any type into those that libkerf takes, and refuses what would not survive that."""

import numbers
from collections.abc import Iterable
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import invalid

Ids = NDArray[np.int32]
Reals = NDArray[np.float64]
Whole = TypeVar("Whole", np.int32, np.int64)

_MOST = 2**31 - 1


def integer(name: str, value: object, least: int = -_MOST, most: int = _MOST) -> int:
    if not isinstance(value, numbers.Real) or float(value) % 1 != 0:
        raise invalid(name, "a whole number", repr(value))
    if not least <= float(value) <= most:
        raise invalid(name, f"a whole number from {least} to {most}", value)
    return int(float(value))


def numbers_in(name: str, values: ArrayLike, length: int | None = None) -> NDArray[np.generic]:
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise invalid(name, "an array of real numbers", "ragged") from error
    if array.dtype.kind not in "biuf":
        raise invalid(name, "an array of real numbers", f"one of {array.dtype}")
    if length is not None and array.size != length:
        raise invalid(f"the length of {name}", str(length), array.size)
    return array


def reals(name: str, values: ArrayLike, length: int | None = None) -> Reals:
    return np.ascontiguousarray(numbers_in(name, values, length), dtype=np.float64)


def whole(name: str, values: ArrayLike, kind: type[Whole], length: int | None = None) -> NDArray[Whole]:
    array = numbers_in(name, values, length)
    with np.errstate(invalid="ignore"):
        converted = np.ascontiguousarray(array, dtype=kind)
    if not np.can_cast(array.dtype, kind) and not np.array_equal(converted.ravel(), array.ravel()):
        place = int(np.flatnonzero(converted.ravel() != array.ravel())[0])
        raise invalid(f"{name}[{place}]", f"a whole number that fits {8 * converted.itemsize} bits", array.flat[place])
    return converted


def ids(name: str, values: ArrayLike, length: int | None = None) -> Ids:
    return whole(name, values, np.int32, length)


def weights(name: str, values: ArrayLike | None, count: int) -> tuple[int, Reals | None]:
    """The number of weights for each of `count` items, which are the columns of `values`, and the weights."""
    if values is None:
        return 1, None
    array = reals(name, values)
    if array.ndim > 2 or len(array) != count:
        raise invalid(f"the shape of {name}", f"({count},) or ({count}, weights)", array.shape)
    return array.shape[1] if array.ndim == 2 else 1, array


def rows(offsets: ArrayLike, name: str, entries: ArrayLike) -> tuple[Ids, Ids]:
    """Compressed rows. libkerf checks the rest, but cannot know how long the arrays are."""
    bounds, items = ids("offsets", offsets).ravel(), ids(name, entries).ravel()
    if bounds.size == 0 or bounds[-1] != items.size:
        raise invalid("the last offset", f"the length of {name}, {items.size}", bounds[-1] if bounds.size else "absent")
    return bounds, items


def compress(name: str, lists: Iterable[ArrayLike]) -> tuple[Ids, ArrayLike]:
    """The offsets and the entries of a table, or of lists of any lengths."""
    if isinstance(lists, np.ndarray) and lists.ndim == 2:
        return ids("offsets", np.arange(len(lists) + 1) * lists.shape[1]), lists.ravel()
    each = [whole(name, list(row) if isinstance(row, (set, frozenset)) else row, np.int64).ravel() for row in lists]
    offsets = np.cumsum([0, *map(len, each)])
    return ids("offsets", offsets), np.concatenate([np.empty(0, np.int64), *each])
