// Compiles lib/ into dist/. The command line is then replaced by a bundle, because loading its modules one by one
// takes longer than starting Node. The library stays as the compiler wrote it.

import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { attempt, root, run } from "./tools.js";

// lib/cli/start.ts calls this function. Two modules of Node that few commands use are slow to load, so that waits.
const OPENING = `(function (requireNow, filename) {
"use strict";
const moduleUrl = requireNow("node:url").pathToFileURL(filename).href;
const late = (name) => new Proxy({}, { get: (_, key) => requireNow(name)[key] });
const require = (name) => (["node:child_process", "node:worker_threads"].includes(name) ? late(name) : requireNow(name));`;

const folder = join(root, "dist/cli");
/** @type {import("esbuild").BuildOptions} */
const common = { absWorkingDir: root, bundle: true, format: "cjs", platform: "node", target: "node20" };

run("tsc", []);
run("node", ["scripts/embed-wasm.js"]);
rmSync(folder, { recursive: true, force: true });
buildSync({ ...common, entryPoints: ["lib/cli/start.ts"], outfile: join(folder, "main.js") });
const { outputFiles } = buildSync({
  ...common,
  entryPoints: ["lib/cli/main.ts"],
  write: false,
  // Without a code cache, parsing is most of the time of a small call. Short lines keep a stack trace short.
  minify: true,
  lineLimit: 160,
  // Of other packages, only commander, node-gyp-build and @exodus/bytes go into the bundle.
  external: ["cli-progress"],
  // Without the condition "module", WebAssembly stays in its own files.
  conditions: [],
  alias: {
    "node:module": "./lib/cli/bundled-require.ts",
    pako: "./lib/cli/lazy-pako.ts",
    saxes: "./lib/cli/lazy-saxes.ts",
  },
  inject: ["lib/cli/clock.ts"],
  define: { "import.meta.url": "moduleUrl" },
  supported: { "dynamic-import": false },
  banner: { js: OPENING },
  footer: { js: "})" },
});
// Node decodes and parses pure ASCII faster, and esbuild leaves the characters of regular expressions as they are.
const escaped = outputFiles[0].text.replace(
  /[\u0080-\uffff]/g,
  (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
);
writeFileSync(join(folder, "bundle.js"), escaped);
writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
for (const name of ["commander", "node-gyp-build", "@exodus/bytes"])
  copyFileSync(join(root, "node_modules", name, "LICENSE"), join(folder, `${name.replace("/", "-")}.LICENSE`));
attempt("node", ["scripts/cache-code.js"], { quiet: true });
