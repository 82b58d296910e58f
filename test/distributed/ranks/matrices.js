// Matrices and vectors that exist both whole and spread over the ranks.

import { DistributedMatrix, DistributedVector, IdMap } from "kerf/distributed";
import { SparseMatrix } from "kerf/sparse";
import { range, runOf, whole } from "./support.js";

export const LAYOUTS = ["rows", "grid", "given"];

export function mapOf(world, count) {
  const [begin, end] = runOf(world, count);
  return IdMap.contiguous(world, end - begin);
}

/** This rank's rows of serial vectors. */
export const spread = (map, serial) =>
  DistributedVector.view(map, serial.viewRows(...runOf(map.world, serial.rows)).copy("row"));
export const joined = ({ map, local }) => whole(map.world, local.copy("row").data);

/** The serial matrix, and the same with its entries dealt to the ranks like cards. */
export function matrices(world, entries, [rows, columns], layout, complex = false) {
  const arrays = (list) => [
    list.map(([i]) => i),
    list.map(([, j]) => j),
    list.flatMap((entry) => entry.slice(2, complex ? 4 : 3)),
  ];
  const [rowIndices, columnIndices, all] = arrays(entries);
  const [rowIds, columnIds, values] = arrays(entries.filter((_, i) => i % world.size === world.rank));
  return [
    SparseMatrix.fromTriplets({ rows, columns, rowIndices, columnIndices, values: all, complex }),
    DistributedMatrix.fromTriplets({
      rows: mapOf(world, rows),
      columns: mapOf(world, columns),
      rowIds,
      columnIds,
      values,
      complex,
      layout,
    }),
  ];
}

/** A diffusion along a line, with a drift that breaks the symmetry. The diagonal comes in two halves. */
export const diffusion = (count, drift) =>
  range(count).flatMap((i) => [
    [i, i, 1],
    [i, i, 1.1],
    ...(i > 0
      ? [
          [i, i - 1, -1 - drift],
          [i - 1, i, -1 + drift],
        ]
      : []),
  ]);
