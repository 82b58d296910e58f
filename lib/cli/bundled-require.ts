// Stands for node:module in the bundle. Finding and compiling node-gyp-build takes a tenth of a small call, so it is bundled.

/** Every caller requires from its own place, which is now the bundle's, or by an absolute path. */
export function createRequire(): (name: string) => unknown {
  return (name) => (name === "node-gyp-build" ? require("node-gyp-build") : require(name));
}
