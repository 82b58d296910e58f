"""python_call.py SIDE K PRESET prints the seconds of one call on the Laplacian of a cube. PRESET may be pymetis."""

import sys
import time

import pymetis
from scipy.sparse import diags, kronsum

import kerf

side, k, preset = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
line = diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
matrix = kronsum(kronsum(line, line), line).tocsr()
pattern = matrix - diags(matrix.diagonal())

start = time.perf_counter()
if preset == "pymetis":
    pymetis.part_graph(k, pymetis.CSRAdjacency(pattern.indptr, pattern.indices))
else:
    kerf.partition(matrix, k=k, preset=preset)
print(time.perf_counter() - start)
