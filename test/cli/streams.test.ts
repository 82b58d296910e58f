// What the command line says of its files, its standard streams, and signals.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readdirSync, readFileSync, watch } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { writeMesh } from "../../lib/mesh/index.js";
import { command, file, isPosix, kerf } from "../support/files.js";
import { block } from "../support/meshes.js";

const piped = (input, ...words) =>
  spawnSync(process.execPath, [command, ...words.map(String)], { input, encoding: "utf8" });
const square = file("square.msh");
writeMesh(square, block("triangle", 4));

test("- is standard input and output, and the summary then says on standard error what was read", () => {
  const text = "id;from;to;when;seats\n1;a;b;1700000000;5\n2;b;c;1700000001;1\n3;c;d;1700000002;5\n";
  const { stdout, stderr } = piped(text, "partition", "-", "-k", 2, "--weight-column", "seats", "--output", "-");
  expect(stdout).toMatch(/^a\t(\d)\nb\t\1\nc\t(\d)\nd\t\2\n$/);
  expect(stderr).toMatch(
    /format +edgelist, with a header, separated by semicolons\ncolumns +2 "from" as source, 3 "to" as target, 5 "seats" as weight\nleft out +1 "id", 4 "when"\nmethod +multilevel\n.*\noutput +standard output\n$/,
  );
});

test("Unix times are no weights, and need no warning", () => {
  const { stdout, stderr } = kerf("partition", file("a.txt", "0 1 1700000000\n1 2 1700000500\n"), "-k", 2, "--json");
  expect([JSON.parse(stdout).cut, stderr]).toEqual([1, ""]);
});

test("coordinates find their vertices by name and lie on a sphere, and the JSON names the method", () => {
  const places = file("a.csv", "name,lon,lat\nd,-170,0\nb,179,0\nz,0,0\na,170,0\nc,-179,0\ne,-160,0\nf,-150,0\n");
  const graph = file("a.edges", "a b\nb c\nc d\nd e\ne f\n");
  expect(
    JSON.parse(kerf("partition", graph, "--coordinates", places, "--sphere", "-k", 2, "--json").stdout),
  ).toMatchObject({
    cut: 1,
    method: "rcb",
    input: { format: "edgelist", header: false },
    coordinates: { format: "points", header: true },
    warnings: [],
  });
});

test("the summary names every file that was written", () => {
  const [mesh, nodes] = [file("out.vtu"), file("nodes")];
  expect(kerf("partition", square, "-k", 2, "--mesh", mesh, "--nodes", nodes).stdout).toContain(` ${mesh}, ${nodes}\n`);
});

test("a matrix method refuses millions of empty rows at once", () => {
  const text = "%%MatrixMarket matrix coordinate real general\n17000000 17000000 1\n1 2 1\n";
  expect(piped(text, "partition", "-", "-k", 2, "--method", "column-net")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/has only 1 entries/),
  });
});

test("tens of millions of isolated vertices are refused, and not partitioned", () => {
  expect(piped("1 30000000\n1 2\n", "partition", "-", "-k", 2, "--format", "hmetis")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/has 30000000 vertices, but joins at most 2 of them/),
  });
});

test.runIf(existsSync("/dev/full"))("a full device as standard output is one line", () => {
  const full = openSync("/dev/full", "w");
  const { status, stderr } = spawnSync(process.execPath, [command, "partition", square, "-k", "2"], {
    stdio: ["ignore", full, "pipe"],
    encoding: "utf8",
  });
  closeSync(full);
  expect([status, stderr]).toEqual([1, "kerf: cannot write to standard output: the disk is full\n"]);
});

test.runIf(isPosix).each([
  ["SIGINT", /\.tmp$/],
  ["SIGTERM", /\.vtu$/],
])("%s once %s appears leaves the file whole, and ends a script before its next command does", async (signal, name) => {
  const folder = dirname(file("out"));
  const slow = "refine percentage 1\n".repeat(10);
  const script = file("a.script", `part inertial "${square}"\ndx "${join(folder, "a")}"\n${slow}echo "done"\n`);
  const child = spawn(process.execPath, [command, "run", script, "--parts", "2"], { stdio: "ignore" });
  const watcher = watch(folder, (_, seen) => name.test(seen) && child.kill(signal));
  const end = await once(child, "exit");
  watcher.close();
  expect([end, readdirSync(folder)]).toEqual([[null, signal], ["a.vtu"]]);
  expect(readFileSync(join(folder, "a.vtu"), "utf8")).toMatch(/<\/VTKFile>\s*$/);
});
