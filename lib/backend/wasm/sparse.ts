// The sparse kernels in WebAssembly: the addon's own wrappers, with changes where copying an array would cost too much.

import { sparseCode } from "#wasm";
import { map, reduce } from "../fallback/sparse/vectors.js";
import { callAddon } from "../native/errors.js";
import { nativeSparse, type SparseAddon } from "../native/sparse.js";
import type { Column, Csr, MatrixKernels, SparseBackend } from "../sparse.js";
import { instantiate } from "./instance.js";
import type { Residents } from "./mirrors.js";

const MOST_STRIDE = 4;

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

/** A copy of such a vector would be mostly gaps, so a loop in JavaScript is quicker. */
const isScattered = ({ stride }: Column): boolean => stride > MOST_STRIDE;

/** The array of one column runs on through all later ones, which need not be copied. */
function trimmed({ data, length, stride }: Column): Column {
  return { data: data.subarray(0, length && (length - 1) * stride + 1), length, stride };
}

export function wasmSparse(): SparseBackend {
  const { addon, env } = callAddon(() => instantiate<SparseAddon>(new WebAssembly.Module(sparseCode())));
  const backend = nativeSparse(addon, 1) as SparseBackend;
  return {
    ...backend,
    matrix: (csr) => residentMatrix(backend, env.residents, csr),
    map: (name, z, x, y, ...factors) =>
      ([z, x, y].some(isScattered) ? map : backend.map)(name, trimmed(z), trimmed(x), trimmed(y), ...factors),
    reduce: (name, x, y) => ([x, y].some(isScattered) ? reduce : backend.reduce)(name, trimmed(x), trimmed(y)),
  };
}
