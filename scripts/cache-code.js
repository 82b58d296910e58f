// Runs the command line on a small graph, and keeps the code that V8 compiled for it, for this Node to start from.

import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "./tools.js";

const folder = mkdtempSync(join(tmpdir(), "kerf-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const [main, graph] = [join(root, "dist/cli/main.js"), join(folder, "ring.graph")];
writeFileSync(graph, "4 4\n2 4\n1 3\n2 4\n1 3\n");

process.argv = [process.execPath, main, "partition", graph, "-k", "2", "--output", join(folder, "ring.part")];
/** @type {{ script: import("node:vm").Script, cacheFile: string }} */
const { script, cacheFile } = createRequire(import.meta.url)(main);

process.once("beforeExit", () => {
  // A command that starts meanwhile must not find half of it.
  const draft = `${cacheFile}.${process.pid}.tmp`;
  writeFileSync(draft, script.createCachedData());
  renameSync(draft, cacheFile);
});
