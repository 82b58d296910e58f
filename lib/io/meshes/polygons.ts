// Cuts polygons into triangles for the formats that have none, by clipping ears (Meisters, "Polygons have ears", 1975). A convex
// polygon takes linear time, and any other the product of its corners and its reflex corners.

import { greatest, List, pick, range, rowOf } from "../../core/arrays.js";
import { linearType, POLYGON } from "../../model/cell-types.js";
import { ElementList, type Elements, rowsOf } from "../../model/elements.js";
import { pickFields } from "../../model/fields.js";
import { coordinatesOf, Mesh } from "../../model/mesh.js";

const TRIANGLE = linearType(2, 3)?.code as number;

/** Returns twice the signed area of three corners, as seen along the axis that shows most of the polygon. */
function areaIn(corners: Int32Array, coordinates: Float64Array): (a: number, b: number, c: number) => number {
  const along = (axis: number, a: number, b: number, c: number): number => {
    const arm = (to: number, turn: number): number =>
      coordinates[3 * corners[to] + ((axis + turn) % 3)] - coordinates[3 * corners[a] + ((axis + turn) % 3)];
    return arm(b, 1) * arm(c, 2) - arm(b, 2) * arm(c, 1);
  };
  const normal = [0, 1, 2].map((axis) =>
    corners.reduce((total, _, i) => total + (i < 2 ? 0 : along(axis, 0, i - 1, i)), 0),
  );
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  return (a, b, c) => Math.sign(normal[axis]) * along(axis, a, b, c);
}

/** Each triangle as places among the corners. */
function* earsOf(corners: Int32Array, coordinates: Float64Array): Generator<number[]> {
  const [area, size] = [areaIn(corners, coordinates), corners.length];
  const [before, after] = [size - 1, 1].map((step) => range(size).map((i) => (i + step) % size));
  const reflex = range(size).filter((i) => area(before[i], i, after[i]) <= 0);
  for (let left = size, b = 1, misses = 0; left > 2; b = after[b]) {
    const [a, c] = [before[b], after[b]];
    const isInside = (i: number): boolean =>
      ![a, b, c].some((own) => corners[own] === corners[i]) &&
      area(a, b, i) >= 0 &&
      area(b, c, i) >= 0 &&
      area(c, a, i) >= 0;
    // A polygon that crosses itself may have no ear. The rest of it becomes a fan.
    if (misses < left && (area(a, b, c) <= 0 || reflex.some(isInside))) {
      misses++;
      continue;
    }
    yield [a, b, c];
    [after[a], before[c]] = [c, a];
    if (misses < left--) misses = 0;
  }
}

/** Each triangle has the part, the groups and the data of its polygon, and an equal share of its weight. */
export function withoutPolygons(mesh: Mesh): Mesh {
  const coordinates = coordinatesOf(mesh, "cutting polygons");
  let lastTag = Math.max(greatest(mesh.cells.tags), greatest(mesh.boundary.tags));
  const [[cells, ofCells], [boundary, ofBoundary]] = [mesh.cells, mesh.boundary].map((from): [Elements, Int32Array] => {
    const [list, origins] = [new ElementList(), new List(Int32Array)];
    for (let e = 0; e < from.count; e++) {
      const [corners, first] = [rowOf(rowsOf(from), e), list.count];
      if (from.types[e] !== POLYGON) list.copy(from, e);
      else {
        for (const ear of earsOf(corners, coordinates)) {
          for (const place of ear) list.nodes.push(corners[place]);
          list.close(TRIANGLE, list.count === first ? from.tags[e] : ++lastTag, from.entities[e]);
        }
      }
      while (origins.length < list.count) origins.push(e);
    }
    return [list.finish(), origins.finish()];
  });
  const { parts, cellWeights } = mesh;
  const { types, offsets } = mesh.cells;
  const shares = cellWeights?.map((weight, e) =>
    types[e] === POLYGON ? weight / (offsets[e + 1] - offsets[e] - 2) : weight,
  );
  return Mesh.adopt({
    ...mesh,
    cells,
    boundary,
    parts: parts && pick(parts, ofCells),
    cellWeights: shares && pick(shares, ofCells),
    cellData: pickFields(mesh.cellData, ofCells),
    boundaryData: pickFields(mesh.boundaryData, ofBoundary),
    boundaryShares: undefined,
  });
}
