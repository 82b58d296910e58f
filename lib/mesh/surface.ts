// The faces that would be seen if the parts of a mesh were pulled apart.

import { List } from "../core/arrays.js";
import { linearType, POLYGON, typeAt } from "../model/cell-types.js";
import { ElementList } from "../model/elements.js";
import { pickFields } from "../model/fields.js";
import { Mesh } from "../model/mesh.js";
import { cornersAt, ringsOf } from "./rings.js";

/**
 * @internal A mesh of the faces that no cell of the same part hides, and of any shells and beams among the cells. Their
 * `parts`, groups and data are those of the cells behind them.
 */
export function surfaceOf(mesh: Mesh, parts: Int32Array | undefined): Mesh {
  const rings = ringsOf(mesh, "face");
  const { firstOf, cellOf, next } = rings;
  const { cells, dimension } = mesh;
  const [faces, behind] = [new ElementList(), new List(Int32Array)];
  const add = (cell: number, own: number, corners: readonly number[]): void => {
    for (const node of corners) faces.nodes.push(node);
    faces.close(linearType(own, corners.length)?.code ?? POLYGON, faces.count + 1, cells.entities[cell]);
    behind.push(cell);
  };
  for (let cell = 0; cell < cells.count; cell++) {
    const type = typeAt(cells, cell);
    if (type.dimension < dimension) {
      add(cell, type.dimension, [...cells.nodes.subarray(cells.offsets[cell], cells.offsets[cell] + type.numCorners)]);
      continue;
    }
    for (let slot = firstOf(cell); slot < firstOf(cell + 1); slot++) {
      const isSeen = next[slot] === slot || (next[slot] >= 0 && parts?.[cellOf(next[slot])] !== parts?.[cell]);
      if (isSeen) add(cell, dimension - 1, cornersAt(mesh, "face", rings, slot));
    }
  }
  const { coordinates, nodeTags, nodeData, entities, groups } = mesh;
  const origins = behind.finish();
  return Mesh.adopt({
    ...{ dimension: dimension - 1, coordinates, nodeTags, nodeData, entities, groups },
    cells: faces.finish(),
    parts: parts && origins.map((cell) => parts[cell]),
    cellData: pickFields(mesh.cellData, origins),
    boundaryData: pickFields(mesh.boundaryData, []),
  });
}
