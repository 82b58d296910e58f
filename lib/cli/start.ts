#!/usr/bin/env node
// Becomes dist/cli/main.js, and runs the bundle of main.ts beside it. Both are CommonJS, because Node's loader of ES
// modules takes longer than a small partition. So does compiling the bundle, which a code cache spares.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const bundle = join(__dirname, "bundle.js");

/** scripts/cache-code.js writes it. V8 checks its own version and flags, but not the rest of what is in this name. */
export const cacheFile = join(__dirname, `node-${process.version}-${process.platform}-${process.arch}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

/** The bundle is ASCII, and holds one function. */
export const script = new Script(readFileSync(bundle, "latin1"), { filename: bundle, cachedData: readCache() });

script.runInThisContext()(require, bundle);
