// Writes the worker's program, and the module that holds it and the binaries as text. Text needs no loader, so any
// bundler takes it as it is, and drops what a program does not use.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Zstd } from "@hpcc-js/wasm-zstd";
import { buildSync } from "esbuild";
import { root } from "./tools.js";

/** Higher levels take longer and give no smaller result. */
const ZSTD_LEVEL = 19;

const folder = join(root, "dist/wasm");
const zstd = await Zstd.load();

/**
 * The body of a function that returns a module's bytes. A server's gzip does little for their Base64, so they are
 * compressed first. Zstandard finds the copies of a C++ template, which lie farther apart than Deflate looks back.
 *
 * @param {string} name
 */
function bodyOf(name) {
  const path = join(folder, `${name}.wasm`);
  // Where scripts/build-wasm.js has not run, a bundler must still find the export.
  if (!existsSync(path)) return 'throw new Error("this copy of kerf was built without Emscripten");';
  const text = Buffer.from(zstd.compress(readFileSync(path), ZSTD_LEVEL)).toString("base64");
  return `return decompress(toByteArray("${text}"));`;
}

const [{ text: worker }] = buildSync({
  absWorkingDir: root,
  entryPoints: ["lib/backend/wasm/worker.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
}).outputFiles;
const lines = [
  'import { toByteArray } from "base64-js";',
  'import { decompress } from "fzstd";',
  ...["partitioning", "sparse"].map((name) => `export function ${name}Code() { ${bodyOf(name)} }`),
  `export const workerSource = () => ${JSON.stringify(worker)};`,
];
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "worker.js"), worker);
writeFileSync(join(folder, "embedded.js"), `${lines.join("\n")}\n`);
