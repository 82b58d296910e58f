// Partitions of points. Where cuts alone miss the limits, space is cut into many small boxes, and the search groups those.
// native/request/points.cc gives the reasons.

import { makeRows, membersOf, rowOf, sumByLabel } from "../../../core/arrays.js";
import { allocating } from "../../../core/errors.js";
import { checkMethod } from "../../../space/cuts.js";
import type { Core } from "../../backend.js";
import { balanceOf } from "../../point-balance.js";
import { type Input, netsAmong } from "../../request.js";
import { assess } from "../assessment.js";
import { checkOptions } from "../options.js";
import { run } from "../plans.js";
import { checkConflicts, findTooHeavy, rulesOf, weighed } from "../rules.js";
import type { PointProblem } from "./bisection.js";
import { cutPoints } from "./cutting.js";

const FIRST_BOXES_PER_PART = 32;
const MOST_BOXES = 2 ** 18;

/** Each box is tied to the next in the tree, and to those with which it shares a cell of a coarser grid. */
function tieBoxes(problem: PointProblem, boxes: Int32Array): Input {
  const [cellOf, k] = [new Int32Array(boxes.length), Math.ceil(problem.k / 3)];
  cutPoints({ ...problem, method: "rcb", k }, cellOf);
  const cells = membersOf(cellOf, k);
  const nets = makeRows(k + problem.k - 1, problem.k, (net, add) => {
    for (const box of net < k ? rowOf(cells, net).map((point) => boxes[point]) : [net - k, net - k + 1]) add(box);
  });
  return netsAmong(problem.k, nets);
}

export const partitionPoints: Core["partitionPoints"] = (cloud, given, parts) => {
  const [items, options] = [weighed({ ...cloud.items, nouns: ["point", "points"] }), checkOptions(given)];
  const { numVertices: numPoints, weights, dimensions } = items;
  const method = checkMethod(options.method, cloud.axes.length);
  const rules = rulesOf(items, options);
  checkConflicts(items, rules);
  const problem = { numPoints, axes: cloud.axes, method, k: rules.k, ...balanceOf(items, weights, rules) };
  const first = {
    cutting: allocating("the problem", () => cutPoints(problem, parts)),
    ...assess(items, rules, parts, {}),
  };
  if (first.feasible || findTooHeavy(items, rules, weights) >= 0) return first;

  const most = Math.min(numPoints, Math.max(MOST_BOXES, FIRST_BOXES_PER_PART * rules.k));
  for (let k = Math.min(FIRST_BOXES_PER_PART * rules.k, most); ; k = Math.min(8 * k, most)) {
    const [finer, boxes] = [{ ...problem, k, shares: undefined }, new Int32Array(numPoints)];
    const cutting = cutPoints(finer, boxes);
    const input = { ...tieBoxes(finer, boxes), weights: sumByLabel(boxes, k, weights, dimensions), dimensions };
    const grouping = run({ call: "partition", input, options: { capacities: rules.max, seed: options.seed ?? 0 } });
    if (grouping.feasible) {
      parts.set(boxes.map((box) => grouping.parts[box]));
      return { cutting, leaves: grouping.parts, ...assess(items, rules, parts, {}) };
    }
    if (k === most) return first;
  }
};
