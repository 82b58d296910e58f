// Times JavaScript calls with the tuner's own loop, which peers.cc includes too.

import { loadAddon } from "../../dist/backend/native/addon.js";
import type { SparseAddon } from "../../dist/backend/native/sparse.js";

export const THREADS = 2;
export const TRIALS = 9;
export const LEAST_SECONDS = 0.02;

const { sparse } = loadAddon() as { sparse: SparseAddon };

/** The seconds of one call. */
export function time(work: () => unknown, trials = TRIALS): number {
  return sparse.time(work, trials, LEAST_SECONDS);
}
