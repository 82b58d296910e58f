import assert from "node:assert/strict";
import { Graph } from "kerf";
import { DistributedGraph } from "kerf/distributed";
import { Mesh } from "kerf/mesh";

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const noise = (i) => Math.abs(Math.sin(i * 12.9898 + 1) * 43758.5453) % 1;
export const same = (found, expected) => assert.deepEqual([...found], [...expected]);
export const whole = (world, values) => world.allGather(values).values;

/** A number that takes long to find, so that only one rank does. */
export const onFirst = (world, find) => world.allReduce(world.rank === 0 ? find() : 0);

export function close(found, expected, tolerance = 1e-12) {
  assert.equal(found.length, expected.length);
  for (const [i, value] of [...expected].entries())
    assert.ok(Math.abs(found[i] - value) <= tolerance * (1 + Math.abs(value)), `${found[i]} is not ${value} at ${i}`);
}

/** This rank's run of `count` items. The runs are uneven, and from three ranks on rank 1 has nothing. */
export function runOf({ rank, size }, count) {
  const start = (r) => Math.floor(count * ((size > 2 && r === 2 ? 1 : r) / size) ** 1.2);
  return [start(rank), start(rank + 1)];
}

export function share(world, graph) {
  const [begin, end] = runOf(world, graph.numVertices);
  const { offsets, neighbors, edgeWeights, vertexWeights, weightsPerVertex: width } = graph;
  return DistributedGraph.fromCsr(world, {
    offsets: offsets.slice(begin, end + 1).map((offset) => offset - offsets[begin]),
    neighbors: neighbors.subarray(offsets[begin], offsets[end]),
    edgeWeights: edgeWeights?.subarray(offsets[begin], offsets[end]),
    vertexWeights: vertexWeights?.subarray(begin * width, end * width),
    weightsPerVertex: width,
  });
}

/** The edges of all ranks as sorted text, with the vertices under other names. */
export function edgesOf(graph, names) {
  const { world, count } = graph.vertices;
  const ids = [...graph.vertices.ids(), ...graph.ghostIds()].map((id) => names?.[id] ?? Number(id));
  const own = range(count).flatMap((v) =>
    range(graph.offsets[v + 1] - graph.offsets[v]).flatMap((j) => {
      const i = graph.offsets[v] + j;
      return [ids[v], ids[graph.neighbors[i]], graph.edgeWeights?.[i] ?? 1];
    }),
  );
  const all = whole(world, Float64Array.from(own));
  return range(all.length / 3)
    .map((i) => all.slice(3 * i, 3 * i + 3).join())
    .sort();
}

export const serialEdgesOf = ({ numVertices, offsets, neighbors, edgeWeights }) =>
  range(numVertices)
    .flatMap((v) =>
      range(offsets[v + 1] - offsets[v]).map((j) =>
        [v, neighbors[offsets[v] + j], edgeWeights?.[offsets[v] + j] ?? 1].join(),
      ),
    )
    .sort();

/** A square grid. `rename` may scatter its numbers. */
export function grid(side, more = {}, rename = (v) => v) {
  const edges = range(side * side).flatMap((v) => [
    ...(v % side > 0 ? [v - 1, v] : []),
    ...(v >= side ? [v - side, v] : []),
  ]);
  return Graph.fromEdges({ numVertices: side * side, edges: edges.map(rename), ...more });
}

/** Cubes, each cut into six tetrahedra. */
export function cube(side) {
  const row = side + 1;
  const coordinates = range(row ** 3).flatMap((v) => [v % row, Math.floor(v / row) % row, Math.floor(v / row / row)]);
  const steps = [1, row, row * row];
  const nodes = range(row ** 3)
    .filter((v) => coordinates.slice(3 * v, 3 * v + 3).every((x) => x < side))
    .flatMap((v) =>
      ["01", "02", "10", "12", "20", "21"].flatMap(([a, b]) => [
        v,
        v + steps[a],
        v + steps[a] + steps[b],
        v + 1 + row + row * row,
      ]),
    );
  return Mesh.fromCells({ coordinates, shape: "tetrahedron", nodes });
}

/** The nets of all ranks that have pins, as sorted text, with the vertices under other names. */
export function netsOf(hypergraph, names) {
  const { vertices, offsets, pins, netWeights } = hypergraph;
  const ids = [...vertices.ids(), ...hypergraph.ghostIds()].map((id) => names?.[id] ?? Number(id));
  const own = serialNetsOf({ offsets, pins: pins.map((v) => ids[v]), netWeights });
  const text = new TextDecoder().decode(
    whole(vertices.world, new TextEncoder().encode(own.map((net) => `${net};`).join(""))),
  );
  return text.split(";").slice(0, -1).sort();
}

export const serialNetsOf = ({ offsets, pins, netWeights }) =>
  range(offsets.length - 1)
    .filter((e) => offsets[e + 1] > offsets[e])
    .map((e) => `${pins.slice(offsets[e], offsets[e + 1]).sort()} ${netWeights?.[e] ?? 1}`)
    .sort();
