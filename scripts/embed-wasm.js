// Writes the worker's program, and the module that holds it and the binaries as text. Text needs no loader, so any
// bundler takes it as it is, and drops what a program does not use. It follows tsc.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { pack } from "../dist/backend/wasm/packing.js";
import { root } from "./tools.js";

const folder = join(root, "dist/wasm");
const [{ text: worker }] = buildSync({
  absWorkingDir: root,
  entryPoints: ["lib/backend/wasm/worker.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
}).outputFiles;
const modules = ["partitioning", "sparse"].map((name) => {
  // Where scripts/build-wasm.js has not run, a bundler must still find the export.
  const path = join(folder, `${name}.wasm`);
  return `export const ${name}Code = () => unpack("${existsSync(path) ? pack(readFileSync(path)) : ""}");`;
});
const lines = [
  'import { unpack } from "../backend/wasm/packing.js";',
  ...modules,
  `export const workerSource = () => ${JSON.stringify(worker)};`,
];
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "worker.js"), worker);
writeFileSync(join(folder, "embedded.js"), `${lines.join("\n")}\n`);
