// Measures worked out the slow and plain way, with no code in common with kerf.

import { expect, vi } from "vitest";
import { range } from "./inputs.js";

export function netsOf(structure) {
  const { offsets, neighbors, pins } = structure;
  const rows = range(offsets.length - 1).map((row) =>
    range(offsets[row + 1] - offsets[row]).map((i) => offsets[row] + i),
  );
  if (pins) return rows.map((row, e) => ({ pins: row.map((i) => pins[i]), weight: structure.netWeights?.[e] ?? 1 }));
  return rows.flatMap((row, v) =>
    row
      .filter((i) => neighbors[i] > v)
      .map((i) => ({ pins: [v, neighbors[i]], weight: structure.edgeWeights?.[i] ?? 1 })),
  );
}

export function measure(structure, parts, k) {
  const dimensions = structure.weightsPerVertex;
  const result = {
    cut: 0,
    km1: 0,
    soed: 0,
    partWeights: new Array(k * dimensions).fill(0),
    sizes: new Array(k).fill(0),
  };
  for (const { pins, weight } of netsOf(structure)) {
    const spanned = new Set(pins.map((v) => parts[v])).size;
    if (spanned < 2) continue;
    result.cut += weight;
    result.km1 += weight * (spanned - 1);
    result.soed += weight * spanned;
  }
  parts.forEach((part, v) => {
    result.sizes[part]++;
    for (const d of range(dimensions))
      result.partWeights[part * dimensions + d] += structure.vertexWeights?.[v * dimensions + d] ?? 1;
  });
  return result;
}

/** A label for each vertex that is equal exactly within a connected piece of a part. */
function pieces(structure, parts) {
  const nets = netsOf(structure);
  const incident = range(structure.numVertices).map(() => []);
  for (const net of nets) for (const v of net.pins) incident[v].push(net);
  const labels = [];
  for (const start of range(structure.numVertices)) {
    if (labels[start] !== undefined) continue;
    const piece = new Set([start]);
    for (const v of piece) {
      labels[v] = start;
      for (const u of incident[v].flatMap((net) => net.pins)) if (parts[u] === parts[v]) piece.add(u);
    }
  }
  return labels;
}

export function isContiguous(structure, parts) {
  const components = pieces(structure, []);
  return (
    new Set(pieces(structure, parts)).size ===
    new Set(components.map((component, v) => `${component} ${parts[v]}`)).size
  );
}

export function mostNeighbors(structure, parts, k) {
  const neighbors = range(k).map((part) => new Set([part]));
  for (const { pins } of netsOf(structure))
    for (const u of pins) for (const v of pins) neighbors[parts[u]].add(parts[v]);
  return Math.max(...neighbors.map(({ size }) => size - 1));
}

/** The result is feasible under `epsilon`, has no empty part, and reports what is so. */
export function expectSound(structure, result, k, epsilon = 0.03) {
  const truth = measure(structure, result.parts, k);
  const dimensions = structure.weightsPerVertex;
  expect(result.parts).toBeInstanceOf(Int32Array);
  expect(result.parts.length).toBe(structure.numVertices);
  expect(result).toMatchObject({ k, cut: truth.cut, km1: truth.km1, soed: truth.soed, feasible: true });
  expect([...result.partWeights]).toEqual(truth.partWeights);
  expect(truth.sizes).not.toContain(0);
  for (const d of range(dimensions)) {
    const loads = truth.partWeights.filter((_, i) => i % dimensions === d);
    const total = loads.reduce((sum, load) => sum + load);
    expect(Math.max(...loads)).toBeLessThanOrEqual((1 + (epsilon[d] ?? epsilon)) * Math.ceil(total / k));
  }
}

export function expectError(call, code, message) {
  expect(call).toThrow(expect.objectContaining({ name: "KerfError", code, message: expect.stringMatching(message) }));
}

/** Such as "a-b:2", in order. */
export const edgesOf = (graph) =>
  netsOf(graph)
    .map(({ pins, weight }) => `${pins.map((v) => graph.labels?.[v] ?? v).join("-")}:${weight}`)
    .sort();

/** What `work` returns. Its warnings go to `warnings`, and not to the terminal. */
export function quietly(work, warnings = []) {
  const spy = vi.spyOn(process, "emitWarning").mockImplementation((message) => void warnings.push(message));
  try {
    return work();
  } finally {
    spy.mockRestore();
  }
}
