// Where the addons are that users build against their own libraries, and how they are loaded.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { KerfError } from "../../core/errors.js";
import { loadAddon, packageRoot } from "./addon.js";

export type OptionalAddon = "mpi" | "petsc";

export const pathOfAddon = (name: OptionalAddon): string =>
  resolve(process.env[`KERF_${name.toUpperCase()}_ADDON`] || resolve(packageRoot(), `out/kerf_${name}.node`));

/** Returns the addon's exports. `need` says why it is wanted. */
export function loadOptionalAddon(name: OptionalAddon, need: string): unknown {
  const path = pathOfAddon(name);
  // UCX, on which MPI libraries build, would patch mmap and brk as it loads, while V8's threads may be running in them.
  process.env.UCX_MEM_EVENTS ??= "no";
  try {
    return loadAddon(path);
  } catch (cause) {
    const reason = existsSync(path) ? (cause as Error).message : `there is no ${path}`;
    const message = `${need}, but kerf's addon for it could not be loaded (${reason}); run \`kerf build-${name}\``;
    throw new KerfError("BACKEND_UNAVAILABLE", message, { cause });
  }
}
