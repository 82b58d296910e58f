// No command replaces a file that it has read, unless that is its job.

import { linkSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { writeMesh } from "../../lib/mesh/index.js";
import { file, isPosix, kerf } from "../support/files.js";
import { block } from "../support/meshes.js";

const RING = "a b\nb c\nc d\nd a\n";

function expectRefusal(input, ...words) {
  const before = readFileSync(input);
  expect(kerf(...words)).toMatchObject({ status: 2, stderr: expect.stringContaining("would overwrite the input") });
  expect(readFileSync(input)).toEqual(before);
}

function meshFile(name) {
  const path = file(name);
  writeMesh(path, block("triangle", 3));
  return path;
}

test("a script keeps the mesh that it has read", () => {
  const wing = meshFile("wing.vtu");
  const script = file("a.script", `part inertial "${wing}"\ndx "${join(dirname(wing), "wing")}"\n`);
  expectRefusal(wing, "run", script, "--parts", 2);
});

test("a script keeps itself", () => {
  const script = file("a.script");
  writeFileSync(script, `part inertial "${meshFile("a.msh")}"\nmigstats output "${script}"\n`);
  expectRefusal(script, "run", script, "--parts", 2);
});

test("a script updates its part files, and replaces what it has written itself", () => {
  const [stem, picture] = [file("state"), file("a.vtu")];
  const first = `part inertial "${meshFile("a.msh")}"\nwrite_sms "${stem}"\ndx "${picture}"\n`;
  const again = `part inertial "${picture}"\ndx "${picture}"\n`;
  expect(kerf("run", file("a.script", first + again), "--parts", 2).status).toBe(0);
  expect(kerf("run", file("b.script", `read_sms "${stem}"\nwrite_sms "${stem}"\n`), "--parts", 2).status).toBe(0);
});

test.each(["--mesh", "--output", "--nodes"])("%s keeps a file that the input includes", (flag) => {
  const included = meshFile("cells.inp");
  const job = join(dirname(included), "job.inp");
  writeFileSync(job, "*INCLUDE, INPUT=cells.inp\n");
  expectRefusal(included, "partition", job, "-k", 2, flag, included);
});

test.runIf(isPosix).each([symlinkSync, linkSync])("an input is kept under another name: %#", (link) => {
  const [input, alias] = [file("ring.txt", RING), file("alias")];
  link(input, alias);
  expectRefusal(input, "partition", input, "-k", 2, "--output", alias);
});

test("only --output updates the partition that is improved", () => {
  const [mesh, parts] = [meshFile("a.msh"), file("parts", "0\n1\n".repeat(9))];
  expectRefusal(parts, "partition", mesh, "--improve", parts, "--nodes", parts);
  expect(kerf("partition", mesh, "--improve", parts, "--output", parts).status).toBe(0);
  expect(readFileSync(parts, "utf8")).not.toBe("0\n1\n".repeat(9));
});
