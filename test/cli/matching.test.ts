import { expect, test } from "vitest";
import { partitionPoints, readCutTree, readPoints } from "../../lib/index.js";
import { file, kerf } from "../support/files.js";

const json = (...words) => JSON.parse(kerf(...words, "--json").stdout);
const refusal = (message) => ({ status: 2, stderr: expect.stringMatching(message) });
/** Two triangles and a bridge, with the ids that `id` gives. */
const triangles = (id = String) =>
  file("a.csv", `source,target\n${"0,1 1,2 2,0 2,3 3,4 4,5 5,3".replace(/\d/g, (v) => id(+v)).replaceAll(" ", "\n")}`);
const shuffled = (id, separator = ",") =>
  [0, 3, 1, 4, 2, 5].map((v) => [id(v), v < 3 ? v + 0.5 : v + 20.5, 0.25 * v].join(separator)).join("\n");

test.each([
  ["from 0", String],
  ["from 1", (v) => v + 1],
  ["that are names", (v) => `n${v}`],
])("coordinates are matched by ids %s", (_, id) => {
  for (const text of [`id,x,y\n${shuffled(id)}`, shuffled(id, " ")])
    expect(json("partition", triangles(id), "-k", 2, "--coordinates", file("p.txt", text)).cut).toBe(1);
});

test("coordinates that lack a vertex, or the names of all, are refused", () => {
  const run = (graph, text) => kerf("partition", graph, "-k", 2, "--coordinates", file("p.csv", text));
  expect(run(triangles(), `id,x,y\n${shuffled((v) => 2 * v)}`)).toMatchObject(refusal(/no point for the vertex 1/));
  const named = triangles((v) => `n${v}`);
  expect(run(named, `x,y\n${"1,2\n".repeat(6)}`)).toMatchObject(refusal(/vertex "n0".*--id-column/));
});

test("fixed vertices are matched by id, unless the ids may count from 0 or from 1", () => {
  const [fixed, output] = [file("f.csv", "node,part\n1,1\n4,0\n"), file("out")];
  kerf("partition", triangles(), "-k", 2, "--fixed", fixed, "--output", output);
  expect(readPoints(output).coordinates.join("")).toBe("111000");
  const metis = file("a.graph", "6 0\n\n\n\n\n\n\n");
  expect(kerf("partition", metis, "-k", 2, "--fixed", fixed)).toMatchObject(refusal(/from 0 or from 1/));
});

test("parts that start at 1 are refused, unless k says that part 0 is empty", () => {
  const parts = file("a.part", "1\n1\n1\n2\n2\n2\n");
  for (const flags of [[], ["-k", 2]])
    expect(kerf("partition", triangles(), "--improve", parts, ...flags)).toMatchObject(refusal(/parts start at 1/));
  expect(json("partition", triangles(), "--improve", parts, "-k", 3).k).toBe(3);
});

test("named latitudes and longitudes are on a sphere, unless --no-sphere is given", () => {
  const places = file("a.csv", `lon,lat\n${[179.5, -179.5, 170.5, 171.5, -170.5, -171.5].join(",-17\n")},-17\n`);
  const isOnSphere = (...flags) => {
    const tree = file("tree.json");
    expect(kerf("partition", places, "-k", 3, "--tree", tree, ...flags).stderr).toBe("");
    return readCutTree(tree).sphere;
  };
  expect([isOnSphere(), isOnSphere("--no-sphere")]).toEqual([true, false]);
  const { parts } = partitionPoints(readPoints(places), { k: 3 });
  expect(parts[0]).toBe(parts[1]);
});

test("on a sphere, X is the longitude", () => {
  const [places, tree] = [file("a.csv", "X,Y\n-122.5,37.5\n-74,40.5\n-118,34\n-71,42.5\n"), file("tree.json")];
  kerf("partition", places, "-k", 2, "--sphere", "--tree", tree);
  const { parts } = partitionPoints(readPoints(places), { k: 2, sphere: true });
  expect([readCutTree(tree).partOf([36, -120]), readCutTree(tree).partOf([41, -72])]).toEqual([parts[0], parts[1]]);
  expect(parts[0]).not.toBe(parts[1]);
});

test("whole numbers under R's X1 and X2 may be points or edges", () => {
  const table = file("a.csv", "X1,X2\n0,1\n1,2\n2,3\n");
  expect(kerf("partition", table, "-k", 2)).toMatchObject(refusal(/may hold points or edges; say --format/));
  expect(json("partition", table, "-k", 2, "--format", "edgelist").cut).toBe(1);
});
