// Compiles lib/ into dist/. The command line is then replaced by a bundle, because loading its modules one by one
// takes longer than starting Node. The library stays as the compiler wrote it.

import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { root, run } from "./tools.js";

// commander asks for child_process, which is slow to load, and needs it only for commands that are other programs.
const BANNER = `import { createRequire as requireFrom } from "node:module";
const requireNow = requireFrom(import.meta.url);
const require = (name) =>
  name === "node:child_process" ? new Proxy({}, { get: (_, key) => requireNow(name)[key] }) : requireNow(name);`;

run("tsc", []);
rmSync(join(root, "dist/cli"), { recursive: true, force: true });
const { metafile } = buildSync({
  absWorkingDir: root,
  entryPoints: ["lib/cli/main.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  metafile: true,
  // Parsing is most of the time of a small call. Short lines keep a stack trace short.
  minify: true,
  lineLimit: 160,
  format: "esm",
  platform: "node",
  target: "node20",
  // Of other packages, only commander goes into the bundle. It is CommonJS, and so needs a `require`.
  external: ["cli-progress"],
  alias: { pako: "./lib/cli/lazy-pako.ts", saxes: "./lib/cli/lazy-saxes.ts" },
  banner: { js: BANNER },
});
// Node decodes and parses pure ASCII faster, and esbuild leaves the characters of regular expressions as they are.
for (const path of Object.keys(metafile.outputs).map((name) => join(root, name))) {
  const escaped = readFileSync(path, "utf8").replace(
    /[\u0080-\uffff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(path, escaped);
}
copyFileSync(join(root, "node_modules/commander/LICENSE"), join(root, "dist/cli/commander.LICENSE"));
// The commands, the deferred code, and what the two share.
if (Object.keys(metafile.outputs).length > 3) throw new Error("a late import does not go through lib/cli/deferred.ts");
