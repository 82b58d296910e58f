// The matrices of the benchmarks: patterns from files or from generators, with random values.

import { join } from "node:path";
import { type Graph, readGraph } from "kerf";
import { MultiVector, readMatrix, SparseMatrix } from "kerf/sparse";
import { flatMesh, powerLaw, solidMesh } from "../inputs.js";
import { SHUFFLED } from "../shuffled.js";

const MATRICES = ["bcsstk16", "bcsstk18", "nasa4704", "a2nnsnsl", "bayer10", "as-caida", "lp_maros_r7"];
const GRAPHS = ["wave", "mdual", "cnr-2000"];

export const randomVector = (rows: number, seed = 1): Float64Array => MultiVector.zeros({ rows }).randomize(seed).data;

function withRandomValues({
  rows,
  columns,
  offsets,
  indices,
}: Pick<SparseMatrix, "rows" | "columns" | "offsets" | "indices">): SparseMatrix {
  return SparseMatrix.fromCsr({
    rows,
    columns,
    offsets,
    indices,
    values: randomVector(indices.length, 0),
    share: true,
  });
}

/** The adjacency pattern and the diagonal. */
export function ofGraph({ numVertices: rows, offsets: starts, neighbors }: Graph): SparseMatrix {
  const offsets = starts.map((start, row) => start + row);
  const indices = new Int32Array(offsets[rows]);
  for (let row = 0; row < rows; row++) {
    indices[offsets[row]] = row;
    indices.set(neighbors.subarray(starts[row], starts[row + 1]), offsets[row] + 1);
    indices.subarray(offsets[row], offsets[row + 1]).sort();
  }
  return withRandomValues({ rows, columns: rows, offsets, indices });
}

/** A cube of points with `block` unknowns each. Points are joined if they differ by 1 in at most `reach` coordinates. */
export function stencil(side: number, reach: number, block = 1): SparseMatrix {
  const steps = Array.from({ length: 27 }, (_, i) => [
    (i % 3) - 1,
    (Math.floor(i / 3) % 3) - 1,
    Math.floor(i / 9) - 1,
  ]).filter((step) => step.filter(Boolean).length <= reach);
  const rows = side ** 3 * block;
  const [offsets, indices] = [new Int32Array(rows + 1), new Int32Array(rows * steps.length * block)];
  const isInside = (coordinate: number): boolean => coordinate >= 0 && coordinate < side;
  let size = 0;
  for (let row = 0; row < rows; row++) {
    const point = Math.floor(row / block);
    const [x, y, z] = [point % side, Math.floor(point / side) % side, Math.floor(point / side ** 2)];
    for (const step of steps) {
      if (!isInside(x + step[0]) || !isInside(y + step[1]) || !isInside(z + step[2])) continue;
      for (let j = 0; j < block; j++)
        indices[size++] = (point + step[0] + side * (step[1] + side * step[2])) * block + j;
    }
    offsets[row + 1] = size;
  }
  return withRandomValues({ rows, columns: rows, offsets, indices: indices.subarray(0, size) });
}

/** The 7-point Laplacian on a cube. */
export function poisson(side: number): SparseMatrix {
  const matrix = stencil(side, 1);
  matrix.values.fill(-1);
  matrix.setDiagonal(new Float64Array(matrix.rows).fill(6));
  return matrix;
}

/** Each is made when it is asked for. `data` has the folders `matrices` and `graphs`. */
export function patterns(data: string | undefined): [string, () => SparseMatrix][] {
  const irregular: [string, () => SparseMatrix][] =
    data === undefined
      ? [
          ["flat mesh", () => ofGraph(flatMesh(200))],
          ["solid mesh", () => ofGraph(solidMesh(1e6))],
          ["power law", () => ofGraph(powerLaw(1e6))],
        ]
      : [
          ...MATRICES.map((name): [string, () => SparseMatrix] => [
            name,
            () => withRandomValues(readMatrix(join(data, "matrices", `${name}.mtx`))),
          ]),
          ...GRAPHS.map((name): [string, () => SparseMatrix] => [
            name,
            () => ofGraph(readGraph(join(data, "graphs", `${name}.graph`))),
          ]),
        ];
  return [
    ...irregular,
    ["27-point, 110³", () => stencil(110, 3)],
    ["27-point 3×3, 50³", () => stencil(50, 3, 3)],
    ["shuffled mesh", () => ofGraph(SHUFFLED["mesh.graph"](7e6) as Graph)],
    ["shuffled R-MAT", () => ofGraph(SHUFFLED["rmat.graph"](5e6) as Graph)],
  ];
}
