// Fewer neighbouring parts. Two parts that barely touch are pulled apart by handing the vertices on one side of their
// contact to a third part. Balance is then restored by moves that make no new contact.

import { range, rowOf } from "../../core/arrays.js";
import { adopt } from "./balance.js";
import { neighborsOf } from "./contiguity.js";
import type { Level, Task } from "./level.js";
import type { State } from "./state.js";

const MOST_COST_GROWTH = 1.04;

/** For each part, and each of its neighbours, its vertices that touch that neighbour. */
function findContacts(links: Level, { parts, loads }: State): Map<number, Set<number>>[] {
  const contacts = Array.from(range(loads.k), () => new Map<number, Set<number>>());
  for (let e = 0; e < links.nets.costs.length; e++) {
    const pins = rowOf(links.nets, e);
    if (pins.every((v) => parts[v] === parts[pins[0]])) continue;
    for (const other of new Set(pins.map((v) => parts[v]))) {
      for (const v of pins) {
        if (parts[v] !== other)
          contacts[parts[v]].set(other, (contacts[parts[v]].get(other) ?? new Set<number>()).add(v));
      }
    }
  }
  return contacts;
}

/** The greatest number of neighbours, plus a fraction for how many parts have it. */
function neighborScore(contacts: readonly Map<number, Set<number>>[]): number {
  const most = contacts.reduce((greatest, { size }) => Math.max(greatest, size), 0);
  return most + contacts.filter(({ size }) => size === most).length / (contacts.length + 1);
}

/** `polish(guard)` restores the other constraints with moves that `guard` allows, and returns the violation that is left. */
export function* reduceNeighbors(state: State, links: Level, polish: (guard: State["guard"]) => Task<number>): Task {
  const { parts, level } = state;
  const mostCost = MOST_COST_GROWTH * state.cost;
  let contacts = findContacts(links, state);
  for (let step = 0, failures = 0; step < 64 && failures < 4; step++) {
    const [before, violation] = [parts.slice(), state.violation];
    const busiest = contacts.reduce((most, next) => (next.size > most.size ? next : most));
    const slightest = [...busiest].sort(([, a], [, b]) => a.size - b.size)[failures];
    if (!slightest) return;
    const [avoided, group] = slightest;
    for (const v of group) {
      const third = neighborsOf(links, v)
        .map((u) => parts[u])
        .find((part) => part !== before[v] && part !== avoided);
      if (third !== undefined && level.fixed[v] < 0) state.move(v, third);
    }
    const pruned = findContacts(links, state);
    const left = yield* polish((v, to) =>
      neighborsOf(links, v).every((u) => parts[u] === to || pruned[to].has(parts[u])),
    );
    const after = findContacts(links, state);
    if (left <= violation && state.cost <= mostCost && neighborScore(after) < neighborScore(contacts)) {
      [contacts, failures] = [after, 0];
    } else {
      adopt(state, before);
      failures++;
    }
  }
}
