// What each rank of a benchmark runs: `rank.js TASK ARGUMENTS`. Rank 0 prints the result as JSON.

import {
  connect,
  DistributedMatrix,
  ExchangePlan,
  IdMap,
  partition,
  partitionPoints,
  readGraph,
  readHypergraph,
  solve,
  type Traffic,
} from "kerf/distributed";
import { SparseMatrix, setThreads } from "kerf/sparse";

const world = connect();
const idle = process.resourceUsage().maxRSS;

/** The seconds of one call, in the best of some trials. */
function time(work: () => unknown, trials: number, calls: number): number {
  let best = Infinity;
  for (let trial = 0; trial < trials; trial++) {
    world.barrier();
    const start = performance.now();
    for (let call = 0; call < calls; call++) work();
    best = Math.min(best, world.allReduce(performance.now() - start, "max") / calls / 1000);
  }
  return best;
}

/** The rounds, messages and bytes of the busiest rank. */
function trafficOf(work: () => unknown): number[] {
  const before = world.traffic;
  work();
  const keys: (keyof Traffic)[] = ["rounds", "messages", "bytes"];
  return [
    ...world.allReduce(
      Float64Array.from(keys, (key) => world.traffic[key] - before[key]),
      "max",
    ),
  ];
}

/** This rank's rows of a stencil on a cube, with 7 or 27 points and values that differ. */
function stencil(
  side: number,
  points: number,
): { rows: IdMap; rowIds: number[]; columnIds: number[]; values: number[] } {
  const rows = IdMap.even(world, side ** 3);
  const steps = Array.from({ length: 27 }, (_, i) => [
    (i % 3) - 1,
    (Math.floor(i / 3) % 3) - 1,
    Math.floor(i / 9) - 1,
  ]).filter((step) => points === 27 || step.filter(Boolean).length < 2);
  const [rowIds, columnIds, values]: number[][] = [[], [], []];
  for (const row of Array.from(rows.ids(), Number)) {
    const at = [row % side, Math.floor(row / side) % side, Math.floor(row / side / side)];
    for (const step of steps) {
      if (step.some((move, axis) => at[axis] + move < 0 || at[axis] + move >= side)) continue;
      const column = row + step[0] + side * (step[1] + side * step[2]);
      rowIds.push(row);
      columnIds.push(column);
      values.push(row === column ? points : -1 + ((row + column) % 7) / 100);
    }
  }
  return { rows, rowIds, columnIds, values };
}

const TASKS: Record<string, (...words: string[]) => unknown> = {
  cuts(file, ks, seeds) {
    const graph = (file.endsWith(".hgr") ? readHypergraph : readGraph)(world, file);
    return ks.split(",").flatMap((k) =>
      seeds.split(",").map((seed) => {
        const { km1, feasible, seconds } = partition(graph, { k: Number(k), seed: Number(seed), preset: "fast" });
        return { cut: feasible ? km1 : -1, seconds };
      }),
    );
  },
  memory(file) {
    const { cut, seconds } = partition(readGraph(world, file), { k: 64, preset: "fast" });
    return { cut, seconds, memory: world.allReduce(process.resourceUsage().maxRSS - idle, "max") / 1024 };
  },
  halo(...words) {
    const [count, stride, trials, calls] = words.map(Number);
    const owners = IdMap.contiguous(world, count * stride);
    const wanted = Array.from({ length: count }, (_, i) => ((1 - world.rank) * count + i) * stride);
    const plan = ExchangePlan.between(owners, IdMap.from(world, wanted));
    const [owned, ghosts] = [new Float64Array(owners.count).fill(1), new Float64Array(count)];
    return time(() => plan.gather(owned, ghosts), trials, calls);
  },
  product(side, points) {
    const { rows, rowIds, columnIds, values } = stencil(Number(side), Number(points));
    const [x, y] = [new Float64Array(rows.count).fill(1), new Float64Array(rows.count)];
    setThreads(2 / world.size);
    const matrix: Pick<SparseMatrix, "tune"> & { multiply(x: Float64Array, y: Float64Array): unknown } =
      world.size > 1
        ? DistributedMatrix.fromTriplets({ rows, rowIds, columnIds, values })
        : SparseMatrix.fromTriplets({
            rows: rows.count,
            columns: rows.count,
            rowIndices: rowIds,
            columnIndices: columnIds,
            values,
          });
    matrix.tune({ calls: 1e6 });
    return time(() => matrix.multiply(x, y), 15, Math.ceil(1e8 / values.length / world.size));
  },
  traffic(file) {
    const graph = readGraph(world, file);
    const coordinates = new Float64Array(3 * graph.vertices.count).map((_, i) => Math.sin(i * i + world.rank));
    const matrix = DistributedMatrix.fromTriplets(stencil(64, 7));
    const b = new Float64Array(matrix.rows.count).fill(1);
    const cg = (maxIterations: number): number[] =>
      trafficOf(() => solve(matrix, b, { method: "cg", maxIterations, tolerance: 0 }));
    const [shorter, longer] = [cg(5), cg(6)];
    return {
      "graph, k = 64": trafficOf(() => partition(graph, { k: 64, preset: "fast" })),
      "RCB, k = 64": trafficOf(() => partitionPoints(world, { coordinates, dimension: 3 }, { k: 64 })),
      "CG step, 64³ unknowns": longer.map((amount, i) => amount - shorter[i]),
    };
  },
};

const [task, ...words] = process.argv.slice(2);
const result = TASKS[task](...words);
if (world.rank === 0) console.log(JSON.stringify(result));
