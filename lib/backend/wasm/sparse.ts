// The sparse kernels in WebAssembly: the addon's own wrappers, with changes where copying an array would cost too much.

import { sparseCode } from "#wasm";
import { descend, map, reduce } from "../fallback/sparse/vectors.js";
import { callAddon } from "../native/errors.js";
import { nativeSparse, type SparseAddon } from "../native/sparse.js";
import type { Csr, MatrixKernels, SparseBackend } from "../sparse.js";
import { instantiate } from "./instance.js";
import type { Residents } from "./mirrors.js";

/** Copying the values takes as long as a product does, so they stay in the heap from one `reload` to the next. */
function residentMatrix(backend: SparseBackend, residents: Residents, csr: Csr): MatrixKernels {
  const values = csr.values.subarray();
  const store = (): void => callAddon(() => residents.store(values));
  store();
  const kernels = backend.matrix({ ...csr, values });
  return {
    ...kernels,
    reload() {
      store();
      kernels.reload();
    },
    release() {
      residents.release(values);
      kernels.release();
    },
  };
}

export function wasmSparse(): SparseBackend {
  const { addon, env } = callAddon(() => instantiate<SparseAddon>(new WebAssembly.Module(sparseCode())));
  const backend = nativeSparse(addon, 1) as SparseBackend;
  return {
    ...backend,
    matrix: (csr) => residentMatrix(backend, env.residents, csr),
    // These pass over their vectors once, which is over sooner than copying them in and out.
    map,
    reduce,
    descend,
  };
}
