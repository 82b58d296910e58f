/**
 * What went wrong, for programs to test.
 *
 * - `INVALID_ARGUMENT`: an argument has the wrong type, range or structure.
 * - `CONFLICTING_CONSTRAINTS`: the options contradict one another.
 * - `INVALID_FILE`: a file's content is not in its format.
 * - `IO_ERROR`: a file could not be read or written.
 * - `LIMIT_EXCEEDED`: the input is larger than kerf can hold.
 * - `OUT_OF_RESOURCES`: the system refused memory or threads.
 * - `SINGULAR_MATRIX`: a matrix has no inverse, to working precision.
 * - `BACKEND_UNAVAILABLE`: an addon that was asked for cannot be loaded, or the fallback lacks an option.
 * - `COMMUNICATION_FAILED`: the ranks of a job fell out of step, or one has ended.
 * - `RANK_FAILED`: a rank's own code threw, or ended with a failing status.
 * - `INTERNAL`: a fault in kerf.
 */
export type KerfErrorCode =
  | "INVALID_ARGUMENT"
  | "CONFLICTING_CONSTRAINTS"
  | "INVALID_FILE"
  | "IO_ERROR"
  | "LIMIT_EXCEEDED"
  | "OUT_OF_RESOURCES"
  | "SINGULAR_MATRIX"
  | "BACKEND_UNAVAILABLE"
  | "COMMUNICATION_FAILED"
  | "RANK_FAILED"
  | "INTERNAL";

/** Every error that kerf raises. The message names the argument or the line, what was expected and what was found. */
export class KerfError extends Error {
  override readonly name = "KerfError";
  /** The kind of error. */
  readonly code: KerfErrorCode;

  constructor(code: KerfErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** @internal JavaScript reports an array that it has no room for as a RangeError. Other errors stay as they are. */
export function asLackOfMemory(what: string, cause: unknown): unknown {
  if (!(cause instanceof RangeError)) return cause;
  return new KerfError("OUT_OF_RESOURCES", `${what} is too large to hold: ${cause.message}`, { cause });
}

/** @internal Returns `make()`, whose arrays have sizes that the caller chose. */
export function allocating<T>(what: string, make: () => T): T {
  try {
    return make();
  } catch (cause) {
    throw asLackOfMemory(what, cause);
  }
}
