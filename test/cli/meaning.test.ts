// What the command line makes of a matrix and of cells. test/capi/parity.test.ts sets it against the other interfaces.

import { expect, test } from "vitest";
import { file, kerf } from "../support/files.js";
import { cellsOf } from "../support/meaning.js";

const ring = (weight) =>
  file("a.mtx", `%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n2 1 50\n3 2 ${weight}\n4 3 50\n4 1 2\n`);
const cutOf = (...words) => JSON.parse(kerf("partition", ...words, "-k", 2, "--json").stdout).cut;

test("an adjacency matrix keeps its weights, and the flags settle signed edges", () => {
  expect([cutOf(ring(3)), cutOf(ring(3), "--unweighted"), cutOf(ring(-3), "--weighted")]).toEqual([5, 2, 2]);
  expect(kerf("partition", ring(3), "-k", 2).stdout).toMatch(/the entries are the weights/);
  const refusal = { status: 2, stderr: expect.stringMatching(/negative.*--weighted.*--unweighted/) };
  expect(kerf("partition", ring(-3), "-k", 2)).toMatchObject(refusal);
  expect(kerf("partition", ring(3), "-k", 2, "--weighted", "--unweighted").status).toBe(2);
});

test.each([1, 2])("tetrahedra of order %i are joined by their faces", (order) => {
  const lines = cellsOf("tetrahedron", 2, order).map(({ nodes }) => nodes.map((node) => node + 1).join(" "));
  const halves = file("a.part", lines.map((_, cell) => (cell < 24 ? "0\n" : "1\n")).join(""));
  const { stdout } = kerf("evaluate", file("a.mesh", `48\n${lines.join("\n")}\n`), halves, "--json");
  expect(JSON.parse(stdout).cut).toBe(8);
});
