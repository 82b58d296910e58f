// Fixed vertices.

import { checkInteger, copyIds, type NumberArray } from "../core/checks.js";
import { readFixed } from "../io/tables/partition-file.js";
import type { mt_kahypar_status_t } from "./enums.js";
import { type ErrorSlot, statusOf } from "./errors.js";
import { fill, head, instances, type mt_kahypar_hypergraph_t, type Output } from "./handles.js";
import { checkVertex } from "./incidence.js";

/** Fixes each vertex whose entry is not -1 to that one of k blocks, in place of any that were fixed before. */
export function mt_kahypar_add_fixed_vertices(
  hypergraph: mt_kahypar_hypergraph_t | null,
  blocks: NumberArray,
  k: number,
  error?: ErrorSlot,
): mt_kahypar_status_t {
  return statusOf(error, () => {
    const instance = instances.get(hypergraph);
    instance.fixed = copyIds(
      "blocks",
      head("blocks", blocks, instance.structure.numVertices),
      -1,
      checkInteger("k", k, 1) - 1,
    );
  });
}

/** Fixes vertices as a file says, which has a block or -1 on a line for each. */
export function mt_kahypar_add_fixed_vertices_from_file(
  hypergraph: mt_kahypar_hypergraph_t | null,
  path: string,
  k: number,
  error?: ErrorSlot,
): mt_kahypar_status_t {
  return statusOf(error, () => {
    const instance = instances.get(hypergraph);
    instance.fixed = readFixed(path, { numVertices: instance.structure.numVertices, k: checkInteger("k", k, 1) });
  });
}

/** Writes the block or -1 of each vertex in such a file. */
export function mt_kahypar_read_fixed_vertices_from_file(
  path: string,
  ...rest: [out: Output, error?: ErrorSlot] | [vertices: number, out: Output, error?: ErrorSlot]
): mt_kahypar_status_t {
  const [numVertices, out, error] = (typeof rest[0] === "number" ? rest : [undefined, ...rest]) as [
    number | undefined,
    Output,
    ErrorSlot?,
  ];
  return statusOf(error, () => fill(out, readFixed(path, { numVertices })));
}

/** Frees all vertices. */
export function mt_kahypar_remove_fixed_vertices(hypergraph: mt_kahypar_hypergraph_t | null): void {
  instances.get(hypergraph).fixed = undefined;
}

/** The block that a vertex is fixed to, or -1. */
export function mt_kahypar_fixed_vertex_block(hypergraph: mt_kahypar_hypergraph_t | null, vertex: number): number {
  const instance = instances.get(hypergraph);
  checkVertex(instance, vertex);
  return instance.fixed?.[vertex] ?? -1;
}

/** Whether a vertex is fixed. */
export function mt_kahypar_is_fixed_vertex(hypergraph: mt_kahypar_hypergraph_t | null, vertex: number): boolean {
  return mt_kahypar_fixed_vertex_block(hypergraph, vertex) >= 0;
}
