// Renumbers parts so that most weight keeps its old number, as native/request/renumbering.cc does. Each part in turn starts
// the chain of swaps that loses least. Prices on the numbers keep any step from gaining, so Dijkstra's method finds it.

import { range } from "../../core/arrays.js";
import { Heap } from "../../core/heap.js";
import type { Core } from "../backend.js";

export const renumber: Core["renumber"] = ({ items: { weights, dimensions }, parts, old, k }) => {
  // The number k + part stands for taking none of the old ones.
  const overlaps = Array.from(range(k), (part) => new Map([[k + part, 0]]));
  parts.forEach((part, v) => {
    if (old[v] < k) overlaps[part].set(old[v], (overlaps[part].get(old[v]) ?? 0) + (weights?.[v * dimensions] ?? 1));
  });
  const [numbers, holders, takers] = [new Int32Array(k).fill(-1), new Int32Array(2 * k).fill(-1), range(2 * k)];
  const [prices, gains, queue] = [new Float64Array(2 * k), new Float64Array(2 * k), new Heap(2 * k)];
  for (let start = 0; start < k; start++) {
    const settled = new Set<number>();
    let end = -1;
    for (let part = start; part >= 0; part = holders[end]) {
      const base = end < 0 ? 0 : gains[end] + prices[end] - (overlaps[part].get(end) ?? 0);
      overlaps[part].forEach((overlap, number) => {
        const gain = base + overlap - prices[number];
        if (queue.has(number) ? gain <= gains[number] : settled.has(number)) return;
        [gains[number], takers[number]] = [gain, part];
        queue.set(number, gain);
      });
      end = queue.pop();
      settled.add(end);
    }
    queue.clear();
    for (const number of settled) prices[number] += gains[number] - gains[end];
    while (end >= 0) {
      const taker = takers[end];
      holders[end] = taker;
      [numbers[taker], end] = [end, numbers[taker]];
    }
  }
  const free = Array.from(range(k)).filter((number) => holders[number] < 0);
  return numbers.map((number) => (number < k ? number : (free.pop() as number)));
};
