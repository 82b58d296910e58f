// The transport that native/mpi/addon.cc implements.

import { existsSync, fstatSync } from "node:fs";
import { loadOptionalAddon, pathOfAddon } from "../../backend/native/optional.js";
import { KerfError } from "../../core/errors.js";
import type { Launcher } from "./launchers.js";
import type { Transport } from "./transport.js";

type MpiAddon = Pick<Transport, "start" | "finish" | "close"> & {
  open(): Pick<Transport, "rank" | "size" | "sharers">;
};

/** A job of one rank needs no addon, but uses one that is there. */
export const needsMpi = ({ size, isMpi }: Launcher): boolean => size !== 1 || (isMpi && existsSync(pathOfAddon("mpi")));

function isSocket(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isSocket();
  } catch {
    return false;
  }
}

/** MPICH's launcher hands each rank a socket, without which the library aborts. */
function checkDescriptor(): void {
  const { PMI_FD } = process.env;
  if (!PMI_FD || isSocket(Number(PMI_FD))) return;
  const fault = `the launcher's descriptor (PMI_FD=${PMI_FD}) was closed by a program in between, such as npx or npm`;
  throw new KerfError(
    "COMMUNICATION_FAILED",
    `${fault}; let the launcher start node, or node_modules/.bin/kerf, itself`,
  );
}

/**
 * An MPI library that does not understand the launcher makes a job of each process. So a job of one rank is an error unless
 * the launcher confirms it, or says nothing of the size while the user has asked for MPI.
 */
export function openMpi(launcher: Launcher | undefined, isForced: boolean): Transport {
  const need = `this is an MPI job (${launcher?.sign ?? "KERF_TRANSPORT=mpi"})`;
  const addon = loadOptionalAddon("mpi", need) as MpiAddon;
  checkDescriptor();
  let place: ReturnType<MpiAddon["open"]>;
  try {
    place = addon.open();
  } catch (cause) {
    throw new KerfError("COMMUNICATION_FAILED", `${need}, but MPI cannot start: ${(cause as Error).message}`, {
      cause,
    });
  }
  if (launcher && place.size === 1 && (launcher.size === undefined ? !isForced : launcher.size !== 1)) {
    addon.close();
    const advice = "run `kerf build-mpi --compiler` with the wrapper of the launcher's own MPI library";
    const message = `${need}, but the library of kerf's MPI addon finds no other rank; ${advice}`;
    throw new KerfError("COMMUNICATION_FAILED", `${message}, or set KERF_TRANSPORT=single for a job of one rank`);
  }
  return { name: "mpi", ...place, start: addon.start, finish: addon.finish, close: addon.close };
}
