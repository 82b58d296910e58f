// One cut cannot balance several weights, nor always one that comes in lumps. So where cuts alone miss the limits, space
// is cut into many small boxes by the same method, and the graph engine groups those. The tree then has several leaves for
// each part.

import type { PointProblem } from "../backend/geometric.js";
import { activeBackend } from "../backend/select.js";
import { membersOf, range, rowOf } from "../core/arrays.js";
import { Graph } from "../model/graph.js";
import { type Input, weighParts } from "../partition/input.js";
import { partition } from "../partition/partition.js";
import { exceeds, type Rules } from "../partition/rules.js";
import { CutTree } from "./tree.js";

export interface Layout {
  readonly parts: Int32Array;
  readonly tree: CutTree;
}

const FIRST_BOXES_PER_PART = 32;
const MOST_BOXES = 2 ** 18;
/** In more dimensions nearly all boxes touch, so each is tied only to those beside it in the tree. */
const MOST_SPATIAL_AXES = 3;
/** A box is tied to so many of the others that lie in one cell with it. */
const TIES_PER_CELL = 4;

/**
 * The contacts of slanted and curved regions are slow to find. So the points are cut once more, across the axes, and the
 * regions that share one of those cells count as neighbours.
 */
function tiesByCells(problem: PointProblem, boxes: Int32Array, count: number): number[] {
  const k = Math.ceil(count / 2);
  const cellOf = new Int32Array(problem.numPoints);
  activeBackend().cutPoints({ ...problem, method: "rcb", k, shares: undefined }, cellOf);
  const cells = membersOf(cellOf, k);
  const ends: number[] = [];
  for (let cell = 0; cell < k; cell++) {
    const sharing = [...new Set(rowOf(cells, cell).map((point) => boxes[point]))];
    for (const [i, box] of sharing.entries())
      for (const other of sharing.slice(i + 1, i + 1 + TIES_PER_CELL)) ends.push(box, other);
  }
  return ends;
}

function boxGraph(problem: PointProblem, tree: CutTree, input: Input, boxes: Int32Array): Graph {
  const weights = { vertexWeights: weighParts(input, boxes, tree.k), weightsPerVertex: input.dimensions };
  const isSpatial = tree.dimension <= MOST_SPATIAL_AXES;
  if (isSpatial && tree.cuts.every(({ axis }) => axis !== undefined)) {
    const { offsets, neighbors } = tree.neighbors();
    return Graph.fromCsr({ offsets, neighbors, ...weights });
  }
  const chain = range(2 * (tree.k - 1)).map((i) => (i + 1) >> 1);
  const edges = isSpatial ? [...chain, ...tiesByCells(problem, boxes, tree.k)] : chain;
  return Graph.fromEdges({ numVertices: tree.k, edges, ...weights });
}

/** A partition within the limits, if one is found. */
export function regroup(problem: PointProblem, input: Input, rules: Rules, seed: number): Layout | undefined {
  const { numPoints, threads } = problem;
  const { k, max: capacities } = rules;
  const { dimensions, whole } = input;
  const roomiest = whole.map((_, d) =>
    capacities.reduce((most, limit, i) => (i % dimensions === d ? Math.max(most, limit) : most), 0),
  );
  if (input.weights?.some((weight, i) => exceeds(weight, roomiest[i % dimensions], whole[i % dimensions])))
    return undefined;

  const most = Math.min(numPoints, Math.max(MOST_BOXES, FIRST_BOXES_PER_PART * k));
  for (let count = Math.min(FIRST_BOXES_PER_PART * k, most); ; count = Math.min(8 * count, most)) {
    const boxes = new Int32Array(numPoints);
    const cutting = activeBackend().cutPoints({ ...problem, k: count, shares: undefined }, boxes);
    const graph = boxGraph(problem, CutTree.adopt(cutting), input, boxes);
    const { parts: leaves, feasible } = partition(graph, { k, capacities, seed, threads });
    if (feasible) return { parts: boxes.map((box) => leaves[box]), tree: CutTree.adopt(cutting, leaves) };
    if (count === most) return undefined;
  }
}
