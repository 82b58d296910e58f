// Meshes of our own making.

import { vi } from "vitest";
import { Mesh } from "../../lib/mesh/index.js";
import { range } from "./inputs.js";

/** The corners of the unit square or cube, in Gmsh's order, and the ways to cut it. */
const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 0, 1],
  [1, 1, 1],
  [0, 1, 1],
];
const CUTS = {
  quadrilateral: ["0123"],
  triangle: ["012", "023"],
  hexahedron: ["01234567"],
  prism: ["012456", "023467"],
  tetrahedron: ["0126", "0236", "0376", "0746", "0456", "0516"],
};

/** Unit squares or cubes, x first, each cut into cells of one shape. */
export function block(shape, nx, ny = nx, nz = /tri|quad/.test(shape) ? 0 : nx) {
  const node = (x, y, z) => x + (nx + 1) * (y + (ny + 1) * z);
  const coordinates = range(nz + 1).flatMap((z) =>
    range(ny + 1).flatMap((y) => range(nx + 1).flatMap((x) => [x, y, z])),
  );
  const cuts = CUTS[shape].join("");
  const nodes = new Int32Array(nx * ny * Math.max(nz, 1) * cuts.length).map((_, i) => {
    const [cube, [dx, dy, dz]] = [Math.floor(i / cuts.length), CORNERS[cuts[i % cuts.length]]];
    return node((cube % nx) + dx, (Math.floor(cube / nx) % ny) + dy, Math.floor(cube / nx / ny) + dz);
  });
  return Mesh.fromCells({ coordinates, shape, nodes });
}

/** Two tetrahedra and a triangle on them, with tags out of order and with gaps. */
export const GMSH_22 = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
2 7 "the <wall> & co"
3 9 "fluid"
$EndPhysicalNames
$Nodes
5
50 0 0 0
7 1 0 0
9000000000 0 1 0
3 0 0 1
12 1 1 1
$EndNodes
$Elements
3
40 2 2 7 1 50 7 9000000000
21 4 2 9 2 50 7 9000000000 3
8 4 2 9 2 7 9000000000 3 12
$EndElements
`;

/** The same, with parametric nodes. */
export const GMSH_41 = `$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
2
2 7 "the <wall> & co"
3 9 "fluid"
$EndPhysicalNames
$Entities
0 0 1 1
1 0 0 0 1 1 0 1 7 0
2 0 0 0 1 1 1 1 9 1 1
$EndEntities
$Nodes
2 5 3 9000000000
2 1 1 3
50
7
9000000000
0 0 0 0.5 0.5
1 0 0 0.5 0.5
0 1 0 0.5 0.5
3 2 0 2
3
12
0 0 1
1 1 1
$EndNodes
$Elements
2 3 8 40
2 1 2 1
40 50 7 9000000000
3 2 4 2
21 50 7 9000000000 3
8 7 9000000000 3 12
$EndElements
`;

/** What a mesh means, whatever the order of its arrays. */
export function meaningOf(mesh) {
  const describe = ({ count, offsets, nodes, types, tags, entities }) =>
    range(count)
      .map((e) => {
        const own = [...nodes.subarray(offsets[e], offsets[e + 1])].map((node) => mesh.nodeTags[node]);
        return `${tags[e]}: type ${types[e]}, groups ${mesh.entities[entities[e]].groups}, nodes ${own}`;
      })
      .sort();
  const nodes = range(mesh.numNodes).map(
    (node) => `${mesh.nodeTags[node]}: ${mesh.coordinates?.subarray(3 * node, 3 * node + 3)}`,
  );
  return { cells: describe(mesh.cells), boundary: describe(mesh.boundary), nodes: nodes.sort(), groups: mesh.groups };
}

/** What `work` returns, and the warnings that it gives. */
export function warned(work) {
  const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  try {
    return [work(), spy.mock.calls.map(([message]) => message)];
  } finally {
    spy.mockRestore();
  }
}

/** A Gmsh file of points, and of elements that are each a type and its nodes from 0. */
export function gmshText(points, elements, tail = "") {
  const section = (name, rows) =>
    `$${name}\n${rows.length}\n${rows.map((row, i) => `${i + 1} ${row.join(" ")}\n`).join("")}$End${name}\n`;
  const rows = elements.map(([type, ...nodes]) => [type, 2, 0, 1, ...nodes.map((node) => node + 1)]);
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", points)}${section("Elements", rows)}${tail}`;
}

/** Two cubes in a row, a strip of 8 squares on their far edge, and 6 beams from its end. Three more elements lie on those. */
export function cantilever() {
  const solid = block("hexahedron", 2, 1, 1);
  const points = range(12).map((node) => [...solid.coordinates.subarray(3 * node, 3 * node + 3)]);
  const elements = [0, 8].map((start) => [5, ...solid.cells.nodes.subarray(start, start + 8)]);
  let [a, b] = [2, 5];
  for (const i of range(8)) {
    const next = points.push([3 + i, 0, 0], [3 + i, 1, 0]) - 2;
    elements.push([3, a, next, next + 1, b]);
    [a, b] = [next, next + 1];
  }
  elements.push([3, 0, 1, 4, 3], [1, a, b], [15, a]);
  for (const i of range(6)) {
    elements.push([1, b, points.length]);
    b = points.push([11 + i, 1, 0]) - 1;
  }
  return gmshText(points, elements);
}

/** Each element as its type and the places of its nodes, in no order. This survives a format without tags. */
export function geometryOf(mesh, kinds = ["cells", "boundary"]) {
  const place = (node) =>
    [...mesh.coordinates.subarray(3 * node, 3 * node + 3)].map((value) => Math.round(1e5 * value) + 0);
  const describe = ({ count, offsets, nodes, types }) =>
    range(count).map((e) => `${types[e]}: ${[...nodes.subarray(offsets[e], offsets[e + 1])].map(place).join(" ")}`);
  return kinds.flatMap((kind) => describe(mesh[kind])).sort();
}

/** The names of the groups of each element. */
export function groupsOf(mesh, elements = mesh.cells) {
  const nameOf = (dimension, tag) =>
    mesh.groups.find((group) => group.dimension === dimension && group.tag === tag)?.name ?? tag;
  return [...elements.entities].map((place) => {
    const { dimension, groups } = mesh.entities[place];
    return groups.map((tag) => nameOf(dimension, tag)).join();
  });
}

/** The mesh with a vector for each node and a label for each element. */
export function withData(mesh, name = "material") {
  const labels = (count, first) => [
    { name, components: 1, type: "int16", values: Float64Array.from(range(count), (e) => first - e) },
  ];
  return Mesh.adopt({
    ...mesh,
    nodeData: [{ name: "flow", components: 3, type: "float64", values: mesh.coordinates.map((value) => value / 3) }],
    cellData: labels(mesh.numCells, 0),
    boundaryData: labels(mesh.boundary.count, 1000),
  });
}
