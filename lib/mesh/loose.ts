// Shells and beams that are part of a structure, and not the boundary of its solids.

import { componentsOf } from "../backend/measures.js";
import { netsAmong } from "../backend/request.js";
import { concat, pick, range } from "../core/arrays.js";
import { typeNames } from "../io/meshes/abaqus-elements.js";
import { inheritOriginal } from "../io/meshes/original.js";
import { CELL_TYPES } from "../model/cell-types.js";
import { concatElements, type Elements, pickElements, rowsOf } from "../model/elements.js";
import { pickFields } from "../model/fields.js";
import { checkIsMesh, Mesh } from "../model/mesh.js";
import { findHosts } from "./owners.js";

/**
 * Returns a test of whether an element of the boundary only served to build the geometry, as the path and the profile of a sweep
 * do. A mesher that saves those saves its points too, and puts neither into a group. Such an element is still part of the
 * structure if it hangs on to that, unless groups say what the structure is.
 */
function constructionTest({ cells, boundary, entities, numNodes }: Mesh): (e: number) => boolean {
  const hasGroup = (elements: Elements, e: number): boolean => entities[elements.entities[e]].groups.length > 0;
  const points = range(boundary.count).filter(
    (e) => CELL_TYPES[boundary.types[e]].dimension === 0 && !hasGroup(boundary, e),
  );
  // The points of a deck are masses and springs.
  if (points.length === 0 || typeNames.has(entities)) return () => false;
  const pieces = componentsOf(netsAmong(numNodes, rowsOf(concatElements(cells, boundary))));
  const pieceOf = ({ nodes, offsets }: Elements, e: number): number => pieces[nodes[offsets[e]]];
  const suspects = new Set(points.map((e) => pieceOf(boundary, e)));
  if (range(cells.count).some((cell) => !hasGroup(cells, cell)))
    for (let cell = 0; cell < cells.count; cell++) suspects.delete(pieceOf(cells, cell));
  return (e) => !hasGroup(boundary, e) && suspects.has(pieceOf(boundary, e));
}

/** The places in the boundary of the shells that lie on no cell, and then of the beams that lie on neither. */
function findLoose(mesh: Mesh, takesAll: boolean): Int32Array {
  const { boundary, numNodes } = mesh;
  const hosts = findHosts(mesh);
  const dimensionOf = (e: number): number => CELL_TYPES[boundary.types[e]].dimension;
  const loose = range(boundary.count).filter((e) => hosts[e] < 0 && dimensionOf(e) > 0);
  if (loose.length === 0) return loose;
  const isConstruction = takesAll ? () => false : constructionTest(mesh);
  const [shells, beams] = [2, 1].map((dimension) =>
    loose.filter((e) => dimensionOf(e) === dimension && !isConstruction(e)),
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
