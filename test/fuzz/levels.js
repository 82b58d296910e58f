// Records the steps of a cycle on one rank, and repeats them with one step spoiled.

import { Hypergraph } from "kerf";
import { connect, DistributedGraph, DistributedHypergraph } from "kerf/distributed";
import { Blocks, splitBlocks } from "../../dist/distributed/partition/blocks.js";
import { coarsen } from "../../dist/distributed/partition/coarsening.js";
import { Levels } from "../../dist/distributed/partition/levels.js";
import { refine } from "../../dist/distributed/partition/refinement.js";
import { presetSettings } from "../../dist/partition/presets.js";
import { grid } from "../distributed/ranks/support.js";

const [COUNT, K] = [64, 4];

function record(addon, kind) {
  const [world, graph] = [connect(), grid(8)];
  const { offsets, neighbors: entries } = graph;
  const isHypergraph = kind === "hypergraph";
  const { share } = isHypergraph
    ? DistributedHypergraph.spread(world, Hypergraph.fromCsr({ numVertices: COUNT, offsets, pins: entries }))
    : DistributedGraph.spread(world, graph);
  const { tuning } = presetSettings("fast", { kind, k: K, size: 1e6 });
  const input = {
    ...{ isHypergraph, count: COUNT, offsets, entries, dimensions: 1, largestNet: 9, perPart: 1, perCut: 0 },
    ...{ starts: share.starts, ghosts: share.ghosts, rank: 0, ranks: 1, seed: 0, threads: 1, tuning },
  };
  const calls = [["openLevels", [input]]];
  const recorded = Object.entries(addon.ranks.openLevels(input)).map(([name, step]) => [
    name,
    (...words) => {
      calls.push([name, structuredClone(words)]);
      return step(...words);
    },
  ]);
  const homes = new Int32Array(COUNT).map((_, v) => v >> 4);
  const finest = { ...share, vertices: COUNT, entries: entries.length, unit: 1, homes };
  const levels = new Levels(world, Object.fromEntries(recorded), kind, 1, finest);
  coarsen(levels, {
    tuning: { ...tuning, sparsification: { leastEntries: 0, entryShare: 0.2 } },
    fewest: 16,
    small: 0,
    parts: K,
    maxWeights: Float64Array.of(8),
  });
  let parts = new Int32Array(levels.piece().count);
  while (levels.depth > 0) parts = levels.pop(parts);
  const limits = { min: new Float64Array(K).fill(15), max: new Float64Array(K).fill(17) };
  parts = splitBlocks(levels, parts, Blocks.one(K), limits, 2);
  refine(levels, { k: K, limits, totals: [COUNT], price: 1 }, parts.fill(0, 0, 9), tuning);
  levels.steps.boundary();
  return calls;
}

/** Returns a trial, which takes a function that spoils the arguments of a call. */
export function prepareLevels(addon) {
  const cycles = ["graph", "hypergraph"].map((kind) => record(addon, kind));
  return (dice, spoil) => {
    const calls = dice.any(cycles);
    const spoiled = dice.any([0, dice.below(calls.length), dice.below(calls.length)]);
    let steps = addon.ranks;
    try {
      for (const [i, [name, words]] of calls.entries()) {
        const given = structuredClone(words);
        const result = steps[name](...(i === spoiled && words.length > 0 ? spoil(given) : given));
        if (i === 0) steps = result;
      }
    } finally {
      steps.close?.();
    }
  };
}
