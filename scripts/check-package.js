// Installs the package as users do, from a tarball without scripts and from a git URL, and runs it natively.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./tools.js";

const PROGRAM = `
import { Graph, partition, type PartitionResult } from "kerf";
import { DEFAULT, mt_kahypar_context_from_preset } from "kerf/mtkahypar";
const result: PartitionResult = partition(Graph.fromEdges({ numVertices: 4, edges: [0, 1, 1, 2, 2, 3] }), { k: 2 });
mt_kahypar_context_from_preset(DEFAULT);
console.log(result.backend, result.cut);
`;

/**
 * @param {string} folder
 * @param {string[]} command
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {string}
 */
function output(folder, [program, ...words], env) {
  return execFileSync(program, words, {
    cwd: folder,
    env: { ...process.env, ...env },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}

/**
 * @param {string} folder
 * @param {string[]} source
 * @returns {void}
 */
function check(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  writeFileSync(join(folder, "main.ts"), PROGRAM);
  output(folder, ["npm", "install", "--no-audit", "--no-fund", ...source]);
  output(folder, [
    join(root, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "main.ts",
  ]);
  const bare = { PATH: dirname(process.execPath), KERF_BACKEND: "" };
  assert.equal(output(folder, [process.execPath, "main.js"], bare), "native 1\n");
  assert.match(output(folder, [join(folder, "node_modules/.bin/kerf"), "info"], bare), /native/);
  console.log(`ok: npm install ${source.join(" ")}`);
}

const scratch = mkdtempSync(join(tmpdir(), "kerf-package-"));
try {
  output(root, ["npm", "pack", "--silent", "--pack-destination", scratch]);
  check(join(scratch, "tarball"), ["--ignore-scripts", join(scratch, readdirSync(scratch)[0])]);
  check(join(scratch, "git"), [`git+${pathToFileURL(root).href.replace(/\/$/, "")}`]);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
