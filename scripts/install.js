// Sees that there is an addon, where one can be had. It never fails an install, because kerf also works without.

import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { attempt, root } from "./tools.js";

/** @returns {boolean} */
function provideAddon() {
  if (existsSync(join(root, "lib")) && existsSync(join(root, "node_modules/typescript"))) {
    // npm sets this while it turns a git URL into a tarball, which should then hold a binary.
    return attempt("node", [process.env._PACOTE_NO_PREPARE_ ? "scripts/prebuild.js" : "scripts/build.js"]);
  }
  try {
    createRequire(import.meta.url)("node-gyp-build")(root);
    return true;
  } catch {
    return attempt("node-gyp", ["rebuild"], { quiet: true });
  }
}

if (!provideAddon())
  console.warn("kerf could not compile its addon, and will use WebAssembly or its fallback, which are slower.");
// The command line starts sooner with a code cache, which only fits the Node that made it.
if (existsSync(join(root, "dist/cli/main.js"))) attempt("node", ["scripts/cache-code.js"], { quiet: true });
