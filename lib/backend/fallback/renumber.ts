// Renumbers parts so that most weight keeps its old number. Each part in turn starts the chain of swaps that gains most,
// which Bellman and Ford's method finds among the pairs of parts that overlap. That gives the best numbering.

import { range, sum } from "../../core/arrays.js";
import type { Core } from "../backend.js";

export const renumber: Core["renumber"] = ({ items: { weights, dimensions }, parts, old, k }) => {
  // The number k + part stands for taking none of the old ones.
  const overlaps = Array.from(range(k), (part) => new Map([[k + part, 0]]));
  parts.forEach((part, v) => {
    if (old[v] < k) overlaps[part].set(old[v], (overlaps[part].get(old[v]) ?? 0) + (weights?.[v * dimensions] ?? 1));
  });
  const rounding = weights ? 1e-14 * sum(weights, 0, dimensions) : 0;
  const [numbers, holders] = [new Int32Array(k).fill(-1), new Int32Array(2 * k).fill(-1)];
  for (let start = 0; start < k; start++) {
    const chains = new Map<number, { gain: number; taker: number }>();
    const queue = new Set([start]);
    let [end, most] = [-1, -Infinity];
    for (const part of queue) {
      queue.delete(part);
      const base = (chains.get(numbers[part])?.gain ?? 0) - (overlaps[part].get(numbers[part]) ?? 0);
      for (const [number, overlap] of overlaps[part]) {
        const gain = base + overlap;
        // A chain that has lost its gain is no better than one that ends here.
        if (gain < 0 || gain <= (chains.get(number)?.gain ?? -Infinity) + rounding) continue;
        chains.set(number, { gain, taker: part });
        if (holders[number] >= 0) queue.add(holders[number]);
        else if (gain > most) [end, most] = [number, gain];
      }
    }
    while (end >= 0) {
      const taker = chains.get(end)?.taker ?? start;
      holders[end] = taker;
      [numbers[taker], end] = [end, numbers[taker]];
    }
  }
  const free = Array.from(range(k)).filter((number) => holders[number] < 0);
  return numbers.map((number) => (number < k ? number : (free.pop() as number)));
};
