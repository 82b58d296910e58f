// Evens out the numbers of vertices in the parts, by moves of weightless vertices that cost nothing.

import { membersOf, rowOf } from "../../core/arrays.js";
import { Heap } from "../../core/heap.js";
import { bestTarget } from "./fm.js";
import type { Level } from "./level.js";
import { findPieces } from "./pieces.js";
import type { State } from "./state.js";

const MOST_ROUNDS = 16;

/** Whole components move, the largest first, and with `singly` also single vertices, which may split a part. */
export function spreadWeightless(state: State, links: Level, singly: boolean): Int32Array {
  const { loads, parts, level } = state;
  const isAdrift = (v: number): boolean => loads.mass(v) === 0 && level.fixed[v] < 0;
  const roots = findPieces(links.nets, false, new Int32Array(level.count), 1);
  const members = membersOf(roots, level.count);
  const adrift = [...new Set(roots)]
    .map((root) => rowOf(members, root))
    .filter((component) => component.every((v) => isAdrift(v) && parts[v] === parts[component[0]]))
    .sort((a, b) => b.length - a.length);
  const sizes = loads.sizes.slice();
  for (const component of adrift) sizes[parts[component[0]]] -= component.length;
  const emptiest = new Heap(loads.k);
  for (let part = 0; part < loads.k; part++) emptiest.set(part, -sizes[part]);
  for (const component of adrift) {
    const to = emptiest.top;
    for (const v of component) if (parts[v] !== to) state.move(v, to);
    sizes[to] += component.length;
    emptiest.set(to, -sizes[to]);
  }

  for (let round = 0, moved = singly; moved && round < MOST_ROUNDS; round++) {
    moved = false;
    for (let v = 0; v < level.count; v++) {
      if (!isAdrift(v) || !state.onBoundary(v)) continue;
      const [{ sums }, from] = [state.rate(v), parts[v]];
      const to = bestTarget(state, v, (part) => sums[part] >= sums[from] && loads.sizes[part] + 1 < loads.sizes[from]);
      if (to >= 0) state.move(v, to);
      moved ||= to >= 0;
    }
  }
  return parts;
}
