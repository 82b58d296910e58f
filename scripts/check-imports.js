// Checks that imports and includes point one way. A folder may use those in the layers before its own, and no file may
// lead back to itself, not even through types. An argument names a folder to check in place of the checkout.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { root as checkout } from "./tools.js";

const root = process.argv[2] ?? checkout;

const LAYERS = {
  lib: [
    ["core"],
    ["space"],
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

/**
 * The files of a tree that one of them imports or includes, by their paths within it.
 *
 * @type {(tree: string, name: string) => string[]}
 */
function importsOf(tree, name) {
  const text = readFileSync(`${root}/${tree}/${name}`, "utf8");
  return Array.from(text.matchAll(/(?:from |import[ (])"([.#][^"]*)"|#include "([^"]*)"/g), ([, module, header]) => {
    if (module === "#wasm") return "backend/wasm/stored.ts";
    if (header?.includes("/")) return header;
    return posix.join(posix.dirname(name), header ?? module.replace(/js$/, "ts"));
  });
}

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
    for (const target of importsOf(tree, name)) {
      imports.get(`${tree}/${name}`)?.push(`${tree}/${target}`);
      const other = target.split("/")[0];
      if (own !== "backend" && target.startsWith("backend/fallback/")) {
        console.error(`${tree}/${name} may not use the fallback`);
        process.exitCode = 1;
      }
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
