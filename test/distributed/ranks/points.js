import assert from "node:assert/strict";
import { partitionPoints as cutSerially } from "kerf";
import { partitionPoints } from "kerf/distributed";
import { close, noise, range, runOf, same, whole } from "./support.js";

/** A long cloud that lies on the slant, far from the origin. */
const SLANTED = {
  dimension: 3,
  coordinates: range(1500).flatMap((i) => {
    const [u, v, w] = [9 * noise(i), 4 * noise(i + 0.3), noise(i + 0.6)];
    return [1e6 + u + v, u - v + w, u / 2 - w];
  }),
  weights: range(1500).map((i) => 1 + (i % 3)),
};
const TIED = { dimension: 2, coordinates: range(2 * 300).map((i) => Math.floor(4 * noise(i))) };
const VAST = { dimension: 2, coordinates: range(2 * 60).map((i) => (noise(i) - 0.5) * 2 * Number.MAX_VALUE) };
const ALIKE = { dimension: 2, coordinates: new Array(2 * 40).fill(3) };

function cutBothWays(world, cloud, options) {
  const { dimension, coordinates, weights } = cloud;
  const [begin, end] = runOf(world, coordinates.length / dimension);
  const own = {
    dimension,
    coordinates: coordinates.slice(begin * dimension, end * dimension),
    weights: weights?.slice(begin, end),
  };
  const found = partitionPoints(world, own, options);
  assert.ok(found.feasible);
  return [{ parts: whole(world, found.parts), tree: found.tree }, cutSerially(cloud, options)];
}

export const points = {
  "multijagged gives the serial parts and the serial tree"(world) {
    for (const cloud of [SLANTED, TIED, ALIKE]) {
      for (const options of [{ k: 1 }, { k: 14 }, { shares: [1, 3, 2] }]) {
        const [found, expected] = cutBothWays(world, cloud, { ...options, method: "multijagged" });
        same(found.parts, expected.parts);
        assert.equal(JSON.stringify(found.tree), JSON.stringify(expected.tree));
      }
    }
  },

  "rib cuts across the serial directions"(world) {
    for (const cloud of [SLANTED, ALIKE]) {
      const [found, expected] = cutBothWays(world, cloud, { k: 7, method: "rib" });
      same(found.parts, expected.parts);
      close(...[found, expected].map(({ tree }) => tree.cuts.flatMap(({ normal }) => normal)), 1e-9);
    }
    for (const cloud of [TIED, VAST]) {
      const [{ parts }] = cutBothWays(world, cloud, { k: 5, method: "rib", epsilon: 0 });
      same(
        range(5).map((part) => parts.filter((one) => one === part).length),
        new Array(5).fill(parts.length / 5),
      );
    }
  },
};
