// Solves -Δu = f on the unit square with linear triangles, on ever finer meshes, and prints the order of convergence.
//
//   node examples/poisson.js
//   kerf launch -n 4 examples/poisson.js
//   mpirun -n 4 node examples/poisson.js
//   mpirun -n 4 node examples/poisson.js "-ksp_type cg -pc_type gamg"    (on PETSc, with these options)

import {
  connect,
  DistributedMatrix,
  DistributedMesh,
  DistributedVector,
  IdMap,
  partition,
  solve,
} from "kerf/distributed";

const world = connect();
const petsc = process.argv[2];
/** @type {import("kerf/distributed").DistributedSolveOptions} */
const solver = petsc === undefined ? { method: "cg", preconditioner: "ic0" } : { petsc };

/** @type {(x: number, y: number) => number} The known solution, which is 0 on the boundary. */
const exact = (x, y) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
/** @type {(x: number, y: number) => number} */
const source = (x, y) => 2 * Math.PI ** 2 * exact(x, y);
/** @type {(x: number, y: number) => boolean} */
const isOnBoundary = (x, y) => x * (1 - x) * y * (1 - y) === 0;

/**
 * Each rank makes a run of the squares and a run of the nodes, so that none ever holds the whole mesh.
 *
 * @param {number} side
 * @returns {DistributedMesh}
 */
function makeMesh(side) {
  /** @type {(count: number) => number[]} */
  const runOf = (count) => Array.from(IdMap.even(world, count).ids(), Number);
  const row = side + 1;
  const coordinates = runOf(row * row).flatMap((node) => [(node % row) / side, Math.floor(node / row) / side]);
  const nodes = runOf(side * side).flatMap((square) => {
    const corner = square + Math.floor(square / side);
    return [corner, corner + 1, corner + row + 1, corner, corner + row + 1, corner + row];
  });
  return DistributedMesh.fromCells(world, { shape: "triangle", nodes, coordinates, coordinatesPerNode: 2 });
}

/**
 * The stiffness matrix and the load. Nodes on the boundary keep only their diagonal entry, which holds them at 0.
 *
 * @param {DistributedMesh} mesh
 * @returns {{ matrix: DistributedMatrix<false>, load: Float64Array }}
 */
function assemble({ local, localNodes, nodes, plan }) {
  const places = local.coordinates ?? [];
  const ids = localNodes.ids();
  /** @type {{ rowIds: bigint[], columnIds: bigint[], values: number[] }} */
  const entries = { rowIds: [], columnIds: [], values: [] };
  const localLoad = new Float64Array(local.numNodes);
  for (let cell = 0; cell < local.numCells; cell++) {
    const corners = [...local.cells.nodes.subarray(3 * cell, 3 * cell + 3)];
    const [x, y] = [0, 1].map((axis) => corners.map((node) => places[3 * node + axis]));
    const [dx, dy] = [x, y].map((along) => along.map((_, i) => along[(i + 2) % 3] - along[(i + 1) % 3]));
    const area = Math.abs(dx[0] * dy[1] - dx[1] * dy[0]) / 2;
    const isFree = corners.map((_, i) => !isOnBoundary(x[i], y[i]));
    for (let i = 0; i < 3; i++) {
      if (isFree[i]) localLoad[corners[i]] += (source(x[i], y[i]) * area) / 3;
      for (let j = 0; j < 3; j++) {
        if (i !== j && !(isFree[i] && isFree[j])) continue;
        entries.rowIds.push(ids[corners[i]]);
        entries.columnIds.push(ids[corners[j]]);
        entries.values.push((dx[i] * dx[j] + dy[i] * dy[j]) / (4 * area));
      }
    }
  }
  const load = plan.scatter(localLoad, new Float64Array(nodes.count));
  return { matrix: DistributedMatrix.fromTriplets({ rows: nodes, ...entries }), load };
}

let previous = 0;
for (const side of [16, 32, 64, 128]) {
  const strips = makeMesh(side);
  const { parts, cut } = partition(strips.dualGraph());
  const { mesh } = strips.redistribute(parts);
  const { matrix, load } = assemble(mesh);
  const { x, iterations } = solve(matrix, load, { ...solver, tolerance: 1e-10 });

  const places = mesh.coordinates ?? [];
  const errors = x.local.data.map((u, node) => u - exact(places[3 * node], places[3 * node + 1]));
  const [error] = DistributedVector.view(mesh.nodes, errors).norm(Infinity);
  const order = previous > 0 ? `, order ${Math.log2(previous / error).toFixed(2)}` : "";
  const work = `${mesh.cells.globalCount} cells, cut ${cut}, ${iterations} iterations`;
  if (world.rank === 0) console.log(`${work}, error ${error.toExponential(2)}${order}`);
  previous = error;
}
