// Compiles lib/ into dist/. The command line is then replaced by a bundle, because loading its modules one by one
// takes longer than starting Node. The library stays as the compiler wrote it, and dependencies stay outside.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { root, run } from "./tools.js";

run("tsc", []);
rmSync(join(root, "dist/cli"), { recursive: true, force: true });
const { metafile } = buildSync({
  absWorkingDir: root,
  entryPoints: ["lib/cli/main.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  metafile: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  alias: { commander: "./lib/cli/packages/commander.ts", pako: "./lib/cli/packages/pako.ts" },
});
// The commands, the deferred code, and what the two share.
if (Object.keys(metafile.outputs).length > 3) throw new Error("a late import does not go through lib/cli/deferred.ts");
