// Finds the compiled addon. Browser bundles get addon.browser.ts instead, through `browser` in package.json.

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The package's folder, which holds the `dist` that this file or the bundle of the command line is in. */
export const packageRoot = (): string =>
  fileURLToPath(new URL(import.meta.url.endsWith("/cli/bundle.js") ? "../.." : "../../..", import.meta.url));

/** Whether a user's bundler has taken this code away from the package's folder. */
export const isBundled = (): boolean => !/\/(native\/addon\.[jt]s|cli\/bundle\.js)$/.test(import.meta.url ?? "");

/** Returns the addon's exports, or nothing where addons do not exist. Throws when this platform has no binary. */
export function loadAddon(path = process.env.KERF_ADDON): unknown {
  // A bundle may have no `import.meta`, so the path itself serves as the place to require from.
  if (path) return createRequire(resolve(path))(resolve(path));
  try {
    const load: (folder: string) => unknown = createRequire(import.meta.url)("node-gyp-build");
    return load(packageRoot());
  } catch (cause) {
    throw isBundled() ? new Error("a bundle cannot find it", { cause }) : cause;
  }
}
