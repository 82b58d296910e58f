import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readGraph, readHypergraph, readPartition } from "../../lib/index.js";
import { file, samples } from "../support/files.js";
import { range } from "../support/inputs.js";
import { edgesOf, expectError, netsOf, quietly } from "../support/judge.js";

const VARIANTS = {
  comments: (text) => text.replace(/(\S)\n/g, "$1 % a remark\n").replace(/\n/g, "\n  % a line\n"),
  tabs: (text) => text.replace(/ /g, " \t"),
  CRLF: (text) => text.replace(/\n/g, "\r\n"),
  CR: (text) => text.replace(/\n/g, "\r"),
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "no final newline": (text) => text.slice(0, -1),
  "blank lines at the end": (text) => `${text}\n \n`,
  gzip: (text) => gzipSync(text),
  "gzip with padding between members": (text) =>
    Buffer.concat([gzipSync(text.slice(0, 5)), Buffer.alloc(8), gzipSync(text.slice(5))]),
  "gzip in two members": (text) => Buffer.concat([gzipSync(text.slice(0, 5)), gzipSync(text.slice(5))]),
};

describe.each([
  ["a.graph", readGraph, "5 2\n2\n1 4\n\n2\n\n"],
  ["b.graph", readGraph, "3 2 111 2\n1 2 3 2 0.5\n4 5 6 1 0.5 3 7\n7 8 9 2 7\n"],
  ["a.hgr", readHypergraph, "2 3 11\n5 1 2\n6 2 3 1\n1\n2\n3\n"],
  ["a.edges", readGraph, "a b 2\nb c 3\n"],
  ["a.mtx", readGraph, "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n3 2 1\n"],
  ["a.part", readPartition, "0\n1\n1\n"],
])("%s", (name, read, text) => {
  test.each(Object.keys(VARIANTS))("reads the same with %s", (variant) => {
    expect(read(file(name, VARIANTS[variant](text)))).toEqual(read(file(name, text)));
  });
});

describe("METIS", () => {
  test("a blank line is an isolated vertex", () => {
    expect([...readGraph(file("a.graph", "3 1\n3\n\n1\n")).offsets]).toEqual([0, 1, 1, 2]);
  });

  test("sizes come first, then weights, then neighbours with their weights", () => {
    expect(readGraph(file("a.graph", "2 1 111 2\n1 2 3 2 9\n4 5 6 1 9\n"))).toMatchObject({
      vertexSizes: Float64Array.of(1, 4),
      vertexWeights: Float64Array.of(2, 3, 5, 6),
      edgeWeights: Float64Array.of(9, 9),
    });
  });

  test.each([
    ["2 1\n2\n0\n", /a.graph, line 3: .*ids start at 1/],
    ["2 1\n3\n1\n", /line 2: a neighbour must be a whole number from 1 to 2, but is 3/],
    ["2 1\n4294967298\n1\n", /line 2: .*4294967298/],
    ["3 1\n% note\n2\n3\n\n", /line 3: the edge \(1, 2\)/],
    ["4 2\n2\n1\n", /4 vertices, but the file ends after 2/],
    ["2 2\n2\n1\n", /2 edges, but the file lists 1/],
    ["2 1\n2\n1\n1\n", /line 4: expected the end of the file/],
    ["2 1 1\n2\n1 1\n", /line 2: expected the weight of an edge, but the line ends/],
    ["2 1 2\n2\n1\n", /format code/],
    ["2 1\n2x\n1\n", /line 2: expected a neighbour, but found "2x"/],
    ["2000000000 1000000000\n2\n", /the file ends after 1/],
    ["", /expected the number of vertices, but the file ends/],
    [gzipSync("2 1\n2\n1\n").subarray(0, 20), /cut short/],
    [gzipSync("2 1\n2\n1\n").fill(1, 21, 24), /damaged/],
    ["PK\x03\x04", /zip archive/],
  ])("refuses %j", (text, message) => {
    expectError(() => readGraph(file("a.graph", text)), "INVALID_FILE", message);
  });

  test("ends that disagree on a weight are an error, unless the lower one is to decide", () => {
    const path = file("a.graph", "3 2 1\n2 8\n1 10 3 1\n2 2\n");
    expectError(() => readGraph(path), "INVALID_FILE", /line 2: the edge \(1, 2\)/);
    expect(edgesOf(readGraph(path, { mirrorWeights: true }))).toEqual(["0-1:8", "1-2:1"]);
  });

  test("a header that claims 10^12 entries is refused at once", () => {
    expectError(() => readGraph(file("a.graph", "3 1000000000000\n")), "LIMIT_EXCEEDED", /line 1/);
    expectError(() => readHypergraph(file("a.hgr", "1000000000000 3\n")), "LIMIT_EXCEEDED", /line 1/);
  });

  test("tokens and lines may straddle the reader's chunks", () => {
    const leaves = range(200_000).map((v) => v + 2);
    const text = `200001 200000\r\n${leaves.join(" ")}\r\n${"1\r\n".repeat(200_000)}`;
    for (const content of [text, gzipSync(text), Buffer.from(`\ufeff${text}`, "utf16le")]) {
      expect(readGraph(file("star.graph", content)).neighbors.subarray(0, 200_000).join()).toBe(
        leaves.map((v) => v - 1).join(),
      );
    }
  });
});

describe("hMETIS", () => {
  test("reads weights, repeated pins and empty nets", () => {
    expect(netsOf(readHypergraph(file("a.hgr", "2 3 1\n5 1 2 1\n6\n")))).toEqual([
      { pins: [0, 1], weight: 5 },
      { pins: [], weight: 6 },
    ]);
  });

  test.each([
    ["1 2\n0 1\n", /line 2: .*ids start at 1/],
    ["3 3\n2 3\n1 3\n1 2\n", /this is a METIS graph/],
    ["4 5\n2 3 4\n1 3\n1 2 4\n1 3\n", /this is a METIS graph/],
    ["2 2\n1 2\n", /2 nets, but the file ends after 1/],
    ["1 2 10\n1 2\n1\n", /2 vertex weights, but the file ends after 1/],
  ])("refuses %j", (text, message) => {
    expectError(() => readHypergraph(file("a.hgr", text)), "INVALID_FILE", message);
  });
});

describe("edge lists", () => {
  test.each([
    ["snap.txt", "# Nodes: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t0\n1\t2\n", ["0-1:1", "1-2:1"]],
    ["gaps.edges", "900 7\n7 12000000000\n", ["7-12000000000:1", "7-900:1"]],
    ["a.csv", "u,v\n0,1\n1,2\n", ["0-1:1", "1-2:1"]],
    ["a.csv", "ann,bob\nbob,cy\n", ["ann-bob:1", "bob-cy:1"]],
    ["a.csv", "Source,Target\nann,bob\n", ["ann-bob:1"]],
    ["a.csv", "id,weight,from,to\n1,2.5,x,y\n", ["x-y:2.5"]],
    ["a.csv", "from,to,year\nx,y,1999\n", ["x-y:1"]],
    ["a.csv", "one,other,weight\nx,y,3\n", ["x-y:3"]],
    ["a.csv", '"Lee, Ann","say ""hi""",2\r\n"007", 7 ,1\r\n', ["007-7:1", 'Lee, Ann-say "hi":2']],
    ["a.csv", "sep=;\nMy graph;;\nsource;target;weight\n0;1;0,5\n;;\n1;2;2\n", ["0-1:0.5", "1-2:2"]],
    ["a.csv", "source,target\n#js,#ts\n# a remark, too\nbob,#js\n", ["#js-#ts:1", "#js-bob:1"]],
    ["a.csv", ",u,v\n0,10,11\n1,11,12\n", ["10-11:1", "11-12:1"]],
    ["a.csv", "id,user_a,user_b\n0,10,11\n", ["10-11:1"]],
    ["a.csv", "source,target,year,note\n0,1,1999,\n1,2,2000,x\n", ["0-1:1", "1-2:1"]],
    ["a.csv", "2.0,1.000e+00\n0,1\n", ["0-1:1", "1-2:1"]],
    ["a.tsv", "New York\tSão Paulo\n", ["New York-São Paulo:1"]],
  ])("reads %s with %j", (name, text, edges) => {
    expect(edgesOf(quietly(() => readGraph(file(name, text))))).toEqual(edges);
  });

  test("has labels only if the ids are names or have gaps", () => {
    expect(readGraph(file("a.edges", "2 1\n0 1\n")).labels).toBeUndefined();
    expect(readGraph(file("a.edges", "3 1\n2 2\n"))).toMatchObject({ labels: ["1", "2", "3"], droppedLoops: 1 });
  });

  test("options settle what the file leaves open", () => {
    expect(edgesOf(readGraph(file("a.csv", "p,q\na,b\n"), { header: true }))).toEqual(["a-b:1"]);
    expect(edgesOf(readGraph(file("a.csv", "from,to\n"), { header: false }))).toEqual(["from-to:1"]);
    expect(edgesOf(readGraph(file("a.dat", "0 1 -5\n"), { format: "edgelist", weighted: false }))).toEqual(["0-1:1"]);
  });

  test.each([
    ["0,1\n2\n3,4\n5,6\n", /line 2: expected the two ends/],
    ["target,weight\nbob,2\n", /column 2 holds weights/],
    ["0,1\n1,2,3\n", /line 2: expected 2 fields/],
    ["0,1,2\n1,2,-3\n", /line 2: the weight/],
    ['a,b\n"c,d\n', /line 2: a quote is never closed/],
    [Buffer.from("a,b\nb,é\n", "latin1"), /line 2: .*UTF-8/],
    ["# nothing\n", /found none/],
  ])("refuses %j", (text, message) => {
    expectError(() => readGraph(file("a.csv", text)), "INVALID_FILE", message);
  });

  test("a file with an unknown ending is read by its content", () => {
    expect(edgesOf(readGraph(file("metis.txt", "3 1\n3\n\n1\n")))).toEqual(["0-2:1"]);
    expectError(() => readGraph(file("bent.txt", "4 4\n2 4\n1 3\n2 4\n3 2\n")), "INVALID_FILE", /from both ends/);
    expectError(
      () => readGraph(file("cut.txt", "4 3\n2 3 4\n1\n")),
      "INVALID_FILE",
      /4 vertices, but the file ends after 2/,
    );
  });
});

describe("Matrix Market", () => {
  const banner = "%%MatrixMarket matrix";
  test.each([
    [`\n  ${banner} Coordinate REAL general\n\n3 3 3\n1 2 1.0D+03\n\n2 1 ${"3".repeat(40)}\n3 3 -1\n`, ["0-1:1"]],
    [`${banner} coordinate complex hermitian\n3 3 1\n3 1 0 1\n`, ["0-2:1"]],
    [`${banner} coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n`, ["0-1:1", "1-2:1"]],
    [`${banner} array real general\n2 2\n1\n0\n5\n1\n`, ["0-1:5"]],
    [`${banner} array real symmetric\n3 3\n1\n0\n2\n1\n0\n1\n`, ["0-2:2"]],
    [`${banner} array real skew-symmetric\n3 3\n0\n0\n4\n`, ["1-2:1"]],
  ])("reads %j", (text, edges) => {
    expect(edgesOf(readGraph(file("a.mtx", text)))).toEqual(edges);
  });

  test.each([
    ["3 3 0\n", /banner/],
    [`${banner} coordinate real general\n2 3 0\n`, /square matrix, but this one is 2 by 3/],
    [`${banner} coordinate real general\n2 2 2\n1 2 1\n`, /2 entries, but the file ends after 1/],
    [`${banner} coordinate real general\n2 2 1\n1 2 x\n`, /line 3: expected a value/],
  ])("refuses %j", (text, message) => {
    expectError(() => readGraph(file("a.mtx", text)), "INVALID_FILE", message);
  });
});

test("a missing file is an error that names it", () => {
  expectError(() => readGraph(file("absent.graph")), "IO_ERROR", /cannot read .*absent.graph/);
});

const corpus = join(samples, "formats");

test.skipIf(!existsSync(corpus))("other projects' sample files are read, and their broken ones refused", () => {
  const names = readdirSync(corpus, { recursive: true }).filter((name) =>
    /^h?metis.*\.(graph|mgraph|metis|hgr)$/.test(name),
  );
  const isRefused = (name) => {
    try {
      return !(name.endsWith(".hgr") ? readHypergraph : readGraph)(join(corpus, name));
    } catch (error) {
      return error.code === "INVALID_FILE";
    }
  };
  expect(names.length).toBeGreaterThan(20);
  // One edge of jazz2double has a different weight at each end.
  expect(names.filter(isRefused)).toEqual(names.filter((name) => /overflow|too_few|too_many|jazz2double/.test(name)));
});
