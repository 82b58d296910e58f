// What follows the cells into their parts: nodes, and the elements of the boundary.

import { netsAmong } from "../backend/request.js";
import { activeBackend } from "../backend/select.js";
import type { Rows } from "../core/arrays.js";
import { checkKeys } from "../core/checks.js";
import { typeAt } from "../model/cell-types.js";
import { rowsOf } from "../model/elements.js";
import { copyParts, type Mesh } from "../model/mesh.js";
import type { PartsLike } from "../partition/assignment.js";
import { cellFinder, type DualGraphOptions } from "./graphs.js";
import { checkPeriodic, unitePartnerNodes } from "./periodic.js";

/** @internal For each element of the boundary, the first cell that has all its corners, or else -1. */
export function findHosts(mesh: Pick<Mesh, "cells" | "boundary" | "numNodes">): Int32Array {
  const { boundary } = mesh;
  if (boundary.count === 0) return new Int32Array(0);
  const cellsWith = cellFinder(mesh);
  return boundary.entities.map((_, e) => {
    const start = boundary.offsets[e];
    return cellsWith(boundary.nodes.subarray(start, start + typeAt(boundary, e).numCorners), 1)[0] ?? -1;
  });
}

/** @internal The cell that each element of the boundary follows. One that lies on none follows cell 0. */
export function hostsOf(mesh: Mesh): Int32Array {
  return findHosts(mesh).map((cell) => Math.max(cell, 0));
}

/**
 * @internal For each of `count` entries, the part of one of the rows that list it. The parts get numbers as equal as that
 * allows. An entry of no row may go anywhere.
 */
export function shareOut(rows: Rows, parts: Int32Array, k: number, count: number): Int32Array {
  return activeBackend().shareEntries({ input: netsAmong(count, rows), parts, k });
}

/**
 * Gives each node to a part that touches it, so that the parts get nearly equal numbers. With `periodic: "together"`,
 * periodic partners go to one part.
 */
export function nodePartsOf(
  mesh: Mesh,
  parts: PartsLike,
  options: Pick<DualGraphOptions, "periodic"> = {},
): Int32Array {
  const checked = copyParts(mesh, parts);
  checkKeys("options", options, ["periodic"]);
  const owners = shareOut(rowsOf(mesh.cells), checked.parts, checked.k, mesh.numNodes);
  if (checkPeriodic(options.periodic) === "together") unitePartnerNodes(mesh, checked.parts, owners);
  return owners;
}
