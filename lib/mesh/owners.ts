// What follows the cells into their parts: nodes, and the elements of the boundary.

import { List, type Rows } from "../core/arrays.js";
import { checkKeys } from "../core/checks.js";
import { CELL_TYPES } from "../model/cell-types.js";
import { rowsOf } from "../model/elements.js";
import { copyParts, type Mesh } from "../model/mesh.js";
import type { PartsLike } from "../partition/assignment.js";
import { cellFinder, type DualGraphOptions } from "./graphs.js";
import { checkPeriodic, unitePartnerNodes } from "./periodic.js";

const MOST_SWEEPS = 16;

/** @internal For each element of the boundary, the first cell that has all its corners, or else -1. */
export function findHosts(mesh: Pick<Mesh, "cells" | "boundary" | "numNodes">): Int32Array {
  const { boundary } = mesh;
  if (boundary.count === 0) return new Int32Array(0);
  const cellsWith = cellFinder(mesh);
  return boundary.entities.map((_, e) => {
    const start = boundary.offsets[e];
    return cellsWith(boundary.nodes.subarray(start, start + CELL_TYPES[boundary.types[e]].numCorners), 1)[0] ?? -1;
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
  const { offsets, entries } = rows;
  const owners = new Int32Array(count).fill(-1);
  // Each entry that several parts touch has a chain of the others.
  const [heads, rivals, links] = [new Int32Array(count).fill(-1), new List(Int32Array), new List(Int32Array)];
  for (let row = 0, i = 0; row < parts.length; row++) {
    const part = parts[row];
    for (const end = offsets[row + 1]; i < end; i++) {
      const entry = entries[i];
      if (owners[entry] < 0) owners[entry] = part;
      if (owners[entry] === part) continue;
      let link = heads[entry];
      while (link >= 0 && rivals.data[link] !== part) link = links.data[link];
      if (link >= 0) continue;
      links.push(heads[entry]);
      heads[entry] = rivals.length;
      rivals.push(part);
    }
  }

  const sizes = new Int32Array(k);
  for (const owner of owners) if (owner >= 0) sizes[owner]++;
  for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
    moved = false;
    for (let entry = 0; entry < count; entry++) {
      for (let link = heads[entry]; link >= 0; link = links.data[link]) {
        const [owner, rival] = [owners[entry], rivals.data[link]];
        if (sizes[rival] + 1 >= sizes[owner]) continue;
        [owners[entry], rivals.data[link], moved] = [rival, owner, true];
        sizes[owner]--;
        sizes[rival]++;
      }
    }
  }
  const fair = Math.ceil(count / k);
  for (let entry = owners.indexOf(-1), part = 0; entry >= 0; entry = owners.indexOf(-1, entry)) {
    while (sizes[part] >= fair) part++;
    owners[entry] = part;
    sizes[part]++;
  }
  return owners;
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
