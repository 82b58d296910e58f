// The sparse kernels in plain TypeScript: one thread, one format, and the reference for the native ones.

import { CSR_PLAN, columnOf, type SparseBackend } from "../../sparse.js";
import { factors } from "./factors.js";
import { incomplete } from "./incomplete.js";
import { match } from "./matching.js";
import { multiply, multiplyTransposed, solveTriangle, sweep } from "./products.js";
import { descend, map, reduce } from "./vectors.js";

export const fallbackSparse: SparseBackend = {
  matrix: (csr) => ({
    multiply(x, y, scaling, transpose, conjugate) {
      const product = transpose ? multiplyTransposed : multiply;
      for (let j = 0; j < x.columns; j++) product(csr, columnOf(x, j), columnOf(y, j), scaling, conjugate);
    },
    sweep: (vectors) => sweep(csr, vectors),
    reload() {},
    tune: () => 1,
    apply: () => true,
    plan: () => CSR_PLAN,
    order: () => undefined,
    bytes: () => csr.offsets.byteLength + csr.indices.byteLength + csr.values.byteLength,
    release() {},
  }),
  triangle: (triangle) => ({ solve: (b, x, alpha) => solveTriangle(triangle, b, x, alpha), release() {} }),
  factors,
  match,
  incomplete,
  map,
  reduce,
  descend,
  setThreads() {},
};
