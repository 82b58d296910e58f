import Graphology from "graphology";
import { expect, test } from "vitest";
import { file, node } from "./support/files.js";

test("shard.js keeps the towns of its network together", () => {
  const { stdout, stderr } = node(["examples/shard.js"]);
  const [, crossing, edges] = /(\d+) of (\d+) edges cross/.exec(stdout);
  const stored = [...stdout.matchAll(/ghosts, (\d+) edges/g)].map(([, count]) => Number(count));
  expect([stderr, stored.length, stored.reduce((a, b) => a + b)]).toEqual(["", 4, Number(edges) + Number(crossing)]);
  // One edge in twenty leads to any town, and three quarters of the towns are in other shards.
  expect(crossing / edges).toBeLessThan(0.04);
});

test("shard.js reads an exported graph", () => {
  const network = new Graphology();
  for (const [source, target] of ["ab", "bc", "ca", "cd", "de", "ef", "fd"]) network.mergeEdge(source, target);
  expect(node(["examples/shard.js", 2, file("a.json", JSON.stringify(network.export()))]).stdout).toBe(
    "shard 0: 3 nodes, 1 ghosts, 4 edges\nshard 1: 3 nodes, 1 ghosts, 4 edges\n1 of 7 edges cross shards\n",
  );
});
