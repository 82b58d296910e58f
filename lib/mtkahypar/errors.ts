// The two ways in which a call fails: by throwing, or by filling the `error` that it was given.

import { invalid } from "../core/checks.js";
import { KerfError, type KerfErrorCode } from "../core/errors.js";
import {
  INVALID_INPUT,
  INVALID_PARAMETER,
  type mt_kahypar_status_t,
  OTHER_ERROR,
  SUCCESS,
  SYSTEM_ERROR,
  UNSUPPORTED_OPERATION,
} from "./enums.js";

/** Pass `{}` as a call's last argument, and a failure fills it and returns null or the status, where it would throw. */
export interface mt_kahypar_error_t {
  /** How the call ended. */
  status?: mt_kahypar_status_t;
  /** What went wrong, or null. */
  msg?: string | null;
  /** The length of `msg`. */
  msg_len?: number;
}

/** An optional last argument. */
export type ErrorSlot = mt_kahypar_error_t | null;

const STATUSES: Readonly<Record<KerfErrorCode, mt_kahypar_status_t>> = {
  INVALID_ARGUMENT: INVALID_INPUT,
  CONFLICTING_CONSTRAINTS: INVALID_PARAMETER,
  SINGULAR_MATRIX: INVALID_INPUT,
  INVALID_FILE: INVALID_INPUT,
  IO_ERROR: INVALID_INPUT,
  LIMIT_EXCEEDED: UNSUPPORTED_OPERATION,
  OUT_OF_RESOURCES: SYSTEM_ERROR,
  BACKEND_UNAVAILABLE: SYSTEM_ERROR,
  COMMUNICATION_FAILED: OTHER_ERROR,
  RANK_FAILED: OTHER_ERROR,
  INTERNAL: OTHER_ERROR,
};

/** Resets an error to success. */
export function mt_kahypar_free_error_content(error: mt_kahypar_error_t | null): void {
  if (error) Object.assign(error, { status: SUCCESS, msg: null, msg_len: 0 });
}

/** `badArgument` is the status of an invalid argument. */
export function handleOrNull<T>(
  error: ErrorSlot | undefined,
  call: () => T,
  badArgument: mt_kahypar_status_t = INVALID_INPUT,
): T | null {
  if (error == null) return call();
  if (typeof error !== "object") throw invalid("error", "an object", error);
  try {
    mt_kahypar_free_error_content(error);
    return call();
  } catch (failure) {
    if (!(failure instanceof KerfError)) throw failure;
    const status = failure.code === "INVALID_ARGUMENT" ? badArgument : STATUSES[failure.code];
    Object.assign(error, { status, msg: failure.message, msg_len: failure.message.length });
    return null;
  }
}

export function statusOf(
  error: ErrorSlot | undefined,
  call: () => void,
  badArgument?: mt_kahypar_status_t,
): mt_kahypar_status_t {
  handleOrNull(error, call, badArgument);
  return error?.status ?? SUCCESS;
}
