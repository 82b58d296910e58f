// Restores the limits: by the moves that lose least for their weight, then by moves that level the loads, and as a last
// resort by packing the vertices anew and exchanging them in pairs.

import { membersOf, range, rowOf } from "../../core/arrays.js";
import { Heap } from "../../core/heap.js";
import { bestTarget, GainQueue } from "./fm.js";
import type { Task } from "./level.js";
import { Loads } from "./loads.js";
import type { State } from "./state.js";

/** Overloaded parts give; needy parts take from their neighbours; both from afar; or moves may even break a limit. */
type Mode = "shedding" | "filling" | "fitting" | "leveling";

function* sweep(state: State, mode: Mode): Task {
  const leveling = mode === "leveling";
  const { loads, parts, level } = state;
  if (loads.violation === 0) return;
  const pulling = mode !== "shedding" && range(loads.k).some((part) => loads.needy(part));
  // The part to try besides the neighbouring ones: the roomiest of those in need, or of all.
  const spares = new Heap(loads.k);
  const rank = (part: number): void => spares.set(part, loads.room(part) + (loads.needy(part) ? 1024 : 0));
  range(loads.k).forEach(rank);

  const choose = (v: number): number => {
    const from = parts[v];
    if (!pulling && !loads.overloaded(from)) return -1;
    const useful = (to: number): boolean => {
      if (leveling && loads.overloaded(from) && loads.levels(v, from, to)) return true;
      return (leveling || loads.fits(v, from, to)) && loads.relief(v, from, to) > 0;
    };
    const near = bestTarget(state, v, useful);
    if (near >= 0 || mode === "filling") return near;
    const candidates =
      level.dimensions > 1 || loads.k <= 16
        ? range(loads.k).sort((a, b) => loads.room(b) - loads.room(a))
        : [spares.top];
    const far = [spares.top, ...candidates].find((to) => to !== from && useful(to)) ?? -1;
    if (far >= 0 && state.goal.target) state.rate(v, far);
    return far;
  };
  const queue = new GainQueue(state, choose, (v, gain) =>
    gain < 0 ? gain / (loads.mass(v) + 1e-18) : gain * loads.mass(v),
  );
  for (let v = 0; v < level.count; v++) {
    if (v % 4096 === 0) yield;
    if (pulling || loads.overloaded(parts[v])) queue.offer(v);
  }
  for (let v = queue.next(), moves = 1; v >= 0; v = loads.violation > 0 ? queue.next() : -1, moves++) {
    if (moves % 1024 === 0) yield;
    const pair = [parts[v], queue.target];
    queue.move(v, queue.target);
    pair.forEach(rank);
  }
}

/** Moves the vertices in which two partitions differ. */
export function adopt(state: State, parts: Int32Array): void {
  parts.forEach((part, v) => {
    if (part !== state.parts[v]) state.move(v, part);
  });
}

/** May leave a violation, but none greater than it found. */
export function* rebalance(state: State): Task {
  for (let pass = 0; pass < 8 && state.violation > 0; pass++) {
    const [before, parts] = [state.violation, state.parts.slice()];
    for (const mode of ["shedding", "filling", "fitting", "leveling", "fitting"] as const) yield* sweep(state, mode);
    if (state.violation > before) adopt(state, parts);
    if (state.violation >= before) return;
  }
}

/** Places the vertices from the heaviest down, each in the roomiest part, or with `stay` in its own if it fits there. */
function pack({ level, loads: scale, parts: old }: State, stay: boolean): Int32Array {
  const parts = level.fixed.slice();
  const loads = new Loads(level, scale.limits, parts);
  const rooms = new Heap(loads.k);
  for (let part = 0; part < loads.k; part++) rooms.set(part, loads.room(part));
  const masses = Float64Array.from(parts, (_, v) => loads.mass(v));
  for (const v of range(level.count).sort((a, b) => masses[b] - masses[a])) {
    if (parts[v] >= 0) continue;
    parts[v] = stay && loads.fits(v, -1, old[v]) ? old[v] : rooms.top;
    loads.move(v, -1, parts[v]);
    rooms.set(parts[v], loads.room(parts[v]));
  }
  return parts;
}

function* exchange(state: State): Task {
  const { level, loads, parts } = state;
  const SAMPLE = 32;
  for (
    let budget = 2e6, before = Infinity;
    loads.violation > 0 && loads.violation < before && budget > 0;
    budget -= level.count
  ) {
    before = loads.violation;
    const members = membersOf(parts, loads.k);
    const samples = Array.from(range(loads.k), (part) => {
      const free = rowOf(members, part).filter((v) => level.fixed[v] < 0);
      return free
        .sort((a, b) => loads.mass(a) - loads.mass(b))
        .filter((_, i) => i % Math.ceil(free.length / SAMPLE) === 0);
    });
    const all = samples.flatMap((sample) => [...sample]);
    for (const u of all) {
      for (let i = 0; i < all.length && (loads.overloaded(parts[u]) || loads.needy(parts[u])) && budget-- > 0; i++) {
        if (budget % 4096 === 0) yield;
        const [v, a, b, violation] = [all[i], parts[u], parts[all[i]], loads.violation];
        if (a === b) continue;
        loads.move(u, a, b);
        const helps = loads.violation - loads.relief(v, b, a) < violation * (1 - 1e-9);
        loads.move(u, b, a);
        if (!helps) continue;
        state.move(u, b);
        state.move(v, a);
      }
    }
  }
}

/** Seeks to meet the limits by weights alone, for when single moves cannot. */
export function* repack(state: State): Task {
  yield* exchange(state);
  for (const stay of [true, false]) {
    if (state.violation === 0) return;
    const [before, parts] = [state.violation, state.parts.slice()];
    adopt(state, pack(state, stay));
    yield* rebalance(state);
    yield* exchange(state);
    // A packing ruins the cut, which a small step towards limits that stay out of reach does not repay.
    if (state.violation > before / 2) adopt(state, parts);
  }
}
