// Writes the files that follow from the source. With --check it fails instead if one is out of date. It needs dist/.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { formatFiles } from "./generate/formats.js";
import { interfaceFiles } from "./generate/interfaces.js";
import { presetFiles } from "./generate/presets.js";
import { root } from "./tools.js";

for (const [name, text] of Object.entries({ ...presetFiles(), ...interfaceFiles(), ...(await formatFiles()) })) {
  const path = join(root, name);
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  if (process.argv.includes("--check")) {
    console.error(`${name} is out of date. Run \`npm run generate\`, and see that its change breaks no caller.`);
    process.exitCode = 1;
  } else {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
