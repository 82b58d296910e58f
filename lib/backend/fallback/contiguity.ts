// Contiguous parts. Components that are cut off from their part join their neighbours, and weight is then handed along chains of neighbouring parts. A
// vertex takes with it whatever hangs from it alone.

import { membersOf, range, rowOf } from "../../core/arrays.js";
import type { Level, Task } from "./level.js";
import { findPieces, findSplit } from "./pieces.js";
import type { State } from "./state.js";

/** Calls `visit` for the pins of the nets of `v` that are not yet in `seen`, and adds those nets. */
function walk(links: Level, v: number, seen: Set<number>, visit: (u: number) => void): void {
  for (const e of rowOf(links.incidence, v)) {
    if (seen.has(e)) continue;
    seen.add(e);
    for (const u of rowOf(links.nets, e)) visit(u);
  }
}

/** The other vertices that share a net with `v`. */
export function neighborsOf(links: Level, v: number): number[] {
  const neighbors = new Set<number>();
  walk(links, v, new Set(), (u) => neighbors.add(u));
  neighbors.delete(v);
  return [...neighbors];
}

export class Contiguity {
  private readonly components: Int32Array;

  /** `links` has a net for each edge or net of the input, whatever the objective. */
  constructor(private readonly links: Level) {
    this.components = findPieces(links.nets, false, new Int32Array(links.count), 1);
  }

  holds({ parts, loads }: State): boolean {
    return !findSplit(findPieces(this.links.nets, false, parts, loads.k), this.components, parts);
  }

  /** Whether a single move keeps both parts in one piece. */
  allows({ parts }: State, v: number, to: number): boolean {
    return neighborsOf(this.links, v).some((u) => parts[u] === to) && this.branchOf(parts, v, 200)?.length === 1;
  }

  *restore(state: State): Task {
    this.joinFixed(state);
    yield;
    this.absorbComponents(state);
    for (let round = 0, before = Infinity; round < 32 && state.violation > 0 && state.violation < before; round++) {
      before = state.violation;
      yield* this.relay(state);
    }
  }

  /** Joins the fixed vertices of each part by paths that cross other parts as little as they can. */
  private joinFixed(state: State): void {
    const pinned = state.level.fixed.slice();
    const started = new Set<string>();
    state.level.fixed.forEach((part, start) => {
      const place = `${part} ${this.components[start]}`;
      if (part < 0 || started.has(place)) return;
      started.add(place);
      const previous = new Map([[start, -1]]);
      const seen = new Set<number>();
      for (let [near, far] = [[start], [] as number[]]; near.length > 0; [near, far] = [far, []]) {
        for (const v of near) {
          for (let u = v; pinned[v] === part && u >= 0 && (u === v || pinned[u] < 0); u = previous.get(u) ?? -1) {
            pinned[u] = part;
            if (state.parts[u] !== part) state.move(u, part);
          }
          walk(this.links, v, seen, (u) => {
            if (previous.has(u) || (pinned[u] >= 0 && pinned[u] !== part)) return;
            previous.set(u, v);
            (state.parts[u] === part ? near : far).push(u);
          });
        }
      }
    });
  }

  private absorbComponents(state: State): void {
    const { parts, level } = state;
    const pieces = findPieces(this.links.nets, false, parts, state.loads.k);
    const members = membersOf(pieces, level.count);
    const settled = new Set(pieces.filter((_, v) => level.fixed[v] >= 0));
    const worth = (piece: number): number => (settled.has(piece) ? Infinity : rowOf(members, piece).length);
    const mains = new Map<string, number>();
    for (const piece of new Set(pieces)) {
      const place = `${parts[piece]} ${this.components[piece]}`;
      if (worth(piece) > worth(mains.get(place) ?? piece) || !mains.has(place)) mains.set(place, piece);
    }
    for (const piece of mains.values()) settled.add(piece);
    const seen = new Set<number>();
    // A set's iterator also visits what is added on the way.
    for (const piece of settled) {
      for (const v of rowOf(members, piece)) {
        walk(this.links, v, seen, (u) => {
          if (settled.has(pieces[u])) return;
          settled.add(pieces[u]);
          for (const w of rowOf(members, pieces[u])) if (parts[w] !== parts[v]) state.move(w, parts[v]);
        });
      }
    }
  }

  /** `v` and what would be cut off from its part without it, or nothing if `budget` vertices do not settle that. */
  private branchOf(parts: Int32Array, v: number, budget: number): number[] | undefined {
    const inPart = (u: number): boolean => u !== v && parts[u] === parts[v];
    const open = new Set(neighborsOf(this.links, v).filter(inPart));
    const pieces: { vertices: number[]; isWhole: boolean }[] = [];
    for (const start of open) {
      const reached = new Set([start]);
      const seen = new Set<number>();
      let isWhole = true;
      for (const u of reached) {
        open.delete(u);
        if (open.size === 0 && pieces.length === 0) return [v];
        isWhole = reached.size <= budget;
        if (!isWhole) break;
        walk(this.links, u, seen, (w) => inPart(w) && reached.add(w));
      }
      pieces.push({ vertices: [...reached], isWhole });
    }
    const [, ...rest] = pieces.sort((a, b) => b.vertices.length - a.vertices.length);
    return rest.every((piece) => piece.isWhole) ? [v, ...rest.flatMap((piece) => piece.vertices)] : undefined;
  }

  private *relay(state: State): Task {
    const { loads, parts } = state;
    const members = Array.from(range(loads.k), () => new Set<number>());
    const contacts = Array.from(range(loads.k), () => new Set<number>());
    parts.forEach((part, v) => {
      members[part].add(v);
    });
    for (let e = 0; e < this.links.nets.costs.length; e++) {
      const touched = new Set(rowOf(this.links.nets, e).map((v) => parts[v]));
      for (const a of touched) for (const b of touched) contacts[a].add(b);
    }
    for (let part = 0; part < loads.k; part++) {
      const ends = new Set([part]);
      for (let chain = 0; chain < 64 && (loads.overloaded(part) || loads.needy(part)); chain++) {
        const shedding = loads.overloaded(part);
        const toward = new Map([[part, part]]);
        for (const near of toward.keys()) for (const far of contacts[near]) if (!toward.has(far)) toward.set(far, near);
        const end = [...toward.keys()].find((other) => !ends.has(other) && (!shedding || loads.room(other) > 0));
        if (end === undefined) break;
        const [before, wanted] = [loads.violation, loads.violationOf(part)];
        // From the far end, so that each step makes the room or the surplus that the next one needs.
        for (let far = end; far !== part; far = toward.get(far) ?? part) {
          const near = toward.get(far) ?? part;
          yield* this.handOver(state, members, shedding ? [near, far] : [far, near], wanted);
        }
        if (loads.violation >= before) ends.add(end);
      }
    }
  }

  private *handOver(state: State, members: Set<number>[], [from, to]: number[], wanted: number): Task {
    const { loads, parts, level } = state;
    const touches = (v: number): boolean =>
      parts[v] === from && neighborsOf(this.links, v).some((u) => parts[u] === to);
    const queue = [...members[from]].filter(touches);
    for (let i = 0, moved = 0; i < queue.length && moved < wanted; i++) {
      yield;
      const branch =
        (parts[queue[i]] === from && loads.fits(queue[i], from, to) && this.branchOf(parts, queue[i], 2000)) || [];
      let taken = 0;
      for (; taken < branch.length && level.fixed[branch[taken]] < 0 && loads.fits(branch[taken], from, to); taken++)
        state.move(branch[taken], to);
      if (taken < branch.length) {
        for (const v of branch.slice(0, taken)) state.move(v, from);
        continue;
      }
      for (const v of branch) {
        moved += loads.mass(v);
        members[to].add(v);
        for (const u of neighborsOf(this.links, v)) if (parts[u] === from) queue.push(u);
      }
    }
  }
}
