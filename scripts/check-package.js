// Lints the tarball, installs the package as users do, and runs it natively in each way that a program can load it.
// It then removes the prebuilds, and runs it on WebAssembly. With --packed, the tarball takes the binaries that are there.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { attempt, output, root, run } from "./tools.js";

const CALL = `
const { backend, cut, parts } = kerf.partition(kerf.Graph.fromEdges({ numVertices: 4, edges: [0, 1, 1, 2, 2, 3] }), { k: 2 });
// Only memory that V8 owns can be transferred.
structuredClone(parts, { transfer: [parts.buffer] });
console.log(backend, cut, parts.length);`;
const ENTRY_POINTS = ["mtkahypar", "sparse", "mesh", "distributed"];
const PROGRAMS = {
  "typed.ts": `import * as kerf from "kerf"; ${ENTRY_POINTS.map((name) => `export * as ${name} from "kerf/${name}";`).join("")}${CALL}`,
  "required.cjs": `const kerf = require("kerf"); ${ENTRY_POINTS.map((name) => `require("kerf/${name}");`).join("")}${CALL}`,
  "worker.js": `import { Worker } from "node:worker_threads"; new Worker("./typed.js");`,
  "bundled.js": `import * as kerf from "kerf"; kerf.useAddon(process.argv[2]);${CALL}`,
};
const ALONE = `import { Graph, partitionAsync } from "kerf"; import { SparseMatrix, solve } from "kerf/sparse";
const { x } = solve(SparseMatrix.fromCsr({ rows: 1, columns: 1, offsets: [0, 1], indices: [0], values: [4] }), [2]);
partitionAsync(Graph.fromEdges({ edges: [[0, 1], [1, 2]] }), { k: 2 }).then(({ backend, cut }) => console.log(backend, cut, x[0]));`;

/**
 * @param {string} cwd
 * @param {string[]} source
 * @returns {void}
 */
function check(cwd, source) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ private: true, type: "module" }));
  for (const [name, text] of Object.entries(PROGRAMS)) writeFileSync(join(cwd, name), text);
  output(["npm", "install", "--no-audit", "--no-fund", ...source], { cwd });
  output(["tsc", "--strict", "--module", "nodenext", "--target", "es2022", "typed.ts"], { cwd });
  output(["esbuild", "bundled.js", "--bundle", "--platform=node", "--log-level=error", "--outfile=../bundle.cjs"], {
    cwd,
  });
  const folder = join(cwd, "node_modules/kerf/prebuilds", `${process.platform}-${process.arch}`);
  const bare = { cwd, env: { PATH: dirname(process.execPath), KERF_BACKEND: "" } };
  for (const words of [
    ["typed.js"],
    ["required.cjs"],
    ["worker.js"],
    ["../bundle.cjs", join(folder, readdirSync(folder)[0])],
  ])
    assert.equal(output([process.execPath, ...words], bare), "native 1 0\n", words[0]);
  assert.match(output([join(cwd, "node_modules/.bin/kerf"), "info"], bare), /native/);
  console.log(`ok: npm install ${source.join(" ")}`);
}

/** Follows `check`. @type {(cwd: string) => void} */
function checkWithoutAddon(cwd) {
  const installed = join(cwd, "node_modules/kerf");
  /** @type {(words: string[], folder?: string) => string} */
  const node = (words, folder = cwd) =>
    output([process.execPath, ...words], { cwd: folder, env: { KERF_BACKEND: "", NODE_NO_WARNINGS: "1" } });
  const job = () => {
    const kerf = ["dist/cli/main.js"];
    node([...kerf, "run", "examples/bracket.script", "--parts", "8"], installed);
    const words = ["partition", "examples/bracket.msh", "-k", "8", "--json", "--output", "out/parts"];
    const { backend } = JSON.parse(node([...kerf, ...words], installed));
    return [backend, ...["parts", "bracket.html"].map((name) => readFileSync(join(installed, "out", name), "utf8"))];
  };
  const [backend, ...files] = job();
  rmSync(join(installed, "prebuilds"), { recursive: true });
  assert.deepEqual([backend, ...job()], ["native", "wasm", ...files]);

  writeFileSync(join(cwd, "alone.js"), ALONE);
  output(["esbuild", "alone.js", "--bundle", "--platform=node", "--log-level=error", "--outfile=../alone.cjs"], {
    cwd,
  });
  for (const program of ["typed.js", "required.cjs", "worker.js"]) assert.equal(node([program]), "wasm 1 0\n", program);
  for (const program of ["alone.js", "../alone.cjs"]) assert.equal(node([program]), "wasm 1 0.5\n", program);
  console.log("ok: without prebuilds, WebAssembly gives the same");
}

const scratch = mkdtempSync(join(tmpdir(), "kerf-package-"));
try {
  output([
    "npm",
    "pack",
    "--silent",
    "--pack-destination",
    scratch,
    ...(process.argv.includes("--packed") ? ["--ignore-scripts"] : []),
  ]);
  const [tarball, cwd] = [join(scratch, readdirSync(scratch)[0]), join(scratch, "tarball")];
  run("publint", ["run", "--strict", tarball], { quiet: true });
  run("attw", [tarball, "--profile", "esm-only"], { quiet: true });
  check(cwd, ["--ignore-scripts", tarball]);
  if (attempt("mpicxx", ["--version"], { quiet: true })) {
    output(["node_modules/.bin/kerf", "build-mpi"], { cwd });
    const program = `console.log(require("kerf/distributed").connect().transport)`;
    const env = {
      OMPI_ALLOW_RUN_AS_ROOT: "1",
      OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
      OMPI_MCA_btl: "self,vader",
      OMPI_MCA_oob_tcp_if_include: "lo",
    };
    assert.equal(
      output(["mpirun", "--oversubscribe", "-n", "2", process.execPath, "-e", program], { cwd, env }),
      "mpi\nmpi\n",
    );
    console.log("ok: kerf build-mpi in the installed package");
  }
  checkWithoutAddon(cwd);
  check(join(scratch, "git"), [`git+${pathToFileURL(root).href.replace(/\/$/, "")}`]);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
