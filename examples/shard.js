// Shards a graphology graph, so that few edges cross from one shard to another. It needs the package graphology.
//
//   node shard.js [SHARDS] [FILE]
//
// FILE holds the JSON of `graph.export()`. Without it, the script makes up a network of people in towns.

import { readFileSync } from "node:fs";
import Graphology from "graphology";
import { Graph, partition } from "kerf";

function madeUpNetwork(towns, people) {
  const network = new Graphology({ type: "undirected" });
  let state = 1;
  const below = (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
  const someoneIn = (town) => `town ${town}, person ${below(people)}`;
  for (let i = 0; i < 5 * towns * people; i++) {
    const town = i % towns;
    const ends = [someoneIn(town), someoneIn(below(20) === 0 ? below(towns) : town)];
    if (ends[0] !== ends[1]) network.mergeEdge(...ends, { weight: 1 + below(3) });
  }
  return network;
}

const [count = "4", file] = process.argv.slice(2);
const network = file ? Graphology.from(JSON.parse(readFileSync(file, "utf8"))) : madeUpNetwork(24, 200);

// kerf takes graphology's keys and the attribute `weight` as they are. A shard stores its nodes and their edges.
const graph = Graph.fromEdges({
  vertices: network.nodes(),
  edges: network.edgeEntries(),
  vertexWeights: network.mapNodes((node) => 1 + network.degree(node)),
});
const result = partition(graph, { k: Number(count) });
for (const [v, node] of result.ids.entries()) network.setNodeAttribute(node, "shard", result.parts[v]);

// An edge that crosses is in both of its shards, and each has a ghost for the far end.
const shards = Array.from({ length: result.k }, () => network.nullCopy());
network.forEachNode((node, attributes) => shards[attributes.shard].addNode(node, { ...attributes }));
let crossing = 0;
for (const { edge, source, target, attributes, undirected } of network.edgeEntries()) {
  const homes = new Set([source, target].map((node) => network.getNodeAttribute(node, "shard")));
  crossing += homes.size - 1;
  for (const home of homes) {
    const shard = shards[home];
    for (const node of [source, target])
      if (!shard.hasNode(node)) shard.addNode(node, { ...network.getNodeAttributes(node), ghost: true });
    if (undirected) shard.addUndirectedEdgeWithKey(edge, source, target, { ...attributes });
    else shard.addDirectedEdgeWithKey(edge, source, target, { ...attributes });
  }
}

for (const [i, shard] of shards.entries())
  console.log(`shard ${i}: ${result.size(i)} nodes, ${shard.order - result.size(i)} ghosts, ${shard.size} edges`);
console.log(`${crossing} of ${network.size} edges cross shards`);
