"""Which vertices numeric ids stand for, and the arrays that are indexed by those ids."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Ids, ids, integer, numbers_in, whole
from ._library import invalid


@dataclass(frozen=True)
class Numbering:
    """How the vertices relate to the caller's ids. By default the two are the same."""

    #: The id of each vertex.
    nodes: Sequence[Hashable] | None = None
    #: The same, as an array.
    rising: NDArray[np.int64] | None = None
    #: Whether results are indexed by id.
    is_by_id: bool = False

    def by_vertex(self, name: str, values: ArrayLike) -> ArrayLike:
        """The rows of the vertices, of an array by id. One of any other length stays as it is."""
        if self.rising is None:
            return values
        array = numbers_in(name, values)
        return array[self.rising] if array.shape[:1] == (self.rising[-1] + 1,) else array

    def by_id(self, values: Ids) -> Ids:
        """An array by id, with -1 for each id that names no vertex."""
        if self.rising is None or not self.is_by_id:
            return values
        spread = np.full(self.rising[-1] + 1, -1, np.int32)
        spread[self.rising] = values
        return spread

    def order_of_ids(self, order: Ids) -> Ids:
        """An order of the vertices as one of all ids. Those that name no vertex come last."""
        if self.rising is None or not self.is_by_id:
            return order
        return ids("order", np.concatenate([self.rising[order], np.flatnonzero(self.by_id(order) < 0)]))


def number(name: str, mentions: ArrayLike, count: int | None) -> tuple[Ids, int, Numbering]:
    """The vertex of each mention, and their number. Without a count, they are the ids that occur, in rising order."""
    if count is not None:
        return ids(name, mentions), integer("num_vertices", count, 0), Numbering()
    given = whole(name, mentions, np.int64)
    length = int(given.max(initial=-1)) + 1
    if given.min(initial=0) < 0:
        raise invalid(f"{name}[{given.argmin()}]", "a whole number of at least 0", given.min())
    # The keys of a database would make arrays of millions of unused entries, so they are names.
    is_by_id = length <= 1024 + 16 * given.size
    if is_by_id:
        is_used = np.zeros(length, bool)
        is_used[given] = True
        if is_used.all():
            return ids(name, given), length, Numbering()
        rising, vertices = np.flatnonzero(is_used), np.cumsum(is_used)[given] - 1
    else:
        rising, vertices = np.unique(given, return_inverse=True)
    return ids(name, vertices).reshape(given.shape), len(rising), Numbering(rising.tolist(), rising, is_by_id)
