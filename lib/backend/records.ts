// The accelerator for copying records of any kind of array.

import type { RecordKernels } from "./accelerators.js";
import { activeBackend } from "./select.js";

/** With fewer records, a loop in JavaScript is over before a call has arrived. */
const LEAST_RECORDS = 64;

/** The kernels, if there are any and they would pay. */
export function recordKernels(count: number): RecordKernels | undefined {
  return count < LEAST_RECORDS ? undefined : activeBackend().accelerators?.records;
}
