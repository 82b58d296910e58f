// Each request that reaches WebAssembly here goes to the addon too, which has another compiler, another C++ library, and
// 64-bit sizes.

import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { loadAddon } from "../../../lib/backend/native/addon.js";
import { nativeBackend } from "../../../lib/backend/native/index.js";
import { activeBackend } from "../../../lib/backend/select.js";
import { nestedDissection, partition, partitionPoints, repartition, reverseCuthillMcKee } from "../../../lib/index.js";
import { circuit, grid, path, range, social, tree } from "../../support/inputs.js";
import { CLOUDS, cloud, METHODS } from "../../support/points.js";

const [wasm, addon] = [activeBackend(), nativeBackend(loadAddon())];

beforeEach(() => {
  expect.hasAssertions();
  for (const name of ["run", "partitionPoints", "dissect", "narrowBand"]) {
    const own = wasm[name];
    vi.spyOn(wasm, name).mockImplementation((...ours) => {
      const theirs = structuredClone(ours);
      Object.assign(theirs[0].options ?? theirs[1] ?? {}, { threads: 2 });
      const [found, expected] = [own(...ours), addon[name](...theirs)];
      expect(JSON.stringify([found, ours[2]]) === JSON.stringify([expected, theirs[2]]), name).toBe(true);
      return found;
    });
  }
});
afterEach(() => vi.restoreAllMocks());

const COUNT = 2500;
const uneven = (count) => range(count).map((v) => 1 + ((v * v) % 7));
const STRUCTURES = {
  grid: () => grid(50),
  "grid with two weights": () => grid(50, 50, { vertexWeights: uneven(2 * COUNT), weightsPerVertex: 2 }),
  tree: () => tree(COUNT),
  "skewed graph": () => social(COUNT),
  circuit: () => circuit(COUNT, { vertexWeights: uneven(COUNT) }),
};
const OPTIONS = [
  { k: 7 },
  { k: 3, preset: "quality", runs: 2 },
  { k: 300, preset: "fast" },
  { k: 6, preset: "fast", scheme: "recursive", epsilon: 0 },
  { k: 9, preset: "fast", contiguous: true, fewestNeighbors: true },
  { k: 4, preset: "fast", objective: "soed", fixed: range(COUNT).map((v) => (v % 97 ? -1 : v % 4)) },
  { target: path(5), preset: "fast" },
  { target: grid(9), preset: "fast" },
  { hierarchy: [2, 3, 4], preset: "fast" },
  { maxPartWeight: 900, preset: "fast", together: range(COUNT).map((v) => (v % 50 ? -1 : v % 7)) },
];

test.each(Object.keys(STRUCTURES))("a %s gets the addon's parts", (name) => {
  const structure = STRUCTURES[name]();
  for (const [seed, options] of OPTIONS.entries()) partition(structure, { ...options, seed });
  repartition(
    structure,
    range(COUNT).map((v) => Math.floor(Math.sqrt(v) / 10)),
  );
});

test("so do inputs that are large enough for sparsification and bulk rebalancing, and the volume", () => {
  for (const structure of [social(60_000), grid(300), circuit(30_000)]) partition(structure, { k: 64, preset: "fast" });
  partition(social(COUNT), { k: 5, objective: "volume" });
});

test.each(METHODS)("%s makes the addon's cuts", (method) => {
  for (const name of Object.keys(CLOUDS)) {
    const points = cloud(name, 20_000, 3);
    const previous = partitionPoints(points, { k: 13, method }).parts;
    partitionPoints(
      { ...points, coordinates: points.coordinates.map((x, i) => x + (i % 7) / 999) },
      { method, previous },
    );
    partitionPoints({ ...points, weights: uneven(20_000).map(Math.sqrt) }, { k: 40, method });
  }
});

test("orderings are the addon's", () => {
  for (const graph of [grid(70), social(COUNT), tree(COUNT)]) {
    nestedDissection(graph);
    reverseCuthillMcKee(graph);
  }
});
