// Mapping onto more nodes than an engine takes at once (recursive multisection; Schulz and Träff, SEA 2017).
//
// The nodes are split into groups that lie close together, and the vertices are mapped onto the groups. Then each
// group's vertices are mapped onto its nodes. There a net that leaves the group gets an extra, weightless pin, fixed to
// the node that is nearest to where it goes.

import { MAX_TARGET_NODES, type Problem } from "../backend/backend.js";
import { type Nets, netsOf } from "../backend/nets.js";
import { limitGroups } from "../backend/shares.js";
import { gather, List, membersOf, range, rowOf, sum, transpose } from "../core/arrays.js";

/** A computation that hands problems to an engine, and gets back their parts. */
export type Plan<T> = Generator<Problem, T, Int32Array>;

type Distance = (a: number, b: number) => number;

/** Splits the nodes into `count` even groups, by partitioning a graph that joins each node to its nearest. */
function* groupNodes(problem: Problem, distance: Distance, count: number): Plan<Int32Array> {
  const { k, seed, threads, settings } = problem;
  const NEAREST = 6;
  const pins: number[] = [];
  const netWeights: number[] = [];
  for (let a = 0; a < k; a++) {
    const nearest = range(k)
      .sort((b, c) => distance(a, b) - distance(a, c))
      .filter((b) => b !== a)
      .subarray(0, NEAREST);
    for (const b of nearest) {
      pins.push(a, b);
      netWeights.push(Math.ceil(256 * ((distance(a, nearest[0]) + 0.1) / (distance(a, b) + 0.1)) ** 4));
    }
  }
  const offsets = range(netWeights.length + 1).map((e) => 2 * e);
  return yield {
    structure: {
      kind: "hypergraph",
      numVertices: k,
      offsets,
      pins: Int32Array.from(pins),
      netWeights: Int32Array.from(netWeights),
    },
    k: count,
    objective: "km1",
    weightsPerVertex: 1,
    maxLoads: new Float64Array(count).fill(Math.ceil(k / count)),
    contiguous: false,
    fewestNeighbors: false,
    seed,
    threads,
    settings: { ...settings, runs: 4 },
  };
}

function distancesBetween(groups: readonly Int32Array[], distance: Distance): Int32Array {
  return new Int32Array(groups.length ** 2).map((_, i) => {
    const [first, second] = [groups[Math.floor(i / groups.length)], groups[i % groups.length]];
    if (first === second) return 0;
    const total = first.reduce((outer, a) => second.reduce((inner, b) => inner + distance(a, b), outer), 0);
    return Math.round(total / (first.length * second.length));
  });
}

/** The nets of `members` in their own numbering. `anchor(u)` gives the pin that stands for an outsider. */
function netsWithin(nets: Nets, touching: Iterable<number>, ranks: Int32Array, anchor: (u: number) => number): Nets {
  const offsets = [0];
  const entries = new List(Int32Array);
  const costs = new List(Int32Array);
  for (const e of touching) {
    const pins = new Set(rowOf(nets, e).map((u) => (ranks[u] >= 0 ? ranks[u] : anchor(u))));
    for (const pin of pins) entries.push(pin);
    offsets.push(entries.length);
    costs.push(nets.costs[e]);
  }
  return { offsets: Int32Array.from(offsets), entries: entries.finish(), costs: costs.finish() };
}

/** Solves a `steiner` problem of any size. Past the engines' limit it heeds the loads and `fixed` alone, and only roughly. */
export function* multisect(problem: Problem): Plan<Int32Array> {
  const { k, distances, fixed, weightsPerVertex: dimensions, structure } = problem;
  if (k <= MAX_TARGET_NODES || !distances) return yield problem;
  const { numVertices } = structure;
  const distance: Distance = (a, b) => distances[a * k + b];
  const plain = {
    ...problem,
    contiguous: false,
    fewestNeighbors: false,
    initial: undefined,
    migrationCosts: undefined,
  };

  const count = Math.min(Math.ceil(k / MAX_TARGET_NODES), MAX_TARGET_NODES);
  const settings = { ...problem.settings, timeLimit: problem.settings.timeLimit / (2 * count) };
  const groupOf = yield* groupNodes({ ...problem, settings: { ...settings, timeLimit: 0 } }, distance, count);
  const nodesOf = membersOf(groupOf, count);
  const groups = Array.from(range(count), (g) => rowOf(nodesOf, g));
  const weights = problem.vertexWeights ?? new Float64Array(numVertices).fill(1);
  const limits = { max: problem.maxLoads, min: problem.minLoads ?? new Float64Array(problem.maxLoads.length) };
  const shared = limitGroups(
    groups,
    limits,
    Array.from(range(dimensions), (d) => sum(weights, d, dimensions)),
    0.5,
  );
  const sections = yield {
    ...plain,
    k: count,
    maxLoads: shared.max,
    minLoads: shared.min,
    fixed: fixed?.map((node) => (node < 0 ? -1 : groupOf[node])),
    distances: distancesBetween(groups, distance),
    settings: { ...settings, timeLimit: problem.settings.timeLimit / 2 },
  };

  const nets = netsOf(structure);
  const incidence = transpose(nets, numVertices);
  const sectionMembers = membersOf(sections, count);
  const parts = new Int32Array(numVertices).fill(-1);
  const ranks = new Int32Array(numVertices).fill(-1);
  for (const [g, nodes] of groups.entries()) {
    const members = rowOf(sectionMembers, g);
    const touching = new Set<number>();
    members.forEach((v, rank) => {
      ranks[v] = rank;
      for (const e of rowOf(incidence, v)) touching.add(e);
    });
    const nearestTo = (far: ArrayLike<number>): number => {
      const gaps = Array.from(nodes, (a) => sum(Array.from(far, (b) => distance(a, b))));
      return gaps.indexOf(Math.min(...gaps));
    };
    const [nearNode, nearGroup] = [range(k).map((node) => nearestTo([node])), groups.map(nearestTo)];
    const inner = netsWithin(
      nets,
      touching,
      ranks,
      (u) => members.length + (parts[u] >= 0 ? nearNode[parts[u]] : nearGroup[sections[u]]),
    );
    const vertexWeights = new Float64Array((members.length + nodes.length) * dimensions);
    vertexWeights.set(gather(weights, members, dimensions));
    const placed = yield* multisect({
      ...plain,
      structure: {
        kind: "hypergraph",
        numVertices: members.length + nodes.length,
        offsets: inner.offsets,
        pins: inner.entries,
        netWeights: inner.costs,
      },
      k: nodes.length,
      vertexWeights,
      maxLoads: gather(limits.max, nodes, dimensions),
      minLoads: gather(limits.min, nodes, dimensions),
      fixed: Int32Array.from([...members.map((v) => nodes.indexOf(fixed?.[v] ?? -1)), ...range(nodes.length)]),
      distances: distancesBetween(
        Array.from(nodes, (node) => Int32Array.of(node)),
        distance,
      ),
      settings,
    });
    members.forEach((v, rank) => {
      parts[v] = nodes[placed[rank]];
      ranks[v] = -1;
    });
  }
  return parts;
}
