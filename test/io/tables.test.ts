import { describe, expect, test } from "vitest";
import { readGraph, readingOf, readPoints } from "../../lib/index.js";
import { formatOf } from "../../lib/io/formats.js";
import { file } from "../support/files.js";
import { edgesOf, expectError, quietly } from "../support/judge.js";

const ENDS = [
  [0, 1],
  [0, 2],
  [1, 2],
  [2, 3],
  [1, 4],
  [3, 4],
];
const NAMES = "ann bob cyd dan eve".split(" ");
const WEIGHTED = ENDS.map(([u, v], e) => `${u}-${v}:${e + 0.5}`).sort();
const PLAIN = ENDS.map(([u, v]) => `${u}-${v}:1`).sort();

/** A line for each edge. In `form`, i and n are its number from 0 and from 1, u and v its ends, U and V their names, and w its weight. */
const rows = (form) =>
  ENDS.map(
    ([u, v], i) =>
      `${form.replace(/\b[inuvUVw]\b/g, (key) => ({ i, n: i + 1, u, v, U: NAMES[u], V: NAMES[v], w: i + 0.5 })[key])}\n`,
  ).join("");
const numbered = (graph) =>
  edgesOf(graph)
    .map((edge) => edge.replace(/[a-z]+/g, (name) => NAMES.indexOf(name)))
    .sort();
const read = (text, options) => quietly(() => readGraph(file("a.txt", text), options));
const warningsOf = (input) => readingOf(input).warnings.join("\n");

describe("edge lists", () => {
  test.each([
    ["pandas' row numbers between tabs", `\tsource\ttarget\tweight\n${rows("i\tu\tv\tw")}`, WEIGHTED],
    ["those between spaces", ` weight target source\n${rows("i w V U")}`, WEIGHTED],
    ["those of a table that was saved twice", `,Unnamed: 0,a,b,w\n${rows("i,i,u,v,w")}`, WEIGHTED],
    ["those with no header, before names", rows("i,U,V,w"), WEIGHTED],
    ["R's row names", `"von" "nach"\n${rows('"n" u v')}`, PLAIN],
    ["names with spaces between tabs", `Node A\tNode B\tEdge weight\n${rows("u\tv\tw")}`, WEIGHTED],
    ["NumPy's header", `# weight,src,dst\n${rows("w,u,v")}`, WEIGHTED],
    ["decimal commas between tabs", rows("U\tV\tw").replaceAll(".", ","), WEIGHTED],
    ["a column of text with other separators and lines", `from,to,tags\n${rows('U,V,"a;b\nc"')}`, PLAIN],
    ["a third column of text", rows("u v friend"), PLAIN],
    ["titles", `Our survey\nMarch 2020\n\nsource,target,year\n${rows("U,V,2020")}`, PLAIN],
    ["a header that is repeated", `from,to\n${rows("U,V").replace("\n", "\nfrom,to\n")}`, PLAIN],
  ])("are read without a doubt with %s", (_, text, edges) => {
    const graph = read(text);
    expect([numbered(graph), warningsOf(graph), formatOf(file("a.csv", text)).name]).toEqual([edges, "", "edgelist"]);
  });

  test.each([
    [
      `Von;Nach;Stärke\n${rows("U;V;w")}`,
      WEIGHTED,
      /column 3 \("Stärke"\) is taken for the weights/,
      { weightColumn: "stärke" },
    ],
    [`source,target,km\n${rows("u,v,w")}`, PLAIN, /numbers in column 3 \("km"\) are left out/, { weighted: false }],
    [
      `0,1,2\n${rows("u,v,w")}`,
      WEIGHTED,
      /"0,1,2" is taken for a header.*--no-header/,
      { header: true, weightColumn: 3 },
    ],
    [rows("i,u,v,w"), WEIGHTED, /columns 2 and 3, because column 1 numbers the rows.*--ends/, { ends: [2, 3] }],
    [`gene1 gene2\n${rows("U V")}`, PLAIN, /taken for a header, because its names are a pair/, { header: true }],
    [`X1,X2\n${rows("u,v")}`, PLAIN, /are named as axes; say --format edgelist/, { format: "edgelist" }],
    [rows("U knows V"), PLAIN, /columns 1 and 3, which have the same names/, { ends: [1, 3] }],
    [`5 6\n${rows("u v")}`, PLAIN, /"5 6" at the top is taken for the size of the graph/, { header: true }],
    [`5\n6\n${rows("u v w")}`, WEIGHTED, /"5 6" at the top is taken for the size/, { format: "edgelist" }],
  ])("%j has a warning, which options settle", (text, edges, warning, options) => {
    const [guessed, told] = [read(text), read(text, options)];
    expect([numbered(guessed), numbered(told), warningsOf(told)]).toEqual([edges, edges, ""]);
    expect(warningsOf(guessed)).toMatch(warning);
  });

  test.each([
    [`who,whom\n${rows("U,V")}`, /"who" and "whom" in the first row occur nowhere else.*--header/],
    [rows("u v 1700000000"), /column 3 is taken for the weights, but seems to hold Unix times.*--unweighted/],
    [`${rows("U V")}#tag ann\n`, /line 7 is left out as a comment/],
    [`${rows("u,v")}NA,3\n`, /"NA" is taken for the name of a vertex/],
    [`${rows("U,V")}Ann,eve\n`, /"ann" and "Ann" are taken for two vertices/],
    ["0,1\n1,2\n2,3\n3,1\n", /"0,1" is taken for an edge, but pandas.*0 occurs nowhere else.*--header/],
    [`0 1 2\n${rows("u v n")}`, /"0 1 2" is taken for an edge, but pandas.*listed twice.*--header/],
    ["0\t1\t2\n0\t2\t5\n1\t2\t1\n2\t3\t1\n", /"0 1 2" is taken for data, but pandas.*--header/],
    [`${rows("U,V")}#12,ann\n`, /line 7 is left out as a comment/],
    [
      "start,end\nend,mid\nmid,start\n",
      /taken for a header, because it has the usual names, although they occur again/,
    ],
    ["from;to;weight\n1;2;1.250\n2;3;80\n", /column 3 \("weight"\) are taken for decimal points/],
    ["10 20\n11 21\n12 22\n13 23\n", /hardly any two edges share a vertex/],
  ])("%j is read as it stands, with a warning", (text, warning) => {
    expect(warningsOf(read(text))).toMatch(warning);
  });

  test("counts keep isolated vertices, and a first edge that looks like them can be kept", () => {
    expect(read(`7 6\n${rows("u v")}`)).toMatchObject({ numVertices: 7, numEdges: 6 });
    expect(read(`7 6\n${rows("u v")}`, { header: false }).numEdges).toBe(7);
  });

  test("a name may begin with # between spaces, where a comment would leave no edge", () => {
    expect(edgesOf(read("a #b\n#b c # a remark\n# another\n"))).toEqual(["#b-c:1", "a-#b:1"]);
  });

  test("the facts name each column, and a warning is also a process warning", () => {
    const [path, emitted] = [file("a.csv", `;a;b;km;note\n${rows("i;U;V;w;x")}`), []];
    const reading = readingOf(quietly(() => readGraph(path), emitted));
    expect(reading).toEqual({
      format: "edgelist",
      header: true,
      separator: ";",
      columns: [
        { number: 1, name: "" },
        { number: 2, name: "a", role: "source" },
        { number: 3, name: "b", role: "target" },
        { number: 4, name: "km", role: "weight" },
        { number: 5, name: "note" },
      ],
      remarks: [],
      warnings: emitted,
    });
    expect(emitted).toHaveLength(1);
  });

  test("naming a column implies a header, and a separator can be given", () => {
    expect(numbered(read(`who:whom\n${rows("U:V")}`, { ends: ["who", "whom"], separator: ":" }))).toEqual(PLAIN);
  });

  test.each([
    ["a\tb\tw\tn\nx\ty\t1\t2\n\ty\t3\t4\n", {}, "INVALID_FILE", /line 3: expected the two ends of an edge/],
    [`9 9\n${rows("u v w")}`, {}, "INVALID_FILE", /"9 9" is too short for an edge/],
    ["a,b\n1,2\n", { ends: ["a", "c"] }, "INVALID_ARGUMENT", /has no column "c"; it has the columns "a", "b"/],
    ["1,2\n", { weightColumn: 3 }, "INVALID_ARGUMENT", /has no column 3; it has 2 columns and no header/],
    ["1,2\n", { ends: [0, 1] }, "INVALID_ARGUMENT", /a name, or a number from 1/],
    ["1,2\n", { ends: [1, 1] }, "CONFLICTING_CONSTRAINTS", /need a column each/],
  ])("%j with %j is refused", (text, options, code, message) => {
    expectError(() => read(text, options), code, message);
  });
});

describe("points", () => {
  const points = (text, options) => quietly(() => readPoints(file("a.txt", text), options));
  const coordinates = Float64Array.from(ENDS.flatMap(([u], i) => [i + 0.5, u + 0.25]));

  test.each([
    `stop_id,stop_name,stop_lat,stop_lon\n${rows("n,Stop n,w,u.25")}`,
    `Ort;Hoch;Rechts\n${rows("Ort n;w;u.25").replaceAll(".", ",")}`,
    `# x y\n${rows("w u.25")}`,
    `"","X","x","y"\n${rows('"n",n,w,u.25')}`,
    `label,centreY,centreX,size\n${rows("a,u.25,w,v")}`,
    rows("C w u.25"),
    `6\n${rows("w u.25")}`,
    `2\n6\n${rows("i w u.25")}`,
  ])("%j is known for points, and read without a doubt", (text) => {
    const table = points(text);
    expect([table.coordinates, warningsOf(table), formatOf(file("a.csv", text)).name]).toEqual([
      coordinates,
      "",
      "points",
    ]);
  });

  test("colours after x, y and z are left out, and so is a column that numbers the rows, each with a warning", () => {
    const [cloud, counted] = [points(rows("w u.25 v.5 255 u 0")), points(rows("n w u.25"))];
    expect([cloud.dimension, counted.coordinates]).toEqual([3, coordinates]);
    expect(warningsOf(cloud)).toMatch(/from columns 1, 2 and 3 of 6; name them with --axes/);
    expect(warningsOf(counted)).toMatch(/from columns 2 and 3 of 3/);
  });

  test("options name the axes, the weights and the ids", () => {
    const table = points(`p,q,r,s,t\n${rows("u.25,v,k-n,w,2")}`, {
      axes: ["s", 1],
      weightColumn: ["t", "q"],
      idColumn: "r",
    });
    expect(table).toMatchObject({
      coordinates,
      weightsPerPoint: 2,
      ids: ENDS.map(() => expect.stringMatching(/^k-\d$/)),
    });
    expect([...table.weights.subarray(0, 4)]).toEqual([2, 1, 2, 2]);
    expect(points(`x,y,weight\n${rows("w,u,v")}`, { weighted: false }).weights).toBeUndefined();
  });

  test("a header says which axes are latitude and longitude", () => {
    expect(points(`lng,lat\n${rows("w,u")}`).geographic).toEqual({ latitude: 1, longitude: 0 });
  });
});

describe("what only looks doubtful", () => {
  test.each([
    ["a path from 0", "0,1\n1,2\n2,3\n3,4\n", 4],
    ["a path that counts down", "5 4\n4 3\n3 2\n2 1\n1 0\n", 5],
    ["a first edge of weight 2", "0 1 2\n0 2 5\n1 2 1\n2 3 4\n", 4],
    ["an edge that is struck out", "1,2\n#2,4\n2,3\n", 2],
  ])("has no warning: %s", (_, text, numEdges) => {
    const graph = read(text);
    expect([graph.numEdges, warningsOf(graph)]).toEqual([numEdges, ""]);
  });

  test("R's V1 and V2 are a header, also above numbered names", () => {
    expect(read("V1,V2\nn1,n2\nn2,n3\n").labels).toEqual(["n1", "n2", "n3"]);
  });

  test("a matrix that pandas saved without its index has numbers for names", () => {
    const graph = read("1,3,2,7,5\n0,1,0,0,1\n1,0,1,0,0\n0,1,0,1,0\n0,0,1,0,1\n1,0,0,1,0\n");
    expect([graph.labels.join(), graph.numEdges, warningsOf(graph)]).toEqual(["1,3,2,7,5", 5, ""]);
  });
});

describe("rows of points", () => {
  const points = (text, options) => quietly(() => readPoints(file("a.txt", text), options));

  test("may be longer than the usual sample", () => {
    const row = (i) => Array.from({ length: 1536 }, (_, a) => Math.sin(i + a).toExponential(18)).join(" ");
    expect(points([1, 2, 3].map(row).join("\n"))).toMatchObject({ numPoints: 3, dimension: 1536 });
    const outline = `"POLYGON((${"1.5 2.5,".repeat(4000)}))"`;
    expect([...points(`shape,lat,lon\n${outline},1,2\n${outline},3,4\n`).coordinates]).toEqual([1, 2, 3, 4]);
  });

  test("that are left out for a name with a # get a warning", () => {
    const table = (name) => points(`shop,x,y\nA,1,2\n${name},3,4\nC,5,6\n`);
    expect(warningsOf(table("#2 Main Street"))).toMatch(/line 3 is left out as a comment.*quotes/);
    expect([table('"#2 Main Street"').numPoints, warningsOf(table("# B"))]).toEqual([3, ""]);
  });

  test("of whole numbers under X1 and X2 may be edges", () => {
    const text = `X1,X2\n${rows("u,v")}`;
    expect(warningsOf(points(text))).toMatch(/X1,X2 are taken for coordinates/);
    expect(warningsOf(points(text, { format: "points" }))).toBe("");
  });

  test("may be atoms that go by number, of which the first is at the origin", () => {
    expect(points("2\n\n8 0 0 0\n1 0.96 0 0\n")).toMatchObject({ numPoints: 2, dimension: 3 });
  });
});

test("the top of a wide table from pandas shows whether it holds points or a matrix", () => {
  const formatFor = (width, entry, corner = [""]) => {
    const columns = [...Array(width).keys()];
    const body = columns
      .slice(0, width > 64 ? 5 : 20)
      .map((i) => [...corner.map(() => i), ...columns.map((j) => entry(i, j))]);
    return formatOf(file("a.csv", [[...corner, ...columns], ...body].join("\n"))).name;
  };
  const feature = (i, j) => 2 + Math.sin(7 * i + j);
  expect([formatFor(64, feature), formatFor(900, feature), formatFor(900, feature, [])]).toEqual(
    Array(3).fill("points"),
  );
  for (const width of [2500, 4096]) expect(formatFor(width, (i, j) => Number(j === i + 1))).toBe("adjacency");
});
