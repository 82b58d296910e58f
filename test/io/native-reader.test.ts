// The addon's reader against the scanner, which defines what a METIS or an hMETIS file means.

import { describe, expect, test, vi } from "vitest";
import { withThreads } from "../../lib/backend/select.js";
import { readRows } from "../../lib/backend/text.js";
import { Graph, readGraph, readHypergraph, writeGraph, writeHypergraph } from "../../lib/index.js";
import { Scanner } from "../../lib/io/text/scanner.js";
import { file } from "../support/files.js";
import { circuit, random, range, social } from "../support/inputs.js";

/** Checks that both ways give the same structure or the same error, and returns whether the addon took the file. */
function readBothWays(path, blockBytes) {
  const outcome = () => {
    try {
      return path.endsWith(".hgr") ? readHypergraph(path) : readGraph(path);
    } catch ({ code, message }) {
      return { code, message };
    }
  };
  const spy = vi.spyOn(Scanner.prototype, "peekRows");
  try {
    if (blockBytes) {
      spy.mockImplementation(function (layout) {
        return readRows(this.name, this.offset, layout, blockBytes);
      });
    }
    const native = outcome();
    const isTaken = spy.mock.results[0]?.value !== undefined;
    spy.mockImplementation(() => undefined);
    expect(native).toEqual(outcome());
    return isTaken;
  } finally {
    spy.mockRestore();
  }
}

/** Whether the addon takes a text, which must not depend on where its blocks end. */
function isTaken(name, text) {
  const path = file(name, text);
  const verdicts = new Set(range(Math.min(text.length, 40) + 1).map((size) => readBothWays(path, size)));
  expect(verdicts.size).toBe(1);
  return verdicts.has(true);
}

const PLAIN = [
  ["a.graph", "5 2\n2\n1 4\n\n2\n\n"],
  ["a.graph", "3 2 111 2\n1 2 3 2 0.5\n4 5 6 3 7 1 0.5\n7 8 9 2 7\n"],
  ["a.graph", "3 2 100\n1 2\n4 3 1\n7 2\n"],
  ["a.graph", "3 2 10\n1 2\n4 3 1\n7 2\n"],
  ["a.graph", "3 2 1\n2 9\n3 8 1 9\n2 8\n"],
  ["a.hgr", "3 4\n1 2\n\n4 3 3 1\n"],
  ["a.hgr", "2 3 1\n5 1 2\n6\n"],
  ["a.hgr", "2 3 10\n1 2\n2 3 1\n1\n2.5\n3\n"],
  ["a.hgr", "2 3 11\n5 1 2\n6 2 3 1\n1\n2\n3\n"],
];

const FORMS = {
  "as it is": (text) => text,
  "with comments": (text) => text.replace(/(\S)\n/g, "$1% 1 #\n").replace(/\n/g, "\n \t# 2 % é\n%\n"),
  "with tabs and spare spaces": (text) => text.replace(/ /g, " \t ").replace(/\n(?=.)/g, "  \n\t"),
  "with CRLF": (text) => text.replace(/\n/g, "\r\n"),
  "with CRLF and comments": (text) => text.replace(/\n/g, "\r\n% 1\r\n"),
  "without the final newline": (text) => text.slice(0, -1),
  "with blank lines at the end": (text) => `${text}\n \n% 1`,
};

describe.each(Object.keys(FORMS))("the addon takes a plain file %s", (form) => {
  test.each(PLAIN)("%s %j", (name, text) => {
    expect(isTaken(name, FORMS[form](text))).toBe(true);
  });
});

test("the addon takes a file with a byte-order mark, or with a name that is not ASCII", () => {
  expect(readBothWays(file("größe.graph", "\ufeff2 1\n2\n1\n"))).toBe(true);
});

test.each([
  ["loops and repeats", "3 2\n1 2 2\n1 1 3\n2\n"],
  ["an edge from one end", "3 2\n% c\n2\n% c\n1 3\n1\n"],
  ["two weights for an edge", "2 1 1\n2 5\n1 6\n"],
  ["a wrong number of edges", "2 7\n2\n1\n"],
  ["a missing last line and a wrong number of edges", "3 7\n2\n1\n"],
  ["no vertices", "0 0\n"],
])("a graph with %s is parsed by the addon and judged as by the scanner", (_, text) => {
  expect(isTaken("a.graph", text)).toBe(true);
});

test.each([
  ...[
    "0",
    "3",
    "-1",
    "+2",
    "2.0",
    "2e0",
    "2x",
    "2,1",
    "\x002",
    "\v2",
    "2\r2",
    "é",
    "4294967298",
    "0000000000000002",
  ].map((word) => ["a.graph", `2 1\n${word}\n1\n`]),
  ...["", "-1", "-0", "1D3", "1e999", "inf", "nan", ".", "1e", "1.2.3", "0x10", `1${"0".repeat(70)}`].map((word) => [
    "a.graph",
    `2 1 1\n2 ${word}\n1 ${word}\n`,
  ]),
  ["a.graph", "2 1 1\n2.5\n1 .5\n"],
  ["a.graph", "2 1\n2\n1\n1\n"],
  ["a.graph", "4 1\n2\n1\n"],
  ["a.graph", "3 1\n2\n1"],
  ["a.graph", "3 1 10\n1 2\n1 1\n"],
  ["a.graph", "2 1\n% a\r2\n1\n\n"],
  ["a.graph", "3 1\n2\r% a\n1\n\n"],
  ["a.graph", "2000000000 1\n2\n1\n"],
  ["a.hgr", "2 3 1\n\n5 1 2\n6 2 3\n"],
  ["a.hgr", "1 2 10\n1 2\n\n1\n1\n"],
  ["a.hgr", "1 2 10\n1\n1 2\n1\n"],
  ["a.hgr", "1 2 10\n1 2\n1\n"],
])("the addon leaves %s %j to the scanner", (name, text) => {
  expect(isTaken(name, text)).toBe(false);
});

test("only a graph may lack its last line", () => {
  isTaken("a.hgr", "2 3\n1 2\n");
  expect(() => readHypergraph(file("a.hgr", "2 3\n1 2\n"))).toThrow(/the file ends after 1/);
});

test("numbers of every length are rounded as by the scanner", () => {
  const next = random(1);
  const digits = (count) => range(count).reduce((text) => text + Math.floor(10 * next()), "");
  const weights = range(22).flatMap((whole) =>
    range(22).flatMap((fraction) => [
      digits(whole + 1),
      `${digits(whole)}.${digits(fraction + 1)}`,
      `${digits(whole + 1)}.${digits(fraction)}e-${digits(2)}`,
    ]),
  );
  weights.push("5.", "1E+3", "1e-400", "9007199254740993");
  expect(readBothWays(file("a.graph", `${weights.length} 0 10\n${weights.join("\n")}\n`))).toBe(true);
  const pins = range(10).map((power) => 10 ** power + 7);
  const layout = { rows: 1, bound: 2e9, weightsPerRow: 0, trailingLines: 0 };
  expect([...readRows(file("a.hgr", `\n${pins.join(" ")}`), 1, layout).entries]).toEqual(pins.map((pin) => pin - 1));
});

test.each([1, 2])("files of many blocks are read on %i threads, also with lines longer than a block", (threads) => {
  const star = Graph.fromEdges({ numVertices: 60_000, edges: range(59_999).flatMap((v) => [59_999, v]) });
  const netWeights = range(30_000).map((e) => e / 7);
  for (const [name, structure, write, read] of [
    ["a.graph", star, writeGraph, readGraph],
    ["a.graph", social(30_000), writeGraph, readGraph],
    ["a.hgr", circuit(30_000, { netWeights, vertexWeights: range(30_000) }), writeHypergraph, readHypergraph],
  ]) {
    const path = file(name);
    write(path, structure);
    const spy = vi.spyOn(Scanner.prototype, "ids");
    const found = withThreads(threads, () => read(path));
    expect(spy).not.toHaveBeenCalled();
    spy.mockRestore();
    for (const key of ["offsets", "neighbors", "pins", "netWeights", "vertexWeights"].filter((key) => structure[key]))
      expect(found[key].join(), key).toBe(structure[key].join());
  }
});
