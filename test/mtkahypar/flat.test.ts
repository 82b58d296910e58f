import { expect, test, vi } from "vitest";
import { partition } from "../../lib/index.js";
import * as flat from "../../lib/mtkahypar/index.js";
import { file } from "../support/files.js";
import { circuit, gridEdges, range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";

const mt = Object.fromEntries(Object.entries(flat).map(([name, value]) => [name.replace("mt_kahypar_", ""), value]));

function contextFor(k, objective = mt.KM1) {
  const context = mt.context_from_preset(mt.DEFAULT);
  mt.set_partitioning_parameters(context, k, 0.03, objective);
  return context;
}

// Nets {0, 1}, {1, 2, 3} and {0, 3, 4}, of weights 1, 2 and 3.
const small = (setup = mt.DEFAULT) =>
  mt.create_hypergraph(
    setup,
    5,
    3,
    BigUint64Array.of(0n, 2n, 5n, 8n),
    [0, 1, 1, 2, 3, 0, 3, 4],
    [1, 2, 3],
    [1, 1, 1, 1, 2],
  );

function blocksOf(partitioned, count) {
  const blocks = new Int32Array(count);
  mt.get_partition(partitioned, blocks);
  return blocks;
}

test("imbalance goes by shares of the target weights, and arrays may be longer than needed", () => {
  const context = mt.context_new();
  const graph = mt.create_graph(context, 6, 1, [2, 3]);
  mt.set_individual_target_block_weights(context, 2, [6, 6, 99]);
  mt.add_fixed_vertices(graph, [1, -1, -1, -1, -1, -1, 99], 2);
  const imbalanceOf = (blocks) => mt.imbalance(mt.create_partitioned_hypergraph(graph, context, 2, blocks), context);
  expect(imbalanceOf([1, 1, 1, 0, 0, 0, 99])).toBe(0);
  expect(imbalanceOf([1, 1, 1, 1, 0, 0])).toBeCloseTo(1 / 3);
});

test("partitions as the handles do, in the style of either version", () => {
  const { offsets, pins } = circuit(200);
  mt.initialize_thread_pool(2, true);
  mt.set_seed(7);
  const context = mt.context_new();
  mt.load_preset(context, mt.QUALITY);
  mt.set_partitioning_parameters(context, 3, 0.05, mt.SOED);
  const expected = partition(circuit(200), { k: 3, epsilon: 0.05, objective: "soed", preset: "quality", seed: 7 });
  for (const [setup, error] of [[mt.QUALITY], [context, {}]]) {
    const result = mt.partition(
      mt.create_hypergraph(setup, 200, 200, offsets, pins, null, null, error),
      context,
      error,
    );
    expect(blocksOf(result, 200)).toEqual(expected.parts);
    expect([mt.soed(result), mt.imbalance(result, context)]).toEqual([expected.soed, expected.imbalance]);
  }
});

test("answers questions about a hypergraph", () => {
  const [h, out] = [small(), new Uint32Array(3)];
  expect(
    [mt.num_hypernodes, mt.num_hyperedges, mt.num_pins, mt.hypergraph_weight, mt.is_graph].map((ask) => ask(h)),
  ).toEqual([5, 3, 8, 6, false]);
  expect([
    mt.hypernode_degree(h, 3),
    mt.hypernode_weight(h, 4),
    mt.hyperedge_size(h, 1),
    mt.hyperedge_weight(h, 2),
  ]).toEqual([2, 2, 3, 3]);
  expect([mt.get_incident_hyperedges(h, 3, out), ...out]).toEqual([2, 1, 2, 0]);
  expect([mt.get_hyperedge_pins(h, 2, out), ...out]).toEqual([3, 0, 3, 4]);
  expect(mt.check_compatibility(h, mt.LARGE_K)).toBe(true);
  expectError(() => mt.get_hyperedge_pins(h, 2, new Int32Array(2)), "INVALID_ARGUMENT", /at least 3/);
  expectError(() => mt.edge_source(h, 0), "INVALID_ARGUMENT", /only the edges of a graph/);
});

test("a graph has a net for each direction of an edge", () => {
  const g = mt.create_graph(mt.DEFAULT, 4, 2, [0, 2, 2, 3], [5, 6], null);
  const nets = range(mt.num_hyperedges(g)).map((e) => [
    mt.edge_source(g, e),
    mt.edge_target(g, e),
    mt.hyperedge_weight(g, e),
  ]);
  expect(nets).toEqual([
    [0, 2, 5],
    [2, 0, 5],
    [2, 3, 6],
    [3, 2, 6],
  ]);
  expect([mt.is_graph(g), mt.num_pins(g), mt.hypernode_degree(g, 1)]).toEqual([true, 4, 0]);
});

test("measures, saves and loads a partition", () => {
  const [h, path, weights] = [small(), file("a.part"), []];
  expect(mt.write_partition_to_file(mt.create_partitioned_hypergraph(h, mt.DEFAULT, 3, [0, 0, 1, 1, 2]), path)).toBe(
    mt.SUCCESS,
  );
  const p = mt.read_partition_from_file(h, mt.DEFAULT, 3, path);
  mt.get_block_weights(p, weights);
  expect([mt.cut(p), mt.km1(p), mt.soed(p), mt.imbalance(p, contextFor(3)), weights]).toEqual([5, 8, 13, 0, [2, 2, 2]]);
  expect([mt.num_blocks(p), mt.block_weight(p, 2), mt.block_id(p, 3), mt.connectivity(p, 2)]).toEqual([3, 2, 1, 3]);
  expect([
    mt.num_incident_cut_hyperedges(p, 0),
    mt.num_pins_in_block(p, 1, 1),
    mt.check_partition_compatibility(p, mt.QUALITY),
  ]).toEqual([1, 2, true]);
  expect(mt.steiner_tree(p, mt.create_target_graph(3, 2, [0, 1, 1, 2], [10, 1]))).toBe(2 * 10 + 3 * 11);
});

test("honours fixed vertices and block weights", () => {
  const [g, context, path] = [
    mt.create_graph(mt.DEFAULT, 6, 5, gridEdges(6, 1), null, null),
    contextFor(2),
    file("a.fix", "1\n-1\n-1\n-1\n-1\n-1\n"),
  ];
  mt.set_individual_target_block_weights(context, 2, [4, 2]);
  mt.add_fixed_vertices_from_file(g, path, 2);
  expect([mt.is_fixed_vertex(g, 0), mt.fixed_vertex_block(g, 0), mt.fixed_vertex_block(g, 1)]).toEqual([true, 1, -1]);
  expect([...blocksOf(mt.partition(g, context), 6)]).toEqual([1, 1, 0, 0, 0, 0]);

  const [old, recent] = [new Int32Array(6), new Int32Array(6)];
  mt.read_fixed_vertices_from_file(path, old);
  mt.read_fixed_vertices_from_file(path, 6, recent, {});
  expect(old).toEqual(recent);
  mt.add_fixed_vertices(g, recent.reverse(), 2);
  expect([...blocksOf(mt.partition(g, context), 6)]).toEqual([0, 0, 0, 0, 1, 1]);
  mt.remove_fixed_vertices(g);
  expect(mt.is_fixed_vertex(g, 5)).toBe(false);
});

test("maps, and improves in place", () => {
  const [g, context] = [mt.create_graph(mt.DEFAULT, 30, 29, gridEdges(30, 1), null, null), contextFor(3, mt.CUT)];
  const target = mt.read_target_graph_from_file(file("target", "3 2 1\n2 4\n1 7 3 5\n2 5\n"), context, {});
  expect(mt.steiner_tree(mt.map(g, target, context), target)).toBe(9);
  const [p, q] = range(2).map(() =>
    mt.create_partitioned_hypergraph(
      g,
      context,
      3,
      range(30).map((v) => v % 3),
    ),
  );
  const before = mt.steiner_tree(q, target);
  expect([mt.improve_partition(p, context, 2), mt.improve_mapping(q, target, context, 2)]).toEqual([
    mt.SUCCESS,
    mt.SUCCESS,
  ]);
  expect(mt.cut(p)).toBeLessThan(29);
  expect(mt.steiner_tree(q, target)).toBeLessThan(before);
});

test("reads parameters from text and from an ini file", () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const context = mt.context_from_file(
    file("a.ini", "# main\npreset-type = large_k\nmode=rb\nnum-vcycles=1\nc-t=160\nc-t=2\ni-runs=20 # tries\n"),
  );
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/: c-t, i-runs$/), expect.anything()]]);
  warn.mockRestore();
  for (const [type, text] of [
    [mt.NUM_BLOCKS, "4"],
    [mt.EPSILON, "0.5"],
    [mt.OBJECTIVE, "cut"],
    [mt.NUM_VCYCLES, "2"],
    [mt.VERBOSE, "0"],
  ]) {
    expect(mt.set_context_parameter(context, type, text)).toBe(mt.SUCCESS);
  }
  expect([mt.get_preset, mt.get_num_blocks, mt.get_epsilon, mt.get_objective].map((get) => get(context))).toEqual([
    mt.LARGE_K,
    4,
    0.5,
    mt.CUT,
  ]);
});

test("a failure fills the error if there is one, and otherwise throws", () => {
  const [error, path] = [{}, file("a.hgr", "1 2\n0\n")];
  expect(mt.read_hypergraph_from_file(path, mt.DEFAULT, mt.HMETIS, error)).toBeNull();
  expect(error).toMatchObject({ status: mt.INVALID_INPUT, msg: expect.stringMatching(/line 2/) });
  expectError(() => mt.read_hypergraph_from_file(path, mt.DEFAULT, mt.HMETIS), "INVALID_FILE", /line 2/);
  expect(mt.set_context_parameter(mt.context_new(), mt.EPSILON, "much", error)).toBe(mt.INVALID_PARAMETER);
  expect([mt.partition(small(), contextFor(9), error), error.status]).toEqual([null, mt.INVALID_PARAMETER]);
  mt.free_error_content(error);
  expect(error).toMatchObject({ status: mt.SUCCESS, msg: null });
});

test("a freed or mistaken handle is an error", () => {
  const [h, context, target] = [small(), contextFor(2), mt.create_target_graph(contextFor(2), 2, 1, [0, 1], null)];
  const p = mt.partition(h, context);
  expectError(() => mt.cut(h), "INVALID_ARGUMENT", /partitioned hypergraph must be a handle/);
  for (const [free, use, handle] of [
    [mt.free_hypergraph, mt.num_pins, h],
    [mt.free_target_graph, (freed) => mt.steiner_tree(p, freed), target],
    [mt.free_context, mt.get_epsilon, context],
    [mt.free_partitioned_hypergraph, mt.cut, p],
  ]) {
    free(handle);
    expectError(() => use(handle), "INVALID_ARGUMENT", /has been freed/);
  }
});
