"""Hands options to libkerf, and runs a search so that Ctrl-C can stop it."""

import ctypes
import numbers
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from typing import Literal, TypedDict, TypeVar, cast

from numpy.typing import ArrayLike

from ._arrays import Ids, Reals, ids, integer, reals
from ._library import Handle, call, invalid, library
from ._structures import GraphLike, graph_of

T = TypeVar("T")


class Options(TypedDict, total=False):
    """The keyword arguments of a search. They mean what their namesakes do in JavaScript, and None is absent."""

    epsilon: ArrayLike | None
    capacities: ArrayLike | None
    shares: ArrayLike | None
    min_weights: ArrayLike | None
    max_part_weight: ArrayLike | None
    fixed: ArrayLike | None
    together: ArrayLike | None
    contiguous: bool | None
    target: GraphLike | None
    hierarchy: ArrayLike | None
    distances: ArrayLike | None
    objective: Literal["cut", "km1", "soed", "volume", "steiner"] | None
    fewest_neighbors: bool | None
    preset: Literal["fast", "default", "quality", "highest_quality", "large_k"] | None
    scheme: Literal["direct", "recursive", "deep"] | None
    runs: int | None
    v_cycles: int | None
    time_limit: float | None
    migration_cost: float | None
    method: Literal["rcb", "rib", "hilbert", "multijagged"] | None
    sphere: bool | None
    previous: ArrayLike | None
    seed: int | None
    threads: int | None
    on_progress: Callable[[float], object] | None


_PROGRESS = ctypes.CFUNCTYPE(None, ctypes.c_double, ctypes.c_void_p)


def _arguments(name: str, value: object) -> tuple[object, ...]:
    """What the setter of an option takes."""
    is_whole = name in ("fixed", "together", "previous", "hierarchy")
    if is_whole or name in ("epsilon", "capacities", "shares", "min_weights", "max_part_weight", "distances"):
        given = cast(ArrayLike, value)
        array: Ids | Reals = ids(name, given) if is_whole else reals(name, given)
        if array.size == 0:
            raise invalid(f"the length of {name}", "at least 1", 0)
        return array.size, array
    if name in ("contiguous", "fewest_neighbors", "sphere"):
        if value not in (False, True):
            raise invalid(name, "True or False", repr(value))
        return (1 if value else 0,)
    if name in ("objective", "preset", "scheme", "method"):
        return (str(value).replace("\0", "\\0").encode(),)
    if name in ("time_limit", "migration_cost"):
        if not isinstance(value, numbers.Real):
            raise invalid(name, "a number", repr(value))
        return (float(value),)
    if name == "target":
        return (graph_of(cast(GraphLike, value))._handle,)
    return (ctypes.c_uint32(integer(name, value, 0, 2**32 - 1)) if name == "seed" else integer(name, value),)


def _options_of(k: int | None, given: Mapping[str, object]) -> Handle:
    if k is None:
        options = Handle("options", "options_create_without_k")
    else:
        options = Handle("options", "options_create", integer("k", k))
    for name, value in given.items():
        if name not in Options.__annotations__:
            raise invalid("each option", f"one of {', '.join(Options.__annotations__)}", repr(name))
        if value is not None and name != "on_progress":
            call(f"options_set_{'epsilons' if name == 'epsilon' else name}", options, *_arguments(name, value))
    return options


def search(k: int | None, given: Mapping[str, object], work: Callable[[Handle], T]) -> T:
    """Runs `work(options)` on a thread of its own, because Python sees a signal only while it is not in C."""
    options, signal = _options_of(k, given), Handle("signal", "signal_create")
    call("options_set_signal", options, signal)
    on_progress = cast("Callable[[float], object] | None", given.get("on_progress"))
    outcome: Future[T] = Future()
    failures: list[BaseException] = []

    def report(fraction: float, _: object) -> None:
        try:
            if on_progress and not failures:
                on_progress(fraction)
        except BaseException as error:
            failures.append(error)
            library.kerf_signal_abort(signal)

    def run() -> None:
        try:
            callback = _PROGRESS(report) if on_progress else None
            call("options_set_progress", options, callback, None)
            outcome.set_result(work(options))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, name="kerf")
    thread.start()
    try:
        # On Windows, a wait without end would not see Ctrl-C.
        while not wait([outcome], 0.1).done:
            pass
    finally:
        library.kerf_signal_abort(signal)
        thread.join()
    if failures:
        raise failures[0]
    return outcome.result()
