import assert from "node:assert/strict";
import * as serial from "kerf";
import {
  DistributedHypergraph,
  DistributedMatrix,
  evaluate,
  IdMap,
  Migration,
  partition,
  repartition,
} from "kerf/distributed";
import { SparseMatrix } from "kerf/sparse";
import { activeBackend } from "../../../dist/backend/select.js";
import { grid, netsOf, noise, onFirst, range, runOf, same, serialNetsOf, share, whole } from "./support.js";

const SIDE = 72;
const COUNT = SIDE * SIDE;
const shuffled = (v) => (v * 7919) % COUNT;

/** A net for each vertex of a grid and its neighbours, an empty one, and some that hold every third vertex. */
function stars(more = {}) {
  const { offsets, neighbors } = grid(SIDE, {}, shuffled);
  const nets = range(COUNT).map((v) => [v, ...neighbors.subarray(offsets[v], offsets[v + 1]), v]);
  const large = range(more.large ?? 1).map((i) => range(COUNT).filter((v) => v % 3 === i % 3));
  const { large: _, ...weights } = more;
  return serial.Hypergraph.fromNets({ numVertices: COUNT, nets: [...nets, [], ...large], ...weights });
}

function judged(world, hypergraph, options) {
  const spread = DistributedHypergraph.spread(world, hypergraph);
  const result = partition(spread, { preset: "fast", ...options });
  const expected = serial.evaluate(hypergraph, whole(world, result.parts), options);
  for (const found of [result, evaluate(spread, result.parts, options)]) {
    for (const name of ["cut", "km1", "soed", "feasible"]) assert.equal(found[name], expected[name]);
    same(found.partWeights, expected.partWeights);
  }
  assert.ok(result.feasible);
  return result;
}

export const nets = {
  "hypergraphs are cut about as well as by the serial engine, for each objective"(world) {
    const cases = [
      ["km1", stars({ large: 12 })],
      ["cut", stars({ netWeights: range(COUNT + 2).map((e) => 1 + (e % 4)) })],
      ["soed", stars({ vertexWeights: range(COUNT).map((v) => v % 5) })],
    ];
    return cases.map(([objective, hypergraph]) => {
      const cost = judged(world, hypergraph, { k: 6, objective })[objective];
      const alone = onFirst(world, () => serial.partition(hypergraph, { k: 6, objective, preset: "fast" })[objective]);
      assert.ok(cost <= 1.2 * alone, `${objective} is ${cost}, and ${alone} on one rank`);
      return cost;
    });
  },

  "a hypergraph with heavy vertices meets exact limits, and follows a repartition"(world) {
    const hypergraph = stars({ vertexWeights: range(COUNT).map((v) => 50 + Math.floor(50 * noise(v))) });
    judged(world, hypergraph, { k: 8, epsilon: 0 });
    const spread = DistributedHypergraph.spread(world, hypergraph);
    const { parts, feasible } = repartition(spread, undefined, { preset: "fast" });
    const migration = Migration.to(world, parts);
    const names = Array.from(whole(world, migration.move(spread.vertices.ids())), Number);
    assert.ok(feasible);
    same(netsOf(spread.move(migration), names), serialNetsOf(hypergraph));
    const bad = { numVertices: 1, offsets: [0, 1], pins: [world.rank === 0 ? world.size : 0] };
    assert.throws(() => DistributedHypergraph.fromCsr(world, bad), /pins\[0\] must be/);
    assert.throws(() => partition(spread, { objective: "volume" }), /objective must be/);
  },

  "the rows of a matrix are split so that a product sends few words"(world) {
    const { offsets, neighbors } = grid(SIDE, {}, shuffled);
    const [begin, end] = runOf(world, COUNT);
    const rowIds = range(end - begin).flatMap((i) =>
      new Array(offsets[begin + i + 1] - offsets[begin + i]).fill(begin + i),
    );
    const columnIds = neighbors.subarray(offsets[begin], offsets[end]);
    const rows = IdMap.contiguous(world, end - begin);
    const matrix = DistributedMatrix.fromTriplets({
      rows,
      rowIds,
      columnIds,
      values: rowIds.map(() => 1),
      layout: "grid",
    });
    const { parts, km1, feasible } = partition(matrix, { k: 4, preset: "fast" });
    const all = whole(world, parts);
    const words = range(COUNT).map(
      (j) => new Set([j, ...neighbors.subarray(offsets[j], offsets[j + 1])].map((i) => all[i])).size - 1,
    );
    assert.equal(
      km1,
      words.reduce((a, b) => a + b),
    );
    const values = range(neighbors.length).fill(1);
    const serialMatrix = SparseMatrix.fromCsr({ rows: COUNT, columns: COUNT, offsets, indices: neighbors, values });
    assert.ok(
      feasible &&
        km1 <=
          1.2 *
            onFirst(world, () => serial.partitionMatrix(serialMatrix, { k: 4, preset: "fast", conformal: true }).km1),
    );
  },

  "light edges keep their meaning beside a few huge ones"(world) {
    const cutWith = (huge) => {
      const edgeWeights = range(2 * SIDE * (SIDE - 1)).map((e) =>
        e % 500 === 0 ? huge : 1 + Math.floor(100 * noise(e)),
      );
      return partition(share(world, grid(SIDE, { edgeWeights })), { k: 8, preset: "fast" }).cut;
    };
    const [usual, cut] = [1e4, 1e15].map(cutWith);
    assert.ok(cut <= 1.15 * usual, `the cut is ${cut}, and ${usual} without huge weights`);
  },

  "weightless vertices are spread evenly, and a scattered partition is not gathered whole"(world) {
    const { parts } = partition(share(world, grid(SIDE, { vertexWeights: new Float64Array(COUNT) })), {
      k: 4,
      preset: "fast",
    });
    const sizes = serial.evaluate(grid(SIDE), whole(world, parts)).partWeights;
    assert.ok(world.size === 1 || Math.min(...sizes) > 0.2 * COUNT, `the parts have ${sizes} vertices`);

    const graph = share(world, grid(2 * SIDE));
    const scattered = range(graph.vertices.count).map((v) => Math.floor(16 * noise(v)));
    const engine = activeBackend();
    const [solve, sizesSeen] = [engine.run, []];
    engine.run = (request) => {
      sizesSeen.push(request.input.numVertices);
      return solve(request);
    };
    assert.ok(repartition(graph, scattered, { k: 16, preset: "fast" }).feasible);
    engine.run = solve;
    assert.ok(world.size === 1 || Math.max(...sizesSeen) < COUNT, `${sizesSeen} vertices were gathered`);
  },

  "many parts are reached by splitting on the finer levels"(world) {
    const [graph, k] = [grid(190), 700];
    const { parts, feasible, cut } = partition(share(world, graph), { k, preset: "fast" });
    assert.ok(feasible && serial.evaluate(graph, whole(world, parts)).feasible);
    assert.ok(
      cut <= 1.1 * onFirst(world, () => serial.partition(graph, { k, preset: "fast" }).cut),
      `the cut is ${cut}`,
    );
    return cut;
  },
};
