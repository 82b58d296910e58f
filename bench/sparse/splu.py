"""Times SciPy's splu and one solve. It reads and prints what cholmod.cc does."""

import re
import sys
import time
from pathlib import Path

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import splu


def megabytes(key: str) -> float:
    return int(re.findall(key + r":\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6


with open(sys.argv[1], "rb") as file:
    size = int(np.fromfile(file, np.int32, 2)[0])
    offsets = np.fromfile(file, np.int32, size + 1)
    indices = np.fromfile(file, np.int32, offsets[-1])
    matrix = csr_matrix((np.fromfile(file, np.float64, len(indices)), indices, offsets), (size, size)).tocsc()
    b = np.fromfile(file, np.float64, size)
before, start = megabytes("VmRSS"), time.perf_counter()
x = splu(matrix).solve(b)
print(time.perf_counter() - start, megabytes("VmHWM") - before, np.linalg.norm(x))
