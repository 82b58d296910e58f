// Shells and beams that are part of a structure, and not the boundary of its solids.

import { concat, pick, range } from "../core/arrays.js";
import { inheritOriginal } from "../io/meshes/original.js";
import { CELL_TYPES } from "../model/cell-types.js";
import { concatElements, pickElements } from "../model/elements.js";
import { pickFields } from "../model/fields.js";
import { checkIsMesh, Mesh } from "../model/mesh.js";
import { constructionAmong } from "./construction.js";
import { findHosts } from "./owners.js";

/** The places in the boundary of the shells that lie on no cell, and then of the beams that lie on neither. */
function findLoose(mesh: Mesh, takesAll: boolean): Int32Array {
  const { boundary, numNodes } = mesh;
  const hosts = findHosts(mesh);
  const dimensionOf = (e: number): number => CELL_TYPES[boundary.types[e]].dimension;
  const loose = range(boundary.count).filter((e) => hosts[e] < 0 && dimensionOf(e) > 0);
  if (loose.length === 0) return loose;
  const construction = takesAll ? undefined : constructionAmong(mesh, loose, hosts);
  const [shells, beams] = [2, 1].map((dimension) =>
    loose.filter((e) => dimensionOf(e) === dimension && !construction?.has(e)),
  );
  const onShells = findHosts({
    cells: pickElements(boundary, shells),
    boundary: pickElements(boundary, beams),
    numNodes,
  });
  return concat(
    shells,
    beams.filter((_, i) => onShells[i] < 0),
  );
}

/**
 * Makes cells of the shells and beams that lie on no cell, so that they are balanced with the solids. They come after the
 * other cells, shells first, and weigh 1 unless their file gave them weights. `readMesh` does this by default, except
 * for construction geometry.
 *
 * @example
 * const { parts } = partitionMesh(includeLooseElements(joinMesh(readMeshParts("bridge"))), { k: 8 });
 */
export function includeLooseElements(mesh: Mesh): Mesh {
  checkIsMesh(mesh);
  return withLooseElements(mesh, true);
}

/** @internal With all of them as cells, with none, or by default with those that are no construction geometry. */
export function withLooseElements(mesh: Mesh, choice?: boolean): Mesh {
  if (choice === false) return mesh;
  const loose = findLoose(mesh, choice === true);
  if (loose.length === 0) return mesh;
  const { boundary, boundaryData, cellWeights, parts } = mesh;
  const isLoose = new Uint8Array(boundary.count);
  for (const e of loose) isLoose[e] = 1;
  const rest = range(boundary.count).filter((e) => !isLoose[e]);
  const { parts: storedParts, cellWeights: storedWeights } = mesh.boundaryShares ?? {};
  const whole = Mesh.adopt({
    ...mesh,
    cells: concatElements(mesh.cells, pickElements(boundary, loose)),
    boundary: pickElements(boundary, rest),
    cellData: mesh.cellData.map((field, i) => ({
      ...field,
      values: concat(field.values, pick(boundaryData[i].values, loose, field.components)),
    })),
    boundaryData: pickFields(boundaryData, rest),
    // Files give the weight 0 to elements that were not cells when they were written.
    cellWeights:
      cellWeights &&
      concat(
        cellWeights,
        Float64Array.from(loose, (e) => storedWeights?.[e] || 1),
      ),
    parts:
      parts &&
      concat(
        parts,
        loose.map((e) => Math.max(storedParts?.[e] ?? parts[0], 0)),
      ),
    boundaryShares: undefined,
  });
  return inheritOriginal(mesh, whole, concat(loose, rest));
}
