// Inputs of our own making.

import { Graph, Hypergraph } from "../../lib/index.js";

export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Numbers from 0 up to 1, the same for the same seed. */
export function random(seed) {
  let state = seed * 7919 + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export function gridEdges(width, height = width) {
  return range(width * height).flatMap((v) => [
    ...((v + 1) % width ? [v, v + 1] : []),
    ...(v + width < width * height ? [v, v + width] : []),
  ]);
}

export const grid = (width, height = width, more = {}) =>
  Graph.fromEdges({ numVertices: width * height, edges: gridEdges(width, height), ...more });

export const path = (count, more = {}) => grid(count, 1, more);

/** A tree in which each vertex hangs from one of the few before it. */
export function tree(numVertices, seed = 1) {
  const next = random(seed);
  const edges = range(numVertices - 1).flatMap((i) => [i + 1, Math.max(0, i - Math.floor(next() * 3))]);
  return Graph.fromEdges({ numVertices, edges });
}

/** Preferential attachment, which makes hubs. */
export function social(numVertices, seed = 1) {
  const next = random(seed);
  const edges = [0, 1];
  for (let v = 2; v < numVertices; v++) {
    for (let i = 0; i < 1 + 5 * next() ** 3; i++) edges.push(v, edges[Math.floor(next() * edges.length)]);
  }
  return Graph.fromEdges({ numVertices, edges });
}

export function fromNets(numVertices, nets, more = {}) {
  const offsets = [0];
  for (const net of nets) offsets.push(offsets.at(-1) + net.length);
  return Hypergraph.fromCsr({ numVertices, offsets, pins: nets.flat(), ...more });
}

/** Mostly small nets between vertices with near numbers, as in a netlist. */
export function circuit(numVertices, more = {}) {
  const next = random(numVertices);
  const near = (v) => (v + 1 + Math.floor(next() ** 8 * (numVertices / 2) + next() * 8)) % numVertices;
  return fromNets(
    numVertices,
    range(numVertices).map((v) => [v, ...range(1 + Math.floor(next() ** 3 * 8)).map(() => near(v))]),
    more,
  );
}
