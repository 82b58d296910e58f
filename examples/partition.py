"""Partitions a SciPy matrix and a hypergraph. docs/python.md says how to install the package."""

from scipy.sparse import diags, kronsum

import kerf

line = diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(100, 100))
result = kerf.partition(kronsum(line, line), k=8)
print(f"cut {result.cut:g}, imbalance {result.imbalance:.3f}")

circuit = kerf.Hypergraph.from_nets([[0, 1, 2], [2, 3], [3, 4, 5]])
print("parts", *kerf.partition(circuit, k=2, fixed=[1, -1, -1, -1, -1, -1]).parts)
