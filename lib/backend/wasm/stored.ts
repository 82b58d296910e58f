// What `#wasm` means in Node: the files in dist/wasm/, read when they are needed. Through `imports` in package.json, a
// bundler gets dist/wasm/embedded.js instead, which scripts/embed-wasm.js writes with the same exports.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../native/addon.js";

function read(name: string): Buffer<ArrayBuffer> {
  const path = join(packageRoot(), "dist/wasm", name);
  if (!existsSync(path)) throw new Error("this copy of kerf was built without Emscripten");
  return readFileSync(path);
}

export const partitioningCode = (): Uint8Array<ArrayBuffer> => read("partitioning.wasm");
export const sparseCode = (): Uint8Array<ArrayBuffer> => read("sparse.wasm");
export const workerSource = (): string => read("worker.js").toString();
