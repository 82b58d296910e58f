"""A sparse direct solver, and tuned products for SciPy's iterative solvers."""

import ctypes
import threading

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from ._arrays import integer, reals, rows
from ._library import Handle, call, invalid
from ._structures import SparseMatrix

__all__ = ["Factor", "TunedOperator", "factorize"]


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


class Factor:
    """The factors of a square SciPy matrix, real or complex. `factorize` describes them."""

    def __init__(self, matrix: SparseMatrix, *, threads: int | None = None) -> None:
        csr = matrix.tocsr()
        self.shape: tuple[int, int] = (int(csr.shape[0]), int(csr.shape[1]))
        if self.shape[0] != self.shape[1]:
            raise invalid("the matrix", "square", f"{self.shape[0]} by {self.shape[1]}")
        self._is_complex = bool(np.iscomplexobj(csr.data))
        self._offsets, self._indices = (ids.copy() for ids in rows(csr.indptr, "indices", csr.indices))
        arrays = self._offsets, self._indices, self._numbers("values", csr.data, len(self._indices))
        count = 0 if threads is None else integer("threads", threads)
        self._handle = Handle("factor", "factor_create", self.shape[0], *arrays, int(self._is_complex), count)
        # A factor of libkerf serves one call at a time.
        self._lock = threading.Lock()

    def _numbers(self, name: str, values: ArrayLike, length: int) -> NDArray[np.float64]:
        if not self._is_complex:
            return reals(name, values, length)
        return reals(name, np.ascontiguousarray(values, np.complex128).view(np.float64), 2 * length)

    def refactor(self, matrix: SparseMatrix) -> None:
        """Factors a matrix with the same entries in the same order, without a new analysis."""
        csr = matrix.tocsr()
        is_same = np.array_equal(csr.indptr, self._offsets) and np.array_equal(csr.indices, self._indices)
        if csr.shape != self.shape or not is_same:
            raise invalid("the pattern of the matrix", "the one that was analysed", "another")
        with self._lock:
            call("factor_set_values", self._handle, self._numbers("values", csr.data, len(self._indices)))

    def solve(self, b: ArrayLike) -> NDArray[np.generic]:
        """Solves `A x = b` for a vector, or for each column of a matrix."""
        given = np.asarray(b)
        if given.ndim not in (1, 2) or len(given) != self.shape[0]:
            raise invalid("the shape of b", f"({self.shape[0]},) or ({self.shape[0]}, k)", given.shape)
        if np.iscomplexobj(given) and not self._is_complex:
            return np.asarray(self.solve(given.real) + np.multiply(1j, self.solve(given.imag)))
        right = self._numbers("b", given.ravel("F"), given.size)
        x = np.empty_like(right)
        with self._lock:
            call("factor_solve", self._handle, given.shape[1] if given.ndim == 2 else 1, right, x, None)
        return x.view(np.complex128 if self._is_complex else np.float64).reshape(given.shape, order="F")


def factorize(matrix: SparseMatrix, *, threads: int | None = None) -> Factor:
    """Factors a matrix: by Cholesky if it is Hermitian and definite, and otherwise by LU.

    It raises a `KerfError` whose code is `SINGULAR_MATRIX`, or `OUT_OF_RESOURCES` if the factor would not fit.
    """
    return Factor(matrix, threads=threads)
