// Edges that are marked with a huge weight can form a long chain, which no refiner moves as a whole. So if a search has
// cut one, what they hold together is contracted for another search, wherever it fits into a part.

import { greatest, range } from "../core/arrays.js";
import { heavyTiers } from "./costs.js";
import { Groups } from "./groups.js";
import type { Input } from "./input.js";
import { exceeds, type Rules } from "./rules.js";

/** For each vertex, the least that it is tied to by its group, or by edges and nets that cost at least `least`. */
function tie(
  { kind, offsets, entries }: Input,
  costs: Float64Array,
  least: number,
  groups: Groups | undefined,
  count: number,
): Int32Array {
  const roots = groups ? groups.clusterOf.map((cluster) => groups.leaderOf(cluster)) : range(count);
  const find = (start: number): number => {
    let v = start;
    for (; roots[v] !== v; v = roots[v]) roots[v] = roots[roots[v]];
    return v;
  };
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      if (costs[kind === "graph" ? i : row] < least) continue;
      const [a, b] = [find(kind === "graph" ? row : entries[offsets[row]]), find(entries[i])];
      roots[Math.max(a, b)] = Math.min(a, b);
    }
  }
  return roots.map((_, v) => find(v));
}

/** Whether each set fits into the roomiest part, and is fixed to one part at most. */
function findFitting(input: Input, { max, fixed }: Rules, roots: Int32Array): Uint8Array {
  const fits = new Uint8Array(roots.length).fill(1);
  input.whole.forEach((whole, d) => {
    const most = greatest(max.filter((_, i) => i % input.dimensions === d));
    const loads = new Float64Array(roots.length);
    roots.forEach((root, v) => {
      loads[root] += input.weights?.[v * input.dimensions + d] ?? 1;
      if (exceeds(loads[root], most, whole)) fits[root] = 0;
    });
  });
  const homes = new Int32Array(roots.length).fill(-1);
  fixed?.forEach((part, v) => {
    if (part < 0) return;
    if (homes[roots[v]] >= 0 && homes[roots[v]] !== part) fits[roots[v]] = 0;
    homes[roots[v]] = part;
  });
  return fits;
}

/** Groups that join more of the heavy edges or nets than `parts` does, and the costs that are then left. */
export function bindHeavy(
  input: Input,
  rules: Rules,
  { parts, cut }: { parts: Int32Array; cut: number },
): { groups: Groups; costs: Float64Array } | undefined {
  const { kind, offsets, entries, costs, numVertices } = input;
  const tiers = costs ? heavyTiers(costs) : [];
  if (!costs || !(cut >= tiers[0])) return undefined;
  const labels = tie(input, costs, Infinity, rules.groups, numVertices);
  for (const least of tiers.toReversed()) {
    const roots = tie(input, costs, least, rules.groups, numVertices);
    const fits = findFitting(input, rules, roots);
    roots.forEach((root, v) => {
      if (fits[root]) labels[v] = root;
    });
  }
  if (labels.every((root, v) => parts[root] === parts[v])) return undefined;
  const sizes = new Int32Array(numVertices);
  for (const root of labels) sizes[root]++;
  const groups = new Groups(
    labels.map((root) => (sizes[root] > 1 ? root : -1)),
    numVertices,
  );
  if (groups.count < rules.k) return undefined;

  const left = new Float64Array(costs.length);
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      const [place, first] = kind === "graph" ? [i, row] : [row, entries[offsets[row]]];
      if (labels[entries[i]] !== labels[first]) left[place] = costs[place];
    }
  }
  return { groups, costs: left };
}
