import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readGraph, readHypergraph, readingOf, readPartition, readPoints } from "../../lib/index.js";
import { formatOf } from "../../lib/io/formats.js";
import { file } from "../support/files.js";
import { edgesOf, expectError, netsOf, quietly } from "../support/judge.js";
import { GRAPH_FILES, POINT_FILES } from "./samples.js";

const read = (name, text, options) => quietly(() => readGraph(file(name, text), options));

describe.each(Object.entries(GRAPH_FILES))("%s", (format, [name, text]) => {
  const edges = format === "adjlist" ? ["0-1:1", "1-2:1", "2-3:1"] : ["0-1:2", "1-2:3", "2-3:4"];
  test("is known and read, also from Windows and gzipped", () => {
    const windows = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    for (const content of [text, windows, gzipSync(text)]) {
      const graph = read(name, content);
      expect([readingOf(graph).format, edgesOf(graph), graph.labels]).toEqual([format, edges, undefined]);
    }
  });

  test("is read without a doubt once it is named", () => {
    expect(readingOf(read("a.dat", text, { format })).warnings).toEqual([]);
  });
});

test.each([
  ["a.txt", "(0, 0) (0, 1) {}\n#b (0, 0) {}\n", ["(0, 0)-#b:1", "(0, 0)-(0, 1):1"]],
  ["a.csv", "New York,Rome,{'weight': 2, 'by': 'air'}\nRome,Oslo,{}\n", ["New York-Rome:2", "Rome-Oslo:1"]],
  ["a.txt", "p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", ["0-1:1", "1-2:1"]],
  ["a.gr", "p tw 3 2\n1 2\n2 3\n", ["0-1:1", "1-2:1"]],
  ["a.min", "p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 7 1\n", ["0-1:7"]],
  ["out.a", "% bip unweighted\n1 1\n1 2\n2 2\n", ["L1-R1:1", "L1-R2:1", "L2-R2:1"]],
  ["a.net", '*vertices 3\n1 "New York"\n2 #b\n3 c\n*Edgeslist\n1 2 3\n', ["New York-#b:1", "New York-c:1"]],
  ["a.net", "*Vertices 2\n*Matrix\n0 5\n5 0\n", ["0-1:5"]],
  ["a.net", "*Vertices 3 1\n*Matrix\n0 2\n", ["0-2:2"]],
  ["a.net", "a b\nb c\n", ["a-b:1", "b-c:1"]],
  ["a.net", "Exported network\n*Vertices 2\n*Edges\n1 2 5\n*Partition p\n*Vertices 2\n1\n2\n", ["0-1:5"]],
  ["a.sif", "7\tpp\t8\t9\n8\tpd\tan enzyme\n", ["7-8:1", "7-9:1", "8-an enzyme:1"]],
  [
    "a.graphml",
    '<graphml><key id="w" for="edge" attr.name="weight"/><graph><node id="a"/><node id="b"/><edge source="a" target="b"><data key="w"/></edge></graph></graphml>',
    ["a-b:1"],
  ],
  ["a.grf", "0\n2 2\n0 100\n70 1 50\n50 1 70\n", ["70-50:1"]],
  ["a.csv", "Trade\n;a;b;c\na;;1,5;\nb;1,5;;2\n;;;\nc;;2;\n", ["a-b:1.5", "b-c:2"]],
  ["a.txt", '"a" "b" "c"\n"a" 0 1 1\n"b" 1 0 0\n"c" 1 0 0\n', ["a-b:1", "a-c:1"]],
  ["a.csv", "a,b,c\nFalse,True,False\nTrue,False,True\nFalse,True,False\n", ["a-b:1", "b-c:1"]],
])("%s with %j is read", (name, text, edges) => {
  expect(edgesOf(read(name, text))).toEqual(edges);
});

test("vertices keep their weights, and stay if they have no edge", () => {
  const weighed =
    '<key id="w" for="node" attr.name="weight"/><graph><node id="a"><data key="w">5</data></node><node id="b"/></graph>';
  for (const text of ["p edge 2 0\nn 1 5\n", `<graphml>${weighed}</graphml>`, "0\n2 0\n0 001\n5 0\n1 0\n"])
    expect([...read("a.txt", text).vertexWeights]).toEqual([5, 1]);
  expect(read("a.adjlist", "a b\nb\nc\n").labels).toEqual(["a", "b", "c"]);
});

test("an attribute is the weight if it is called so or named, and one that may be must be settled", () => {
  const text = "0 1 {'km': 2.5}\n1 2 {'km': 4}\n";
  expect(readingOf(read("a.txt", text)).remarks.join()).toMatch(/every edge weighs 1; --weight-column .* "km"/);
  expectError(
    () => read("a.txt", "0 1 {'score': 2}\n"),
    "INVALID_FILE",
    /"score" may hold the weights; .*--weight-column/,
  );
  expect(edgesOf(read("a.txt", text, { weightColumn: "km" }))).toEqual(["0-1:2.5", "1-2:4"]);
  expectError(() => read("a.txt", text, { weightColumn: "m" }), "INVALID_ARGUMENT", /no edge .* "m"; they have "km"/);
});

test("an option that the format has no use for gets a warning", () => {
  expect(readingOf(read("a.graph", "2 1\n2\n1\n", { header: true })).warnings.join()).toMatch(
    /--header has no effect on a METIS/,
  );
});

test.each([
  ["p edge 3 3\ne 1 2\ne 2 3\n", /line 1: the header gives 3 edges, but the file lists 2/],
  ["p edge 3 1\ne 1 4\n", /line 2: a vertex must be a whole number from 1 to 3/],
  ["0 1 {}\n1 2 {'weight': -1}\n", /line 2: the weight of an edge/],
  ["0 1 {}\n1 2 {'weight': 1\n", /line 2: expected two vertices and a dictionary/],
  ["% sym unweighted\n% 5 3 3\n1 2\n2 3\n", /gives 5 edges, but the file ends after 2/],
  ["*Vertices 2\n*Edges\n1 2\n*Network b\n*Vertices 2\n", /line 4: the file holds more than one network/],
  ["0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n", /may be an adjacency matrix; say --format/],
  ["*Vertices 2\n*Edges\n0 1\n", /line 3: .*ids start at 1/],
  ["0\n2 1\n0 000\n1 1\n0\n", /line 4: the edge \(0, 1\) must be the same from both ends/],
  ['<graphml><graph>\n<node id="a"/>\n', /line 3: the XML is not well-formed/],
  ['<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>', /"b", which is not declared/],
  ["<graphml><graph><hyperedge/></graph></graphml>", /no hyperedges/],
  [
    '<!DOCTYPE graphml [<!ENTITY a "aaaa">]>\n<graphml><graph><node id="&a;"/></graph></graphml>',
    /line 2: .*undefined entity/,
  ],
  ["5 3\n2 3 4\n1\n", /it was taken for a METIS graph; --format names another/],
])("%j is refused with its place", (text, message) => {
  expectError(() => read("a.txt", text), "INVALID_FILE", message);
});

test.each([
  ["PK\x03\x04\0\0[Content_Types].xml", /a spreadsheet.*save it as CSV/],
  ["\x93NUMPY\x01\0", /NumPy array.*numpy.savetxt/],
  [`${"a.txt".padEnd(257, "\0")}ustar\0`, /a tar archive/],
  ["CDF\x02\0\0", /Exodus.*meshio convert/],
  ["\x89HDF\r\n\x1a\n\0CGNSLibraryVersion", /a CGNS file/],
  ['Creator "x"\ngraph\n[\n node [ id 0 ]\n]\n', /a GML graph.*networkx/],
  ["/* by hand */\ngraph {\n a -- b\n}\n", /a Graphviz graph/],
  ['<?xml version="1.0"?>\n<gexf/>', /a GEXF graph/],
  ["Title   Key\n  3  1  1  1\nRUA    2  2  2  0\n(8I10)  (8I10)\n", /Harwell-Boeing.*hb_read/],
  ["    -1\n  2411\n         1         1         1        11\n", /universal file \(UNV\).*Gmsh/],
  ["$ a bracket\nID A,B\nSOL 101\nCEND\nBEGIN BULK\n", /a Nastran deck/],
  ["GRID           1              0.      0.      0.\n", /a Nastran deck/],
  ["$# by LS-PrePost\n*KEYWORD\n*NODE\n       1 0.0 0.0 0.0\n", /an LS-DYNA deck/],
  ["mesh3d\ndimension\n3\ngeomtype\n0\n", /a Netgen mesh/],
  ['TITLE = "wing"\nVARIABLES = "X", "Y"\nZONE N=3, E=1\n', /a Tecplot file/],
  ['{"nodes": [], "links": []}', /JSON.*Graph.fromEdges/],
])("%j is refused by name, whatever its ending", (text, message) => {
  for (const reader of [readGraph, readPoints, readHypergraph])
    expectError(() => reader(file("a.csv", Buffer.from(text, "latin1"))), "INVALID_FILE", message);
});

test("lines that look like the comments of foreign formats take no time", () => {
  expect(read("a.txt", `${"# a # b \n".repeat(99)}${"c c \n".repeat(99)}c d\n`).numEdges).toBe(1);
});

test("a reader refuses what plainly holds something else, and names the right one", () => {
  expectError(
    () => readPoints(file("a.txt", GRAPH_FILES.dimacs[1])),
    "INVALID_FILE",
    /is a DIMACS graph; use readGraph/,
  );
  expectError(
    () => readGraph(file("a.hgr", "1 2\n1 2\n")),
    "INVALID_FILE",
    /named as an hMETIS hypergraph; use readHypergraph/,
  );
});

test.each([
  ["3 4\n1 2\n2 3 4\n1 4\n", "hmetis"],
  ["0 4 2 5\n0 1 2\n2 3\n", "patoh"],
  ["4 4\n2 4\n1 3\n2 4\n1 3\n", "metis"],
  ["4 4\n1 2\n2 3\n3 4\n1 3\n", "edgelist"],
  ["0 1 1\n1 2 1\n2 0 1\n", "edgelist"],
  ["0.5 1\n1.5 2\n", "points"],
])("%j with no telling name is %s", (text, format) => {
  expect(formatOf(file("a.txt", text)).name).toBe(format);
});

test("Chaco's numbers of vertices are METIS's sizes only if the format is named", () => {
  const text = "3 2 100\n1 2\n2 1 3\n3 2\n";
  expectError(() => read("a.graph", text), "INVALID_FILE", /Chaco's format 100.*--format chaco/);
  expect([...read("a.graph", text, { format: "metis" }).vertexSizes]).toEqual([1, 2, 3]);
  expect(read("a.graph", text, { format: "chaco" })).toMatchObject({ numEdges: 2, vertexSizes: undefined });
});

test("PaToH and hMETIS files may have several weights for each vertex", () => {
  const texts = ["1 3 2 4 3 2\n5 1 2\n6 2 3\n1 2 3\n4 5 6\n", "2 3 11\n5 1 2\n6 2 3\n1 2\n3 4\n5 6\n"];
  for (const hypergraph of texts.map((text) => file("a.hgr", text)).map(readHypergraph)) {
    expect(hypergraph).toMatchObject({ weightsPerVertex: 2, vertexWeights: Float64Array.of(1, 2, 3, 4, 5, 6) });
    expect(netsOf(hypergraph)).toEqual([
      { pins: [0, 1], weight: 5 },
      { pins: [1, 2], weight: 6 },
    ]);
  }
  expectError(
    () => readHypergraph(file("a.hgr", "1 2 10\n1 2\n1 2\n3\n")),
    "INVALID_FILE",
    /line 4: expected the weight/,
  );
  expectError(() => readHypergraph(file("a.u", "0 3 1 3\n0 1\n")), "INVALID_FILE", /3 pins, but the file lists 2/);
});

test.each(Object.entries(POINT_FILES))("points are read from %s", (format, text) => {
  const points = readPoints(file("a.xyz", text));
  expect([readingOf(points).format, ...points.coordinates.filter(Boolean)]).toEqual([format, 1.5, 2, 3, -4]);
});

test("the frames after the first of an XYZ file get a remark, and a short one is refused", () => {
  const points = quietly(() => readPoints(file("a.xyz", POINT_FILES.xyz.repeat(2))));
  expect(readingOf(points).remarks.join()).toMatch(/only the first frame .* line 5/);
  expectError(() => readPoints(file("a.xyz", "2\n\nO 0 0 0\n")), "INVALID_FILE", /2 atoms, but the file ends after 1/);
});

test("a partition file may have every field in quotes", () => {
  expect([...readPartition(file("a.part", '"1"\n"0"\n'))]).toEqual([1, 0]);
  for (const separator of "\t, ")
    expect([
      ...readPartition(file("a.part", `"b"${separator}"1"\n"a"${separator}"0"\n`), { labels: ["a", "b"] }),
    ]).toEqual([0, 1]);
});

test.each([
  "part\n1\n0\n2\n",
  ",part\n0,1\n1,0\n2,2\n",
  "\t0\n0\t1\n1\t0\n2\t2\n",
  '"","x"\n"1",1\n"2",0\n"3",2\n',
  "2\t2\n0\t1\n1\t0\n",
  "3 2\n1 1\n2 0\n",
  "2.0e+00 2.0e+00\n0.0e+00 1.0e+00\n1.0e+00 0.0e+00\n",
  "sep=;\nnode;part\n2;2\n0;1\n1;0\n",
  ",node,part\n0,2,2\n1,0,1\n2,1,0\n",
  "part;id\n2;2.0\n1;0.0\n0;1.0\n",
])("the partition file %j is matched by its ids", (text) => {
  expect([...readPartition(file("a.part", text), { numVertices: 3 })]).toEqual([1, 0, 2]);
});

test("a first 0 is pandas' header only if it is the one line too many", () => {
  const parts = (text, numVertices) => [...readPartition(file("a.part", text), { numVertices })];
  expect(parts("0\n1\n0\n2\n", 3)).toEqual([1, 0, 2]);
  expect(parts("0\n1\n0\n2\n", 4)).toEqual([0, 1, 0, 2]);
  expectError(() => parts("0\n1\n0\n2\n", 2), "INVALID_FILE", /line 4: expected the end of the file/);
  expectError(() => parts("1\n1\n0\n2\n", 3), "INVALID_FILE", /line 4: expected the end of the file/);
});

test("pandas' index is the order of the rows, unless it holds the labels", () => {
  const parts = (text, labels) => [...readPartition(file("a.part", text), { labels })];
  expect(parts(",part\n0,1\n1,0\n", ["1", "2"])).toEqual([1, 0]);
  expect(parts(",part\nb,1\na,0\n", ["a", "b"])).toEqual([0, 1]);
  expectError(() => parts("id,part\n0,1\n1,0\n", ["1", "2"]), "INVALID_FILE", /line 2: "0" is not a vertex/);
});

test("a graph and a hypergraph may have millions of isolated vertices", () => {
  const matrix = "%%MatrixMarket matrix coordinate pattern general\n5000000 5000000 1\n1 2\n";
  expect(read("a.mtx", matrix)).toMatchObject({ numVertices: 5e6, numEdges: 1 });
  expect(readHypergraph(file("a.hgr", "1 30000000\n1 2\n")).numVertices).toBe(3e7);
});

test("weights whose sum is not finite are refused", () => {
  expectError(() => read("a.edges", "0 1 1e308\n1 2 1e308\n"), "LIMIT_EXCEEDED", /weights of the edges are too large/);
  expectError(() => readHypergraph(file("a.hgr", "1 3 1\n1e308 1 2 3\n")), "LIMIT_EXCEEDED", /weights of the nets/);
});

test.each([
  "%%MatrixMarket matrix coordinate real general\n300000000 300000000 1\n1 2 1\n",
  "p edge 300000000 1\ne 1 2\n",
  "*Vertices 300000000\n*Edges\n1 2\n",
])("millions of vertices that %j never mentions are refused at once", (text) => {
  expectError(() => read("a.txt", text), "LIMIT_EXCEEDED", /300000000 vertices, but the file mentions at most 2/);
});
