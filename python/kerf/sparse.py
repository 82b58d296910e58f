"""Tuned sparse products, for SciPy's iterative solvers."""

import ctypes
import threading

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from ._arrays import integer, reals, rows
from ._library import Handle, call
from ._structures import SparseMatrix

__all__ = ["TunedOperator"]


class TunedOperator(LinearOperator):  # type: ignore[misc]
    """A copy of a real SciPy matrix, in the format that multiplies fastest.

    Tuning takes no longer than `calls` products would repay. `speedup` is what it gained over kerf's plain format.
    """

    def __init__(self, matrix: SparseMatrix, *, calls: float = 1000, threads: int | None = None) -> None:
        csr = matrix.tocsr()
        super().__init__(np.float64, csr.shape)
        offsets, indices = rows(csr.indptr, "indices", csr.indices)
        values = reals("values", csr.data, len(indices))
        self._handle = Handle("matrix", "matrix_create", *map(int, csr.shape), offsets, indices, values)
        self._num_entries = len(indices)
        # A matrix of libkerf serves one call at a time.
        self._lock = threading.Lock()
        if threads is not None:
            call("matrix_set_threads", self._handle, integer("threads", threads))
        speedup = ctypes.c_double()
        call("matrix_tune", self._handle, float(calls), ctypes.byref(speedup))
        self.speedup = speedup.value

    def set_values(self, values: ArrayLike) -> None:
        """Takes new values in the order of `matrix.tocsr().data`, and keeps the tuned format."""
        with self._lock:
            call("matrix_set_values", self._handle, reals("values", values, self._num_entries))

    def _multiply(self, name: str, x: NDArray[np.generic], shape: tuple[int, int]) -> NDArray[np.generic]:
        if np.iscomplexobj(x):
            pairs = np.asarray(x, np.complex128)
            real, imaginary = self._multiply(name, pairs.real, shape), self._multiply(name, pairs.imag, shape)
            return np.asarray(real + np.multiply(1j, imaginary))
        y = np.empty(shape[0])
        with self._lock:
            call(name, self._handle, 1.0, reals("x", x, shape[1]), 0.0, y)
        return y

    def _matvec(self, x: NDArray[np.generic]) -> NDArray[np.generic]:
        return self._multiply("matrix_multiply", x, self.shape)

    def _rmatvec(self, x: NDArray[np.generic]) -> NDArray[np.generic]:
        return self._multiply("matrix_multiply_transpose", x, self.shape[::-1])
