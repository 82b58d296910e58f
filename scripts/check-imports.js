// Checks that imports and includes point one way. A folder may use those in the layers before its own, and no file may
// lead back to itself, not even through types.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { root } from "./tools.js";

const LAYERS = {
  lib: [
    ["core"],
    ["backend"],
    ["model"],
    ["io"],
    ["sparse"],
    ["partition"],
    ["geometric", "ordering", "mtkahypar"],
    ["matrix", "mesh"],
    ["report", "distributed"],
    ["script"],
    ["cli", "index.ts"],
  ],
  native: [
    ["support"],
    ["structure"],
    ["measures"],
    ["multilevel", "geometric", "text"],
    ["ordering", "sparse"],
    ["direct"],
    ["request"],
    ["binding", "capi", "mpi", "petsc"],
    ["wasm"],
  ],
};

/** @type {Map<string, string[]>} */
const imports = new Map();

for (const [tree, layers] of Object.entries(LAYERS)) {
  /** @type {(folder: string) => number} */
  const layerOf = (folder) => layers.findIndex((folders) => folders.includes(folder));
  for (const entry of readdirSync(`${root}/${tree}`, { recursive: true, encoding: "utf8" })) {
    const name = entry.replaceAll("\\", "/");
    if (!/\.(ts|h|cc)$/.test(name)) continue;
    imports.set(`${tree}/${name}`, []);
    const own = name.split("/")[0];
    for (const [, relative, included] of readFileSync(`${root}/${tree}/${name}`, "utf8").matchAll(
      /(?:from |import\()"(\.[^"]*)"|#include "([^"]*)"/g,
    )) {
      if (relative)
        imports.get(`${tree}/${name}`)?.push(posix.join(tree, posix.dirname(name), relative).replace(/js$/, "ts"));
      else
        imports
          .get(`${tree}/${name}`)
          ?.push(posix.join(tree, included.includes("/") ? "" : posix.dirname(name), included));
      if (included && !included.includes("/")) continue;
      const other = (included ?? posix.join(posix.dirname(name), relative)).split("/")[0];
      if (other === own || (layerOf(other) >= 0 && layerOf(other) < layerOf(own))) continue;
      console.error(`${tree}/${name} may not use ${other}`);
      process.exitCode = 1;
    }
  }
}

const cleared = new Set();
/** @type {(name: string, path: string[]) => void} */
function visit(name, path) {
  if (path.includes(name)) {
    console.error(`a circle of imports: ${[...path.slice(path.indexOf(name)), name].join(" -> ")}`);
    process.exitCode = 1;
  } else if (!cleared.has(name)) {
    for (const other of imports.get(name) ?? []) visit(other, [...path, name]);
    cleared.add(name);
  }
}
for (const name of imports.keys()) visit(name, []);
