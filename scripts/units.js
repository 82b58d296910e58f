// What a compiler is given. As in CMakeLists.txt, each folder of native/sources.txt becomes one file.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

/**
 * Writes those files into a folder of out/, and returns their paths. One that would not change is left as it is.
 *
 * @param {string} name
 * @param {(path: string) => boolean} [isWanted]
 * @returns {string[]}
 */
export function writeUnits(name, isWanted = () => true) {
  /** @type {Record<string, string>} */
  const groups = {};
  const units = [];
  for (const folder of readFileSync("native/sources.txt", "utf8").split(/\s+/).filter(existsSync)) {
    for (const entry of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
      const path = `${folder}/${entry.replaceAll("\\", "/")}`;
      const group = /^native\/([a-z]+)\/(refinement)?/.exec(path)?.slice(1).join("") ?? "";
      if (!path.endsWith(".cc") || !isWanted(path)) continue;
      if (path.includes("/kernels/")) units.push(path);
      else groups[group] = `${groups[group] ?? ""}#include "../../${path}"\n`;
    }
  }
  mkdirSync(`out/${name}`, { recursive: true });
  for (const [group, text] of Object.entries(groups)) {
    const path = `out/${name}/${group}.cc`;
    if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
    units.push(path);
  }
  return units;
}
