"""Loads libkerf, and turns its statuses into exceptions. ctypes releases the GIL for each call."""

import ctypes
import weakref
from ctypes import POINTER, c_char_p, c_double, c_int32, c_void_p
from pathlib import Path

import numpy as np

_CODES = [
    "OK",
    "INVALID_ARGUMENT",
    "CONFLICTING_CONSTRAINTS",
    "LIMIT_EXCEEDED",
    "OUT_OF_RESOURCES",
    "INTERNAL",
    "CANCELLED",
    "SINGULAR_MATRIX",
]


class KerfError(ValueError):
    """Bad input, or a lack of resources. `code` says which, in the words that kerf uses in JavaScript."""

    def __init__(self, message: str, code: str = "INVALID_ARGUMENT") -> None:
        super().__init__(message)
        self.code = code


def invalid(name: str, expected: str, found: object) -> KerfError:
    return KerfError(f"{name} must be {expected}, but is {found}")


def _load() -> ctypes.CDLL:
    path = next(Path(__file__).parent.glob("libkerf.*"), None)
    if path is None:
        raise ImportError("kerf's library is missing; install the package with pip, and import it from another folder")
    loaded = ctypes.CDLL(str(path))
    for name in ["version", "last_error", "result_reason"]:
        getattr(loaded, f"kerf_{name}").restype = c_char_p
    for name in ["result_parts", "graph_offsets", "graph_neighbors"]:
        getattr(loaded, f"kerf_{name}").restype = POINTER(c_int32)
    for name in ["cut", "km1", "soed", "volume", "steiner", "imbalance", "moved_weight"]:
        getattr(loaded, f"kerf_result_{name}").restype = c_double
    loaded.kerf_result_part_weights.restype = POINTER(c_double)
    return loaded


library = _load()


def call(name: str, *arguments: object) -> None:
    """Calls `kerf_<name>`. A float becomes a double, an int 32 bits, and an array a pointer to its entries."""

    def convert(argument: object) -> object:
        if isinstance(argument, np.ndarray):
            return c_void_p(argument.ctypes.data)
        return c_double(argument) if isinstance(argument, float) else argument

    status = getattr(library, f"kerf_{name}")(*map(convert, arguments))
    if status != 0:
        raise KerfError(library.kerf_last_error().decode(errors="replace"), _CODES[status])


class Handle:
    """Owns an object of libkerf. ctypes passes it as its pointer."""

    def __init__(self, kind: str, maker: str, *arguments: object) -> None:
        self._as_parameter_ = c_void_p()
        call(maker, *arguments, ctypes.byref(self._as_parameter_))
        # At exit, another thread may still be using it.
        weakref.finalize(self, getattr(library, f"kerf_{kind}_destroy"), self._as_parameter_).atexit = False

    def __reduce__(self) -> str:
        raise TypeError("kerf's graphs and operators cannot be pickled or copied; make them again from their arrays")
