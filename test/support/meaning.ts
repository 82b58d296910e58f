// Matrices and cells of each kind, as plain data that every interface can be given.

import { typeOf } from "../../lib/model/cell-types.js";
import { gridEdges, range } from "./inputs.js";

const SIZE = 36;
const ENDS = gridEdges(6);
const PAIRS = range(ENDS.length / 2).map((e) => ENDS.slice(2 * e, 2 * e + 2));
const ALL_PAIRS = range(SIZE).flatMap((v) => range(v).map((u) => [u, v]));

/** `entriesAt(u, v)` gives the entries (u, v) and (v, u). An entry is a row, a column, and a real and an imaginary part. */
function matrixOn(pairs, diagonal, entriesAt) {
  const beside = pairs.flatMap(([u, v]) => {
    const [forth, back = forth, imaginary = 0] = entriesAt(u, v);
    return [
      [u, v, forth, imaginary],
      [v, u, back, -imaginary],
    ];
  });
  return { size: SIZE, entries: [...beside, ...range(diagonal ? SIZE : 0).map((v) => [v, v, diagonal, 0])] };
}

/** Four clusters, of the vertices that are alike modulo 4. The first two are opposed. */
const correlation = (next) => (u, v) => [
  u % 4 === v % 4 ? 0.7 + next() / 9 : (u % 4) + (v % 4) === 1 ? -0.9 : (next() - 0.5) / 9,
];

export const MATRICES = {
  adjacency: (next) => matrixOn(PAIRS, 0, () => [1 + Math.floor(9 * next())]),
  ones: () => matrixOn(PAIRS, 3, () => [1]),
  arcs: (next) => matrixOn(PAIRS, 0, () => [1, Number(next() < 0.5)]),
  directed: (next) => matrixOn(PAIRS, 0, () => [next(), next() < 0.5 ? 0 : next()]),
  rounded: (next) => matrixOn(PAIRS, 0, () => [next()].flatMap((weight) => [weight, Math.fround(weight)])),
  repeats: (next) => matrixOn([...PAIRS, ...PAIRS.slice(20)], 0, () => [Math.floor(4 * next())]),
  similarity: (next) => matrixOn(ALL_PAIRS, 1, () => [next()]),
  laplacian: (next) => matrixOn(PAIRS, 4, () => [-next()]),
  padded: (next) => matrixOn(ALL_PAIRS, 4, (u, v) => [v - u === 1 || v - u === 6 ? -next() : 0]),
  scaled: (next) => matrixOn(PAIRS, 1, () => [0.6 * next() - 0.4]),
  convection: (next) => matrixOn(PAIRS, 0, () => [next(), -next()]),
  complex: (next) => matrixOn(PAIRS, 4, () => [3, 3, 4 * Math.round(next())]),
  signed: (next) => matrixOn(PAIRS, 0, () => [next() - 0.3]),
  correlations: (next) => matrixOn(ALL_PAIRS, 1, correlation(next)),
  thresholded: (next) =>
    matrixOn(ALL_PAIRS, 1, (u, v) => correlation(next)(u, v).map((r) => (Math.abs(r) > 0.04 ? r : 0))),
  full: (next) => matrixOn(ALL_PAIRS, SIZE, () => [-next()]),
};

function denseOf(size, entries) {
  const rows = range(size).map(() => range(size).map(() => [0, 0]));
  for (const [u, v, ...parts] of entries) rows[u][v] = rows[u][v].map((sum, i) => sum + parts[i]);
  return rows;
}

export function matrixMarket(size, entries, form = "coordinate") {
  const width = entries.some((entry) => entry[3]) ? 2 : 1;
  const dense = denseOf(size, entries);
  const lines =
    form === "array"
      ? [[size, size], ...range(size).flatMap((v) => dense.map((row) => row[v].slice(0, width)))]
      : [[size, size, entries.length], ...entries.map(([u, v, ...parts]) => [u + 1, v + 1, ...parts.slice(0, width)])];
  const banner = `%%MatrixMarket matrix ${form} ${width === 2 ? "complex" : "real"} general`;
  return `${banner}\n${lines.map((line) => line.join(" ")).join("\n")}\n`;
}

export function matrixTable(size, entries) {
  const rows = denseOf(size, entries).map((row, v) => [`v${v}`, ...row.map(([real]) => real)]);
  return `${[["", ...rows.map(([name]) => name)], ...rows].join("\n")}\n`;
}

/** The corners of a square or a cube count in binary, x first. */
const PIECES = {
  triangle: ["013", "032"],
  quadrilateral: ["0132"],
  tetrahedron: ["0137", "0157", "0237", "0267", "0457", "0467"],
  hexahedron: ["01324576"],
  prism: ["013457", "032476"],
};
const MIXTURES = { "mixed plane": ["triangle", "quadrilateral"], "mixed solid": ["prism", "hexahedron"] };

/** The cells of a square or a cube. Those of order 2 have a node on each edge too. */
export function cellsOf(kind, side, order = 1) {
  const shapes = MIXTURES[kind] ?? [kind];
  const numbers = new Map();
  const numberOf = (...corners) => {
    const key = corners.sort().join();
    return numbers.get(key) ?? numbers.set(key, numbers.size).get(key);
  };
  return range(side ** typeOf(shapes[0]).dimension).flatMap((box) => {
    const place = range(3).map((axis) => Math.floor(box / side ** axis) % side);
    const shape = shapes[(place[0] + place[1]) % shapes.length];
    return PIECES[shape].map((piece) => {
      const corners = [...piece].map((corner) => place.map((at, axis) => at + ((corner >> axis) & 1)).join(" "));
      const middles = order === 2 ? typeOf(shape).edges.map(([a, b]) => numberOf(corners[a], corners[b])) : [];
      return { shape, nodes: [...corners.map((corner) => numberOf(corner)), ...middles] };
    });
  });
}
