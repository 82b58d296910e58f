// Positions and sizes of cells. Only corners count, so a curved cell is taken as straight.

import { typeAt } from "../model/cell-types.js";
import { coordinatesOf, type Mesh } from "../model/mesh.js";

/** The mean of the corners of each cell: x0, y0, z0, x1, ... */
export function centroids(mesh: Mesh): Float64Array {
  const coordinates = coordinatesOf(mesh, "a centroid");
  const { count, offsets, nodes } = mesh.cells;
  const centres = new Float64Array(3 * count);
  for (let cell = 0; cell < count; cell++) {
    const { numCorners } = typeAt(mesh.cells, cell);
    for (let axis = 0; axis < 3; axis++) {
      let total = 0;
      for (let i = 0; i < numCorners; i++) total += coordinates[3 * nodes[offsets[cell] + i] + axis];
      centres[3 * cell + axis] = total / numCorners;
    }
  }
  return centres;
}

/** @internal */
export type Vector = readonly [number, number, number];

/** @internal The vector from one node to another. */
export function span(coordinates: ArrayLike<number>, from: number, to: number): Vector {
  const along = (axis: number): number => coordinates[3 * to + axis] - coordinates[3 * from + axis];
  return [along(0), along(1), along(2)];
}

/** @internal */
export function cross([a, b, c]: Vector, [x, y, z]: Vector): Vector {
  return [b * z - c * y, c * x - a * z, a * y - b * x];
}

/** @internal */
export function dot([a, b, c]: Vector, [x, y, z]: Vector): number {
  return a * x + b * y + c * z;
}

/** Twice the area of a polygon, along its normal. Each step adds a quadrilateral of a fan, by its diagonals. */
function normalOf(coordinates: Float64Array, corners: ArrayLike<number>): Vector {
  let [x, y, z] = [0, 0, 0];
  for (let i = 2; i < corners.length; i += 2) {
    const [first, last] = [corners[0], corners[(i + 1) % corners.length]];
    const piece = cross(span(coordinates, first, corners[i]), span(coordinates, corners[i - 1], last));
    [x, y, z] = [x + piece[0], y + piece[1], z + piece[2]];
  }
  return [x, y, z];
}

/** The length, area or volume of each cell. The volume of a cell that is inside out is negative. */
export function cellVolumes(mesh: Mesh): Float64Array {
  const coordinates = coordinatesOf(mesh, "a volume");
  const { offsets, nodes } = mesh.cells;
  return new Float64Array(mesh.numCells).map((_, cell) => {
    const { dimension, numCorners, faces } = typeAt(mesh.cells, cell);
    const corners = nodes.subarray(offsets[cell], offsets[cell] + numCorners);
    if (dimension < 2) return Math.hypot(...span(coordinates, corners[0], corners[numCorners - 1]));
    if (dimension === 2) return Math.hypot(...normalOf(coordinates, corners)) / 2;
    // Each face is the base of a cone to the first corner. Its height is taken at the mean of its corners.
    let volume = 0;
    for (const face of faces) {
      const base = face.map((place) => corners[place]);
      const normal = normalOf(coordinates, base);
      for (const node of base) volume += dot(normal, span(coordinates, corners[0], node)) / base.length;
    }
    return volume / 6;
  });
}
