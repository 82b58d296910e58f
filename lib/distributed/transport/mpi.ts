// The transport that native/mpi/addon.cc implements, and the command that builds it against the system's MPI.

import { spawnSync } from "node:child_process";
import { existsSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { loadAddon, packageRoot } from "../../backend/native/addon.js";
import { KerfError } from "../../core/errors.js";
import { checkWritable, makeFolder } from "../../io/files.js";
import type { Transport } from "./transport.js";

type MpiAddon = Pick<Transport, "start" | "finish" | "close"> & {
  open(): Pick<Transport, "rank" | "size" | "sharers">;
};

const inPackage = (path: string): string => resolve(packageRoot(), path);
const addonPath = (): string => resolve(process.env.KERF_MPI_ADDON || inPackage("out/kerf_mpi.node"));

/** Whether the launcher of an MPI library started this process. A job of one rank needs no addon. */
export function isInMpiJob(): boolean {
  const { OMPI_COMM_WORLD_SIZE, PMI_SIZE, PMIX_RANK } = process.env;
  const size = OMPI_COMM_WORLD_SIZE ?? PMI_SIZE;
  return size === "1" ? existsSync(addonPath()) : (size ?? PMIX_RANK) !== undefined;
}

export function openMpi(): Transport {
  let addon: MpiAddon;
  try {
    addon = loadAddon(addonPath()) as MpiAddon;
  } catch (cause) {
    const reason = existsSync(addonPath()) ? (cause as Error).message : `there is no ${addonPath()}`;
    const message = `this is an MPI job, but kerf's MPI addon could not be loaded (${reason}); run \`npx kerf build-mpi\``;
    throw new KerfError("BACKEND_UNAVAILABLE", message, { cause });
  }
  return { name: "mpi", ...addon.open(), start: addon.start, finish: addon.finish, close: addon.close };
}

/** Compiles the addon with an MPI library's compiler wrapper, and returns where it is. */
export function buildMpiAddon(compiler: string): string {
  const target = addonPath();
  // A job that has the old file loaded must not see it change.
  const draft = `${target}.${process.pid}.tmp`;
  makeFolder(dirname(target));
  checkWritable(target, []);
  const require = createRequire(import.meta.url);
  const headers = ["node-addon-api", "node-api-headers"].map((name) => `-I${resolve(require(name).include_dir)}`);
  const { status, error, stderr } = spawnSync(
    compiler,
    [
      ...["-std=c++20", "-O2", "-shared", "-fPIC", "-fvisibility=hidden", "-DNAPI_VERSION=8", "-DNAPI_CPP_EXCEPTIONS"],
      ...(process.platform === "darwin" ? ["-undefined", "dynamic_lookup"] : []),
      ...[...headers, inPackage("native/mpi/addon.cc"), "-o", draft],
    ],
    { encoding: "utf8" },
  );
  if (status !== 0) {
    rmSync(draft, { force: true });
    const advice = "install an MPI library (Debian: libopenmpi-dev and openmpi-bin), or name its C++ compiler wrapper";
    throw new KerfError("BACKEND_UNAVAILABLE", error ? `cannot run ${compiler}; ${advice}` : `${compiler}: ${stderr}`);
  }
  renameSync(draft, target);
  return target;
}
