// Finds out what kind of job this program is a rank of, and starts jobs of worker threads.

import { writeSync } from "node:fs";
import { resolve } from "node:path";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { shareCores } from "../backend/select.js";
import { setSparseThreads } from "../backend/sparse-threads.js";
import { checkChoice, checkInteger, checkKeys, invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { warn } from "../core/warnings.js";
import { nameOf, type Path, sizeOf } from "../io/files.js";
import { Communicator } from "./communicator.js";
import { findLauncher } from "./transport/launchers.js";
import { needsMpi, openMpi } from "./transport/mpi.js";
import { MOST_THREAD_RANKS, memoryFor, type Seat, ThreadTransport } from "./transport/threads.js";
import { ALONE, type Transport } from "./transport/transport.js";

/** The options of `launch`. */
export interface LaunchOptions {
  /** How many ranks to start, from 1 to 256. */
  readonly ranks: number;
  /** What follows the script in each rank's `process.argv`. */
  readonly args?: readonly string[];
}

let world: Communicator | undefined;

/** A worker's output waits for its event loop, which a rank seldom lets turn, and is lost if the rank is stopped. */
function writeDirectly(stream: NodeJS.WriteStream, descriptor: number): void {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    const encoding = typeof rest[0] === "string" ? (rest[0] as BufferEncoding) : "utf8";
    for (let bytes = typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk; bytes.length > 0; ) {
      try {
        bytes = bytes.subarray(writeSync(descriptor, bytes));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") break;
        Atomics.wait(pause, 0, 0, 1);
      }
    }
    for (const callback of rest) if (typeof callback === "function") queueMicrotask(() => callback());
    return true;
  };
}

function forcedTransport(): Transport["name"] | undefined {
  const name = process.env.KERF_TRANSPORT;
  return name ? checkChoice("KERF_TRANSPORT", name, ["single", "threads", "mpi"]) : undefined;
}

function openTransport(): Transport {
  const seat: Seat | undefined = workerData?.kerfSeat;
  const [forced, launcher] = [forcedTransport(), findLauncher()];
  const name = forced ?? (seat ? "threads" : launcher && needsMpi(launcher) ? "mpi" : "single");
  if (name === "single") return ALONE;
  if (name === "mpi") {
    if (!isMainThread) throw new KerfError("INVALID_ARGUMENT", "only the main thread of an MPI rank can connect");
    return openMpi(launcher, forced !== undefined);
  }
  if (!seat) throw new KerfError("INVALID_ARGUMENT", "KERF_TRANSPORT is threads, but `kerf launch` did not start this");
  writeDirectly(process.stdout, 1);
  writeDirectly(process.stderr, 2);
  return new ThreadTransport(seat);
}

/**
 * Joins the job that this program is a rank of: that of `mpirun`, that of `launch`, or else one of its own. Later calls
 * return the same Communicator. `KERF_TRANSPORT` forces `mpi`, `threads` or `single`.
 */
export function connect(): Communicator {
  if (world) return world;
  const transport = openTransport();
  const joined = Communicator.adopt(transport);
  shareCores(transport.sharers);
  setSparseThreads();
  // A rank that fails does not take its leave, and so the launcher ends the others. PETSc may end MPI after this.
  process.prependOnceListener("exit", (status) => {
    if (status !== 0) return;
    try {
      joined.close();
    } catch (error) {
      console.error(`kerf: ${(error as Error).message}`);
    }
    if (joined.wire.state !== "closed") process.exitCode = 1;
  });
  world = joined;
  return joined;
}

/**
 * Runs a script as several ranks, each on a worker thread. If one throws, or ends with a status other than 0, the others
 * are stopped and the promise is rejected. The error's `cause` is what was thrown, or that status.
 */
export async function launch(script: Path, options: LaunchOptions): Promise<void> {
  checkKeys("options", options, ["ranks", "args"]);
  const size = checkInteger("ranks", options.ranks, 1, MOST_THREAD_RANKS);
  const { args: argv = [] } = options;
  if (!Array.isArray(argv) || argv.some((word) => typeof word !== "string"))
    throw invalid("args", "an array of strings", argv);
  const path = resolve(nameOf(script));
  sizeOf(path);
  const [forced, launcher] = [forcedTransport(), findLauncher()];
  if (forced && forced !== "threads") throw invalid("KERF_TRANSPORT", "threads, or unset, for launch", forced);
  if (!forced && launcher && launcher.size !== 1)
    warn(
      `each rank of this MPI job (${launcher.sign}) launches a job of its own; if so meant, set KERF_TRANSPORT=threads`,
    );
  const memory = memoryFor(size);
  const workers: Worker[] = [];
  const run = (rank: number): Promise<void> =>
    new Promise((done, fail) => {
      const kerfSeat: Seat = { rank, size, memory };
      const failure = (what: string, cause: unknown): void =>
        fail(new KerfError("RANK_FAILED", /^rank \d/.test(what) ? what : `rank ${rank}: ${what}`, { cause }));
      workers[rank] = new Worker(path, { argv, workerData: { kerfSeat } })
        .on("error", (error) => failure(String(error?.message ?? error), error))
        .on("exit", (status) => {
          if (status !== 0) return failure(`it ended with status ${status}`, status);
          // On its behalf, in case it never connected.
          new ThreadTransport(kerfSeat).close();
          done();
        });
    });
  try {
    await Promise.all(Array.from({ length: size }, (_, rank) => run(rank)));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
