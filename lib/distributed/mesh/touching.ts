// Nodes of any ranks that lie at one place. Space is cut into boxes, and a hash gives each box to a rank. A node goes to the
// ranks of all boxes that it is near, and there the serial search runs.

import { List } from "../../core/arrays.js";
import { extentOf, toleranceOf } from "../../mesh/touching.js";
import { firstEquals } from "../../model/equal-points.js";
import type { Mesh } from "../../model/mesh.js";
import type { IdMap } from "../id-map.js";
import { homesOf, wordsOf } from "../ids.js";
import { Migration } from "../migration.js";
import { picked } from "../records.js";

/** The side of a box, in tolerances. With less, more nodes are sent twice. With more, the ranks get less even shares. */
const BOX = 64;

/** Each node with its own box, and then with the others that are within the tolerance. */
function nearBoxes(coordinates: Float64Array, tolerance: number): { nodes: Int32Array; boxes: Float64Array } {
  const [nodes, boxes] = [new List(Int32Array), new List(Float64Array)];
  // Adding 0 turns -0 into 0.
  const boxOf = (value: number): number => Math.round(value / (BOX * tolerance)) + 0;
  const along = (value: number): number[] => {
    const [own, below, above] = [boxOf(value), boxOf(value - tolerance), boxOf(value + tolerance)];
    return below === above ? [own] : [own, own === below ? above : below];
  };
  for (let node = 0; 3 * node < coordinates.length; node++) {
    for (const i of along(coordinates[3 * node]))
      for (const j of along(coordinates[3 * node + 1]))
        for (const k of along(coordinates[3 * node + 2])) {
          nodes.push(node);
          for (const index of [i, j, k]) boxes.push(index);
        }
  }
  return { nodes: nodes.finish(), boxes: boxes.finish() };
}

/**
 * For each of the `owned` nodes, the global number of the first that lies at its place. Undefined on all ranks if all differ.
 * `local` has this rank's cells.
 */
export function firstTwinsOf(owned: IdMap, coordinates: Float64Array, local: Mesh): Float64Array | undefined {
  const { world, starts } = owned;
  const origin = world.allGather(coordinates.slice(0, 3)).values;
  const extent = world.allReduce(extentOf(coordinates, origin), "max");
  if (extent === 0) return undefined;
  const tolerance = world.allReduce(toleranceOf(local, extent), "min");
  const { nodes, boxes } = nearBoxes(coordinates, tolerance);
  const errand = Migration.adopt(world, homesOf(wordsOf(boxes), 6, world.size));
  // Nodes arrive in the order of their numbers, so the first there is the first of all.
  const numbers = errand.move(Float64Array.from(nodes, (node) => starts[world.rank] + node));
  const equals = firstEquals(errand.move(picked(coordinates, nodes, 3), 3), tolerance);
  const answers = errand.moveBack(picked(numbers, equals));
  const firsts = answers.filter((_, i) => nodes[i] !== nodes[i - 1]);
  const hasTwins = firsts.some((first, node) => first !== starts[world.rank] + node);
  return world.allReduce(Number(hasTwins)) > 0 ? firsts : undefined;
}
