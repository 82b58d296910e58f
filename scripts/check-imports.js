// Checks that imports and includes point one way. A folder may use those in the layers before its own.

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
    ["multilevel", "geometric", "sparse", "text"],
    ["ordering"],
    ["request"],
    ["binding", "capi", "mpi"],
  ],
};

for (const [tree, layers] of Object.entries(LAYERS)) {
  /** @type {(folder: string) => number} */
  const layerOf = (folder) => layers.findIndex((folders) => folders.includes(folder));
  for (const entry of readdirSync(`${root}/${tree}`, { recursive: true, encoding: "utf8" })) {
    const name = entry.replaceAll("\\", "/");
    if (!/\.(ts|h|cc)$/.test(name)) continue;
    const own = name.split("/")[0];
    for (const [, relative, included] of readFileSync(`${root}/${tree}/${name}`, "utf8").matchAll(
      /(?:from |import\()"(\.[^"]*)"|#include "([^"]*)"/g,
    )) {
      if (included && !included.includes("/")) continue;
      const other = (included ?? posix.join(posix.dirname(name), relative)).split("/")[0];
      if (other === own || (layerOf(other) >= 0 && layerOf(other) < layerOf(own))) continue;
      console.error(`${tree}/${name} may not use ${other}`);
      process.exitCode = 1;
    }
  }
}
