import { range } from "../../core/arrays.js";
import type { State } from "./state.js";

/**
 * If the goal has a target graph, renumbers the parts by swapping pairs while that brings those which share nets closer
 * together. Only parts with equal limits and no fixed vertex change places.
 */
export function placeParts(state: State): Int32Array {
  const {
    level,
    loads,
    goal: { treeLength },
  } = state;
  if (!treeLength) return state.parts;
  const { k, limits } = loads;
  const traffic = new Float64Array(k * k);
  level.nets.costs.forEach((cost, e) => {
    const parts = state.partsOf(e);
    for (const a of parts) for (const b of parts) traffic[a * k + b] += Math.ceil((64 * cost) / parts.length);
  });
  const pinned = new Set(level.fixed);
  const kinds = Array.from(range(k), (part) => {
    const cells = [part * level.dimensions, (part + 1) * level.dimensions] as const;
    return pinned.has(part) ? `fixed ${part}` : `${limits.min.subarray(...cells)} to ${limits.max.subarray(...cells)}`;
  });

  const nodes = range(k);
  const change = (a: number, b: number): number =>
    nodes.reduce((sum, node, c) => {
      const farther = c === a || c === b ? 0 : treeLength([nodes[b], node]) - treeLength([nodes[a], node]);
      return sum + (traffic[a * k + c] - traffic[b * k + c]) * farther;
    }, 0);
  for (let improved = true; improved; ) {
    improved = false;
    for (let a = 0; a < k; a++) {
      for (let b = 0; b < a; b++) {
        if (kinds[a] !== kinds[b] || change(a, b) >= 0) continue;
        [nodes[a], nodes[b]] = [nodes[b], nodes[a]];
        improved = true;
      }
    }
  }
  return state.parts.map((part) => nodes[part]);
}
