import assert from "node:assert/strict";
import { color as colorSerially, Graph } from "kerf";
import { color } from "kerf/distributed";
import { grid, noise, range, same, share, whole } from "./support.js";

const graphOf = (numVertices, edges) => Graph.fromEdges({ numVertices, edges });

export const coloring = {
  "rivals get different colours, and not many more than the serial code needs"(world) {
    const graphs = [
      grid(20),
      grid(20, {}, (v) => (v * 7919) % 400),
      graphOf(
        300,
        range(3000).map((i) => Math.floor(300 * noise(i))),
      ),
      graphOf(
        200,
        range(199).flatMap((v) => [v, 199]),
      ),
      graphOf(
        12,
        range(144).flatMap((i) => [i % 12, Math.floor(i / 12)]),
      ),
      graphOf(5, []),
      graphOf(0, []),
    ];
    return graphs.flatMap((graph) => {
      const spread = share(world, graph);
      return [1, 2].map((distance) => {
        const [found, serial] = [color(spread, { distance }), colorSerially(graph, { distance })];
        const colors = whole(world, found.colors);
        for (const v of range(graph.numVertices)) {
          const around = Array.from(graph.neighbors.subarray(graph.offsets[v], graph.offsets[v + 1]), (u) => colors[u]);
          assert.ok(!around.includes(colors[v]) && (distance === 1 || new Set(around).size === around.length));
        }
        same(new Set(colors.toSorted()), range(found.numColors));
        assert.ok(found.numColors <= 1.25 * serial.numColors + 3, `${found.numColors} against ${serial.numColors}`);
        if (world.size === 1) same(colors, serial.colors);
        return found.numColors;
      });
    });
  },

  "a bad distance on one rank is an error on all"(world) {
    assert.throws(() => color(share(world, grid(3)), { distance: world.rank === 0 ? 3 : 1 }), /distance must be/);
  },
};
