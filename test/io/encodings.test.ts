import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readGraph, readPoints } from "../../lib/index.js";
import { readMesh } from "../../lib/mesh/index.js";
import { file, kerf } from "../support/files.js";
import { expectError } from "../support/judge.js";

/** Each character stands for the byte of its number. */
const bytes = (text) => Buffer.from(text, "latin1");
const excel = bytes("source,target\r\nZ\xfcrich,\x8cuvre\r\n\x8cuvre,5 \x80\r\n5 \x80,Bern\r\nBern,Z\xfcrich\r\n");
const NAMES = ["Zürich", "Œuvre", "5 €", "Bern"];
const plain = new TextEncoder().encode("source,target\nZürich,Œuvre\nŒuvre,5 €\n5 €,Bern\nBern,Zürich\n");
const wide = Buffer.from(new TextDecoder().decode(plain), "utf16le");
const ADVICE = /the option encoding or --encoding/;

test.each([
  ["windows-1252", excel],
  ["Latin1", gzipSync(excel)],
  ["utf-16le", wide],
  ["windows-1252", Buffer.concat([bytes("\xef\xbb\xbf"), plain])],
  ["windows-1252", Buffer.concat([bytes("\xff\xfe"), wide])],
])("a table is read with the encoding %s, unless a mark names another: %#", (encoding, content) => {
  expect(readGraph(file("a.csv", content), { encoding }).labels).toEqual(NAMES);
});

test("characters of several bytes, GraphML and the ids of points are decoded", () => {
  const japanese = file("a.csv", bytes("from,to\n\x93\x8c\x8b\x9e,\x95\x5c\n"));
  expect(readGraph(japanese, { encoding: "shift_jis" }).labels).toEqual(["東京", "表"]);
  const graphml = '<graphml><graph><node id="\xe9"/><node id="b"/><edge source="\xe9" target="b"/></graph></graphml>';
  expect(readGraph(file("a.graphml", bytes(graphml)), { encoding: "windows-1252" }).labels).toEqual(["é", "b"]);
  const places = file("a.csv", bytes("name,x,y\n\xe9,0,0\nb,1,1\n"));
  expect(readPoints(places, { encoding: "windows-1252" }).ids).toEqual(["é", "b"]);
});

test("the names in a binary mesh are decoded, and its numbers are not", () => {
  const head = ["ply", "format binary_little_endian 1.0", "comment \xa9 1999", "element vertex 3"];
  head.push(...["x", "y", "z", "gr\xf6\xdfe"].map((name) => `property uchar ${name}`));
  head.push("element face 1", "property list uchar uchar vertex_indices", "end_header", "");
  const path = file("a.ply", bytes(`${head.join("\n")}\0\0\0\x80\xff\0\0\x81\0\xff\0\x82\x03\0\x01\x02`));
  const { coordinates, nodeData } = readMesh(path, { encoding: "windows-1252" });
  expect([coordinates[3], nodeData[0].name, [...nodeData[0].values]]).toEqual([255, "größe", [128, 129, 130]]);
  expectError(() => readMesh(path), "INVALID_FILE", ADVICE);
});

test("a bad byte in a comment or a title does no harm", () => {
  const deck = "*Heading\n Tr\xe4ger\n** f\xfcr\n*Node\n1,0,0\n2,1,0\n*Element, type=T2D2\n1,1,2\n";
  expect(readMesh(file("a.inp", bytes(deck))).numCells).toBe(1);
  expect(readMesh(file("a.obj", bytes("# W\xfcrfel\nv 0 0 0\nv 1 0 0\nl 1 2\n"))).numCells).toBe(1);
  expect(readGraph(file("a.txt", bytes("# f\xfcr\n1 2\n2 3\n"))).numEdges).toBe(2);
});

test("no encoding is guessed, and the error names the option", () => {
  for (const content of [excel, wide]) expectError(() => readGraph(file("a.csv", content)), "INVALID_FILE", ADVICE);
  expectError(() => readGraph(file("a.csv", excel), { encoding: "ansi" }), "INVALID_ARGUMENT", /^encoding must be/);
  expect(readGraph(file("a.csv", plain)).labels).toEqual(NAMES);
});

test("the command line reads fixed vertices in the named encoding, and its own partition as it wrote it", () => {
  const [input, output, fixed] = [file("a.csv", excel), file("parts"), file("fixed", bytes("Z\xfcrich\t1\n"))];
  const named = ["--encoding", "windows-1252"];
  expect(kerf("partition", input, "-k", 2, "--fixed", fixed, "--output", output, ...named).status).toBe(0);
  expect(readFileSync(output, "utf8")).toMatch(/^Zürich\t1\n/);
  expect(JSON.parse(kerf("evaluate", input, output, "--json", ...named).stdout).cut).toBe(2);
});

test("the command line does not advise --encoding for a partition, for which it does not hold", () => {
  const [input, parts] = [file("a.csv", excel), file("parts", bytes("Z\xfcrich\t1\n"))];
  expect(kerf("evaluate", input, parts, "--encoding", "windows-1252").stderr).toMatch(/save the partition as UTF-8/);
});

test.each([
  ["shift_jis", "\x83\x7c\xb1", "ポｱ"],
  ["gbk", "\x81\x7c", "亅"],
  ["gb18030", "\x81\x30\x81\x30\x81\x7c", "\x80亅"],
  ["big5", "\xa5\x7c", "四"],
])("in %s, the second byte of a character is no separator", (encoding, spelt, name) => {
  const path = file("a.csv", bytes(`from|to\n${spelt}|b\nb|c\nc|${spelt}\n`));
  const graph = readGraph(path, { encoding });
  expect([graph.labels, graph.numEdges]).toEqual([[name, "b", "c"], 3]);
});

test("--encoding holds for the meshes of a script, and not for the script", () => {
  const mesh = file("a.obj", Buffer.from("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\nf 2 4 3\n", "utf16le"));
  const script = file("a.script", `part multilevel "${mesh}"\necho "Zürich"\n`);
  const { status, stdout, stderr } = kerf("run", script, "--parts", 2, "--encoding", "utf-16le");
  expect([status, stdout, stderr]).toEqual([0, "Zürich\n", ""]);
});

test.each([
  ["a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n2 1\n", ["--method", "column-net"]],
  ["a.hgr", "1 2\n1 2\n", []],
  ["a.csv", "x,y\n0.5,0\n1.5,1\n", []],
  ["a.inp", "*Node\n1,0,0\n2,1,0\n3,2,0\n*Element, type=T2D2\n1,1,2\n2,2,3\n", []],
])("--encoding reaches the reader of %s", (name, text, flags) => {
  const args = [file(name, Buffer.from(text, "utf16le")), "-k", 2, "--output", file("parts"), ...flags];
  expect(kerf("partition", ...args, "--encoding", "utf-16le").stderr).toBe("");
});
