// Finds the compiled addon. Browser bundles get addon.browser.ts instead, through `browser` in package.json.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** Returns the addon's exports, or nothing where addons do not exist. Throws when this platform has no binary. */
export function loadAddon(): unknown {
  const load: (packageRoot: string) => unknown = createRequire(import.meta.url)("node-gyp-build");
  return load(fileURLToPath(new URL("../..", import.meta.url)));
}
